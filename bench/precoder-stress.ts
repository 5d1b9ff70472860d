import { kernelProblem, type KernelName, loadKernel, packagePath } from '@libs/cellfree';
import { TEXTBOOK } from '../test/support/points.js';
import {
  largestDifference,
  randomPoint,
  statisticsWithSpread,
  stressTextbook,
} from '../test/support/textbook.js';
import { report } from './measure.js';
import { usageOfNode } from './processes.js';

const STRESS_DROPS = 20_000;
const COMPARED_DROPS = 2500;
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
export async function peakMb(values: object, kernel: KernelName, drops: number): Promise<number> {
  const program = `
    const [support, core, values, kernel, drops] = JSON.parse(process.argv[1]);
    const [{ pointOf }, { solveDrop }] = await Promise.all([import(support), import(core)]);
    for (let drop = 0; drop < drops; drop++)
      solveDrop({ key: { seed: 1, drop }, kernel }, [pointOf(values)]);`;
  const modules = ['test/support/points.js', 'libs/cellfree/src/index.js'];
  const input = [...modules.map((file) => packagePath('dist', file)), values, kernel, drops];
  const args = ['--input-type=module', '--eval', program, JSON.stringify(input)];
  return Math.round((await usageOfNode(args)).peakMb);
}

/** Of the fast kernels from `reference`, in each random network whose precoder draws, in order. */
function differences(kernels: readonly KernelName[]): number[] {
  const found: number[] = [];
  for (let drop = 0; drop < COMPARED_DROPS; drop++) {
    const point = randomPoint(drop, { realizations: 13, userPowerW: 0.1, apPowerW: 0.2 });
    if (point.precoder === 'conjugate') continue;
    const [exact, ...fast] = (['reference', ...kernels] as const).map((kernel) =>
      statisticsWithSpread(point, loadKernel(kernel), { drop, highestDb: -40, spreadDb: 120 }),
    );
    found.push(Math.max(...fast.map((each) => largestDifference(exact, each, point))));
  }
  return found.sort((a, b) => a - b);
}

export async function benchPrecoderStress(): Promise<void> {
  const kernels = (['native', 'wasm'] as const).filter((kernel) => !kernelProblem(kernel));
  const rows: (string | number)[][] = [];
  for (const [name, values] of Object.entries(NETWORKS)) {
    for (const kernel of kernels) {
      const peaks: number[] = [];
      for (const { drops, realizations } of LOADS)
        peaks.push(await peakMb({ ...TEXTBOOK, ...values, realizations }, kernel, drops));
      rows.push([name, kernel, ...peaks]);
    }
  }
  report(
    "Peak memory in MB at the textbook's sizes",
    ['precoder', 'kernel', ...LOADS.map((load) => `${load.drops} drops of ${load.realizations}`)],
    rows,
  );

  const sorted = differences(kernels);
  const at = (share: number): string =>
    sorted[Math.floor(share * (sorted.length - 1))].toExponential(1);
  report(
    'Largest difference from the reference kernel, with gains 120 dB apart',
    ['networks', 'median', '99% are below', 'largest', 'above 1%'],
    [[sorted.length, at(0.5), at(0.99), at(1), sorted.filter((value) => value > 0.01).length]],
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
