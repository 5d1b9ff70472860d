// Solves the sweep in its argument, with no queue and no threads, and prints the seconds it took.
import { toEntries, localKernel, resolveSpec, solveTask, makeSweep, buildTask } from '@libs/sweep';

const { spec } = resolveSpec({ entries: toEntries(JSON.parse(process.argv[2]) as object) });
const sweep = makeSweep({ spec: { ...spec, kernel: localKernel(spec.kernel) } });

function solve(to: number): number {
  const started = performance.now();
  sweep.plan.groups.forEach((points, group) =>
    solveTask(buildTask({ group, points, from: 0, to }, sweep)),
  );
  return (performance.now() - started) / 1000;
}

solve(10);
console.log(solve(spec.drops));
