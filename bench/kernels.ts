import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import {
  drawLayout,
  estimateTheta,
  fromDb,
  type Kernel,
  kernelProblem,
  loadAddon,
  loadKernel,
  loadNative,
  packagePath,
  toRows,
} from '@libs/cellfree';
import { scratchFolder } from '../test/support/basics.js';
import { pointOf } from '../test/support/points.js';
import type { Baseline } from './baseline.js';
import {
  interleave,
  median,
  percent,
  ratio,
  report,
  secondsOf,
  short,
  spread,
  type Trial,
} from './measure.js';

const ROUNDS = 7;
const FLAGS: Record<string, string[]> = {
  avx512: ['-mavx512f', '-mfma'],
  avx2: ['-mavx2', '-mfma'],
  neon: [],
};
const SHAPES = [
  { aps: 100, users: 16, realizations: 4000 },
  { aps: 400, users: 64, realizations: 320 },
  { aps: 20, users: 16, realizations: 4000 },
  { aps: 200, users: 16, realizations: 2000 },
  { aps: 400, users: 16, realizations: 1008 },
  { aps: 400, users: 32, realizations: 512 },
  { aps: 1000, users: 100, realizations: 96 },
  { aps: 25, antennas: 4, users: 16, realizations: 4000 },
  { aps: 100, users: 16, pilotSymbols: 8, realizations: 4000 },
];

export function instructionSets(): readonly string[] {
  return kernelProblem('native') ? [] : loadAddon().instructionSets;
}

export function peakGflops(instructionSet: string): number {
  const program = join(scratchFolder(), 'peak');
  execFileSync('c++', [
    '-std=c++17',
    '-O2',
    ...FLAGS[instructionSet],
    packagePath('bench', 'peak.cc'),
    '-o',
    program,
  ]);
  return median(
    Array.from({ length: ROUNDS }, () => Number(execFileSync(program, { encoding: 'utf8' }))),
  );
}

/** Half a Gram matrix, its inverse by Cholesky, and the product. Drawing the channel is not counted. */
function flops(rows: number, users: number): number {
  return 4 * rows * users * (users + 1) + 4 * users ** 3 + 8 * rows * users ** 2;
}

export async function benchKernels(baseline?: Baseline): Promise<void> {
  const kernels: [string, Kernel][] = instructionSets().map((name) => [name, loadNative(name)]);
  const peaks = new Map(kernels.map(([name]) => [name, peakGflops(name)]));
  kernels.push(['wasm', loadKernel('wasm')]);
  const rows: string[][] = [];
  for (const shape of SHAPES) {
    const { realizations, ...size } = shape;
    const point = pointOf(shape);
    const key = { seed: 1, drop: 0 };
    const variance = drawLayout(key, point).gainsDb.map(fromDb);
    const isInPaper = point.antennas === 1 && point.pilotSymbols === point.users;
    const trials: Record<string, Trial | undefined> = {
      NumPy:
        baseline && isInPaper
          ? async () =>
              (await baseline('theta', toRows(variance, point.users), realizations)).seconds
          : undefined,
    };
    for (const [name, kernel] of kernels)
      trials[name] = () => secondsOf(() => estimateTheta(variance, point, { key, kernel }));
    await interleave(trials, 1);
    const samples = await interleave(trials, ROUNDS);
    for (const [name, seconds] of Object.entries(samples)) {
      const gflops =
        (flops(point.aps * point.antennas, point.users) * realizations) / median(seconds) / 1e9;
      const peak = peaks.get(name);
      rows.push([
        Object.entries(size)
          .map((pair) => pair.join(' '))
          .join(', '),
        name,
        spread(seconds.map((each) => (1e6 * each) / realizations)),
        name === 'NumPy' ? '' : ratio(samples.NumPy, seconds),
        peak ? `${percent(gflops / peak)} of ${short(peak)} GFLOP/s` : '',
      ]);
    }
  }
  report(
    'Theta, on one core',
    ['network', 'kernel', 'µs a realization', 'times NumPy', 'share of peak'],
    rows,
  );
}
