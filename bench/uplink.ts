import {
  allocate,
  drawLayout,
  fromDb,
  kernelProblem,
  noiseW,
  type Point,
  toRows,
} from '@libs/cellfree';
import { localKernel } from '@libs/sweep';
import { anyStatisticsOf, pointOf, TEXTBOOK } from '../test/support/points.js';
import { compareKernels, solveOn, stressUplink } from '../test/support/uplink-stress.js';
import type { Baseline } from './baseline.js';
import { timeCpu } from './cpu.js';
import { median, ratio, report, short } from './measure.js';
import { peakMb } from './precoder-stress.js';

/** Each round has a drop of its own. */
const ROUNDS = 3;
const STRESS_DROPS = 10_000;
const UPLINK = { ...TEXTBOOK, link: 'uplink', scheme: 'equal-power' };
const RECEIVERS: Record<string, object> = {
  'p-mmse': { precoder: 'p-mmse' },
  'p-mmse, ergodic': { precoder: 'p-mmse', rateBound: 'ergodic' },
  'p-mmse, ergodic, line of sight': { precoder: 'p-mmse', rateBound: 'ergodic', riceFactorDb: 5 },
  'lp-mmse': { precoder: 'lp-mmse' },
  'lp-mmse, line of sight': { precoder: 'lp-mmse', riceFactorDb: 5 },
};
/** NumPy runs with the fastest of these numbers of realizations in a batch. */
const BATCHES = { 'per-user': [8, 16, 32], 'per-link': [50, 100, 200] };

function describeDrop(point: Point, drop: number): object {
  const { gainsDb, ...positions } = drawLayout({ seed: 1, drop }, point);
  const gains = gainsDb.map((db) => fromDb(db) / noiseW(point));
  return { point, gains: toRows(gains, point.users), ...positions };
}

/** Two batches are timed beside one realization, which tells apart what is not per realization. */
async function timeNumPy(
  baseline: Baseline,
  point: Point,
  drop: number,
  batch: number,
): Promise<number> {
  const run = async (count: number): Promise<number> =>
    (await baseline('uplink_drop', describeDrop(point, drop), count, batch)).seconds;
  const [one, more] = [await run(1), await run(2 * batch + 1)];
  return one + ((point.realizations - 1) * (more - one)) / (2 * batch);
}

async function findBestBatch(baseline: Baseline, point: Point): Promise<number> {
  const batches = BATCHES[point.coefficients];
  const seconds: number[] = [];
  for (const batch of batches) seconds.push(await timeNumPy(baseline, point, 0, batch));
  return batches[seconds.indexOf(Math.min(...seconds))];
}

async function benchReceivers(baseline?: Baseline): Promise<void> {
  const kernel = localKernel('auto');
  const rows: (string | number)[][] = [];
  for (const [name, values] of Object.entries(RECEIVERS)) {
    const point = pointOf({ ...UPLINK, ...values });
    const batch = baseline && (await findBestBatch(baseline, point));
    for (let drop = 0; drop < ROUNDS; drop++) solveOn(kernel, { ...point, realizations: 16 }, drop);
    const [ours, theirs] = [[] as number[], [] as number[]];
    for (let drop = 0; drop < ROUNDS; drop++) {
      if (baseline && batch) theirs.push(await timeNumPy(baseline, point, drop, batch));
      ours.push(timeCpu(() => solveOn(kernel, point, drop))[0]);
    }
    rows.push([name, short(1e3 * median(ours)), ratio(baseline && theirs, ours)]);
  }
  report(
    `The uplink of 100 APs of 4 antennas and 40 users, in CPU time on the ${kernel} kernel`,
    ['receiver', 'ms a drop', 'times NumPy'],
    rows,
  );
}

async function benchJointMaxMin(baseline?: Baseline): Promise<void> {
  const point = pointOf({ ...UPLINK, precoder: 'conjugate', scheme: 'max-min' });
  const [ours, theirs, differences] = [[] as number[], [] as number[], [0]];
  for (let drop = 0; drop < 2 * ROUNDS; drop++) {
    const statistics = anyStatisticsOf(point, drop);
    const repeat = (): number[] =>
      Array.from({ length: 20 }, () => {
        const outcome = allocate(statistics, point);
        return outcome.status === 'solved' ? outcome.minRate : NaN;
      });
    if (drop === 0) repeat();
    const [seconds, rates] = timeCpu(repeat);
    ours.push(seconds / rates.length);
    const numPy = await baseline?.<{ seconds: number; sinr: number }>(
      'joint_max_min',
      describeDrop(point, drop),
    );
    if (!numPy) continue;
    theirs.push(numPy.seconds);
    const dataShare = 1 - point.pilotSymbols / point.coherenceSymbols;
    differences.push(Math.abs(rates[0] - dataShare * Math.log2(1 + numPy.sinr)));
  }
  report(
    'max-min over powers and optimal weights, on that network',
    ['ms a drop', 'times NumPy', 'largest difference in bit/s/Hz'],
    [[short(1e3 * median(ours)), ratio(baseline && theirs, ours), short(Math.max(...differences))]],
  );
}

export async function benchUplinkMemory(): Promise<void> {
  const rows: (string | number)[][] = [];
  for (const name of ['p-mmse, ergodic, line of sight', 'lp-mmse, line of sight']) {
    const peaks: number[] = [];
    for (const realizations of [100, 10_000])
      peaks.push(
        await peakMb({ ...UPLINK, ...RECEIVERS[name], realizations }, localKernel('auto'), 1),
      );
    rows.push([name, ...peaks]);
  }
  report('Peak memory of one drop in MB', ['receiver', '100 realizations', '10,000'], rows);
}

export async function benchUplink(baseline?: Baseline): Promise<void> {
  await benchReceivers(baseline);
  await benchJointMaxMin(baseline);
}

export function benchUplinkStress(): void {
  const { solved, infeasible, failures } = stressUplink(STRESS_DROPS);
  report(
    'Seeded drops across the uplink, a line of sight and sleep',
    ['solved', 'infeasible', 'failed'],
    [[solved, infeasible, failures.length]],
  );
  for (const failure of failures) console.log(failure);
  if (failures.length > 0) process.exitCode = 1;

  const kernels = (['native', 'wasm'] as const).filter((kernel) => !kernelProblem(kernel));
  const all = Array.from({ length: STRESS_DROPS }, (_, drop) => compareKernels(drop, kernels));
  const sorted = all.filter((value) => value >= 0).sort((a, b) => a - b);
  const at = (share: number): string =>
    sorted[Math.floor(share * (sorted.length - 1))].toExponential(1);
  report(
    'Largest difference of a rate from the reference kernel, in bit/s/Hz',
    ['drops', 'not solved', 'median', '99% are below', 'largest'],
    [[all.length, all.length - sorted.length, at(0.5), at(0.99), at(1)]],
  );
}
