// Solves the sweep in its argument, with no queue and no threads, and prints the seconds it took.
import { entriesOf, localKernel, planSweep, resolveSpec, solveTask, taskOf } from '@libs/sweep';

const { spec } = resolveSpec({ entries: entriesOf(JSON.parse(process.argv[2]) as object) });
const plan = planSweep(spec);
const solve = (to: number): number =>
  plan.networks.reduce((seconds, points, network) => {
    const job = { network, members: [...points.keys()], from: 0, to };
    return seconds + solveTask(taskOf(job, spec, plan, localKernel(spec.kernel))).seconds;
  }, 0);

solve(10);
console.log(solve(spec.drops));
