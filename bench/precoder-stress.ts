import { execFileSync } from 'node:child_process';
import { kernelProblem, type KernelName, packagePath } from '@libs/cellfree';
import { TEXTBOOK } from '../test/support/points.js';
import { stressTextbook } from '../test/support/textbook.js';
import { report } from './measure.js';

const STRESS_DROPS = 20_000;
const NETWORKS: Record<string, object> = {
  'mmse, all APs': { precoder: 'mmse', clusters: 'all' },
  'p-mmse': { precoder: 'p-mmse' },
  'l-mmse, all APs, 400 × 1': { precoder: 'l-mmse', clusters: 'all', aps: 400, antennas: 1 },
};
const LOADS = [
  { drops: 4, realizations: 100 },
  { drops: 100, realizations: 100 },
  { drops: 4, realizations: 2500 },
];

/** Of a process of its own, which solves these drops on its only thread. */
function peakMb(values: object, kernel: KernelName, drops: number): number {
  const program = `
    const [support, core, values, kernel, drops] = JSON.parse(process.argv[1]);
    const [{ pointOf }, { solveDrop }] = await Promise.all([import(support), import(core)]);
    for (let drop = 0; drop < drops; drop++)
      solveDrop({ key: { seed: 1, drop }, kernel }, [pointOf(values)]);
    console.log(process.resourceUsage().maxRSS);`;
  const modules = ['test/support/points.js', 'libs/cellfree/src/index.js'];
  const input = [...modules.map((file) => packagePath('dist', file)), values, kernel, drops];
  const args = ['--input-type=module', '--eval', program, JSON.stringify(input)];
  return Math.round(Number(execFileSync(process.execPath, args, { encoding: 'utf8' })) / 1024);
}

export function benchPrecoderStress(): void {
  const kernels = (['native', 'wasm'] as const).filter((kernel) => !kernelProblem(kernel));
  report(
    "Peak memory in MB at the textbook's sizes",
    ['precoder', 'kernel', ...LOADS.map((load) => `${load.drops} drops of ${load.realizations}`)],
    Object.entries(NETWORKS).flatMap(([name, values]) =>
      kernels.map((kernel) => [
        name,
        kernel,
        ...LOADS.map(({ drops, realizations }) =>
          peakMb({ ...TEXTBOOK, ...values, realizations }, kernel, drops),
        ),
      ]),
    ),
  );

  const { solved, infeasible, failures } = stressTextbook(STRESS_DROPS);
  report(
    'Seeded drops across pilots, clusters, correlation, precoders and schemes',
    ['solved', 'infeasible', 'failed'],
    [[solved, infeasible, failures.length]],
  );
  for (const failure of failures) console.log(failure);
  if (failures.length > 0) process.exitCode = 1;
}
