import { type DropOutcome, type KernelName, type Point, solveDrop } from '@libs/cellfree';
import { localKernel } from '@libs/sweep';
import { seededRandom } from './basics.js';
import type { StressReport } from './stress.js';
import { randomPoint } from './textbook.js';

/** A seeded small point, from all over the parameters of the uplink, a line of sight and sleep. */
export function randomUplinkPoint(seed: number, fixed: object = {}): Point {
  const random = seededRandom(seed + 1_000_000);
  const pick = <Value>(...values: Value[]): Value => values[Math.floor(random() * values.length)];
  return randomPoint(seed, {
    link: pick('uplink', 'uplink', 'uplink', 'downlink'),
    uplinkPowerW: pick(0.001, 0.1, 0.1, 10),
    lsfd: pick('optimal', 'optimal', 'nearly-optimal', 'none'),
    rateBound: pick('hardening', 'hardening', 'hardening', 'ergodic'),
    combinerPowers: pick('full', 'allocated'),
    riceFactorDb: pick<unknown>('none', 'none', 'by-distance', -10, 5, 30),
    placement: pick('uniform', 'uniform', 'uniform', 'grid'),
    clusterSize: pick(1, 2, 4),
    sleep: random() < 0.02 ? 'search' : pick('none', 'none', 'weakest'),
    solver: pick('newton', 'newton', 'newton', 'newton', 'paper'),
    ...fixed,
  });
}

export function solveOn(kernel: KernelName, point: Point, drop: number): DropOutcome {
  return solveDrop({ key: { seed: 1, drop }, kernel }, [point]).outcomes[0];
}

/** Solves one drop of each of this many random points. */
export function stressUplink(drops: number): StressReport {
  const report: StressReport = { solved: 0, infeasible: 0, failures: [] };
  for (let drop = 0; drop < drops; drop++) {
    const point = randomUplinkPoint(drop);
    const outcome = solveOn(localKernel('auto'), point, drop);
    if (outcome.status === 'failed')
      report.failures.push(`drop ${drop} of ${JSON.stringify(point)}: ${outcome.reason}`);
    else report[outcome.status]++;
  }
  return report;
}

/** The largest difference of a user's rate between `reference` and these kernels, in bit/s/Hz. */
export function compareKernels(drop: number, kernels: readonly KernelName[]): number {
  // An optimiser may turn a difference in the last digits into another optimum.
  const point = randomUplinkPoint(drop, { scheme: 'fractional', qos: 0, realizations: 5 });
  const fixed = point.sleep === 'search' ? { ...point, sleep: 'none' as const } : point;
  const [exact, ...others] = (['reference', ...kernels] as const).map((kernel) => {
    const outcome = solveOn(kernel, fixed, drop);
    return (outcome.status === 'solved' && outcome.rates) || Float64Array.of(NaN);
  });
  return Math.max(
    ...others.flatMap((rates) => Array.from(exact, (rate, k) => Math.abs(rate - rates[k]))),
  );
}
