import {
  type BeamTask,
  drawLayout,
  dropStatistics,
  fromDb,
  type Kernel,
  loadKernel,
  loadNative,
  noiseW,
  type Point,
  toRows,
} from '@libs/cellfree';
import { pointOf, TEXTBOOK } from '../test/support/points.js';
import type { Baseline } from './baseline.js';
import { instructionSets, peakGflops } from './kernels.js';
import { median, percent, ratio, report, short, spread } from './measure.js';

/** Each round has a drop of its own. */
const ROUNDS = 5;
const NETWORKS: Record<string, object> = {
  'p-mmse': { precoder: 'p-mmse' },
  'lp-mmse': { precoder: 'lp-mmse' },
  'p-rzf': { precoder: 'p-rzf' },
  mmse: { precoder: 'mmse' },
  'l-mmse': { precoder: 'l-mmse' },
  'mmse, all APs': { precoder: 'mmse', clusters: 'all' },
  'p-mmse, 400 × 1': { precoder: 'p-mmse', aps: 400, antennas: 1 },
  'lp-mmse, 400 × 1': { precoder: 'lp-mmse', aps: 400, antennas: 1 },
  'p-mmse, 64 × 4, 24 users': { precoder: 'p-mmse', aps: 64, users: 24, pilotSymbols: 8 },
  'p-mmse, 50 × 2, 20 users': {
    precoder: 'p-mmse',
    aps: 50,
    antennas: 2,
    users: 20,
    pilotSymbols: 5,
  },
};
/** NumPy runs with the fastest of these numbers of realizations in a batch. */
const BATCHES = { 'per-user': [4, 8, 16, 32], 'per-link': [25, 50, 100, 200] };

/** CPU seconds. */
interface Timing {
  readonly realization: number;
  /** With its set-up and all its realizations, up to the statistics. */
  readonly drop: number;
  readonly gflops: number;
}

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** In a realization: the products with fixed matrices, half a Gram matrix, Cholesky, and the beams. */
function flops({ isLocal, size, sources, roles, clusters }: BeamTask): number {
  const users = sources.length;
  const blocks = clusters.length / (roles.length / users);
  let total = 8 * blocks * size * size * users;
  for (let group = 0; group * users < roles.length; group++) {
    const own = roles.subarray(group * users, (group + 1) * users);
    const [suppressed, beams] = [1, 2].map((role) => own.filter((each) => each >= role).length);
    const rows =
      size * clusters.subarray(group * blocks, (group + 1) * blocks).filter(Boolean).length;
    const [unknowns, terms] = isLocal ? [rows, suppressed] : [suppressed, rows];
    total += 4 * terms * unknowns * (unknowns + 1) + (4 / 3) * unknowns ** 3;
    total += beams * (8 * rows * users + (isLocal ? 8 : 4) * unknowns ** 2 + 4 * rows * size);
    if (!isLocal) total += (4 * size - 2) * rows * users;
  }
  return total;
}

function timeOurs(point: Point, drop: number, inner: Kernel): Timing {
  let [inKernel, operations, counting] = [0, 0, 0];
  const kernel: Kernel = {
    ...inner,
    accumulateBeams(task, totals) {
      const started = cpuSeconds();
      inner.accumulateBeams(task, totals);
      const ended = cpuSeconds();
      inKernel += ended - started;
      operations += flops(task) * task.realizations;
      counting += cpuSeconds() - ended;
    },
  };
  const key = { seed: 1, drop };
  const started = cpuSeconds();
  dropStatistics(drawLayout(key, point), point, { key, kernel });
  return {
    realization: inKernel / point.realizations,
    drop: cpuSeconds() - started - counting,
    gflops: operations / inKernel / 1e9,
  };
}

/** Two batches are timed, less one realization, which takes away all that is not per realization. */
async function timeNumPy(
  baseline: Baseline,
  point: Point,
  drop: number,
  batch: number,
): Promise<Timing> {
  const { gainsDb, ...positions } = drawLayout({ seed: 1, drop }, point);
  const gains = toRows(
    gainsDb.map((db) => fromDb(db) / noiseW(point)),
    point.users,
  );
  const run = (count: number): Promise<{ setUp: number; seconds: number }> =>
    baseline('textbook_drop', { point, gains, ...positions }, count, batch);
  const [one, more] = [await run(1), await run(2 * batch + 1)];
  const realization = (more.seconds - one.seconds) / (2 * batch);
  const whole = one.setUp + one.seconds + (point.realizations - 1) * realization;
  return { realization, drop: whole, gflops: NaN };
}

async function bestBatch(baseline: Baseline, point: Point): Promise<number> {
  const batches = BATCHES[point.coefficients];
  const seconds: number[] = [];
  for (const batch of batches)
    seconds.push((await timeNumPy(baseline, point, 0, batch)).realization);
  return batches[seconds.indexOf(Math.min(...seconds))];
}

export async function benchPrecoders(
  baseline?: Baseline,
  names = Object.keys(NETWORKS),
): Promise<void> {
  const kernels: [string, Kernel][] = instructionSets().map((name) => [name, loadNative(name)]);
  const peaks = new Map(kernels.map(([name]) => [name, peakGflops(name)]));
  kernels.push(['wasm', loadKernel('wasm')]);
  const rows: string[][] = [];
  for (const network of names) {
    const point = pointOf({ ...TEXTBOOK, ...NETWORKS[network] });
    const batch = baseline && (await bestBatch(baseline, point));
    for (const [, kernel] of kernels) timeOurs({ ...point, realizations: 160 }, 0, kernel);
    const timings: Record<string, Timing[]> = {};
    for (let drop = 0; drop < ROUNDS; drop++) {
      if (baseline && batch)
        (timings.NumPy ??= []).push(await timeNumPy(baseline, point, drop, batch));
      for (const [name, kernel] of kernels)
        (timings[name] ??= []).push(timeOurs(point, drop, kernel));
    }
    const of = (name: string, figure: keyof Timing): number[] =>
      timings[name].map((each) => each[figure]);
    for (const name of Object.keys(timings)) {
      const timesNumPy = (figure: keyof Timing): string =>
        baseline && name !== 'NumPy' ? ratio(of('NumPy', figure), of(name, figure)) : '';
      const peak = peaks.get(name);
      rows.push([
        network,
        name === 'NumPy' ? `NumPy, batches of ${batch}` : name,
        spread(of(name, 'realization').map((seconds) => 1e6 * seconds)),
        timesNumPy('realization'),
        short(1e3 * median(of(name, 'drop'))),
        timesNumPy('drop'),
        peak ? `${percent(median(of(name, 'gflops')) / peak)} of ${short(peak)} GFLOP/s` : '',
      ]);
    }
  }
  report(
    "The textbook's precoders, in CPU time on one core",
    [
      'precoder',
      'kernel',
      'µs a realization',
      'times NumPy',
      'ms a drop',
      'times NumPy',
      'share of peak',
    ],
    rows,
  );
}
