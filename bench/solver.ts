import { allocate, type Point, toRows } from '@libs/cellfree';
import { pointOf, statisticsOf } from '../test/support/points.js';
import { perLinkModels, stress } from '../test/support/stress.js';
import type { Baseline } from './baseline.js';
import { interleave, ratio, report, secondsOf, spread, type Trial } from './measure.js';

const DROPS = 100;
const STRESS_DROPS = { 'per-user': 100_000, 'per-link': 5000 };

export async function benchSolver(baseline?: Baseline): Promise<void> {
  const point = pointOf({ aps: 100, users: 16 });
  const problems = Array.from({ length: DROPS }, (_, drop) => statisticsOf(point, drop));
  const values: Record<string, number[] | undefined> = {};
  const ours =
    (solver: Point['solver']): Trial =>
    () =>
      secondsOf(() => {
        const outcomes = problems.map((statistics) => allocate(statistics, { ...point, solver }));
        values[solver] = outcomes.map((outcome) =>
          outcome.status === 'solved' ? outcome.eeMbitPerJ : NaN,
        );
      });
  const matrices = problems.map(({ theta, gamma }) => ({
    theta: toRows(theta, point.users),
    gamma: toRows(gamma, point.users),
  }));
  const slsqp =
    baseline &&
    (async (): Promise<number> => {
      const answer = await baseline<{ seconds: number; values: number[] }>('max_ee', matrices);
      values.SLSQP = answer.values;
      return answer.seconds;
    });
  const trials = { SLSQP: slsqp, newton: ours('newton'), paper: ours('paper') };
  await interleave(trials, 2);
  const samples = await interleave(trials, 7);
  const rows = Object.entries(samples).map(([name, seconds]) => {
    const errors = values.SLSQP?.map((theirs, i) =>
      Math.abs((values[name]?.[i] ?? NaN) / theirs - 1),
    );
    const against = [
      ratio(samples.SLSQP, seconds),
      errors ? Math.max(...errors).toExponential(1) : '–',
    ];
    return [
      name,
      spread(seconds.map((each) => (1000 * each) / DROPS)),
      ...(name === 'SLSQP' ? ['', ''] : against),
    ];
  });
  report(
    `max-ee with imperfect CSI, M = 100, K = 16, on ${DROPS} drops`,
    ['solver', 'ms a drop', 'times SLSQP', 'largest difference in EE'],
    rows,
  );
}

export function benchStress(): void {
  const reports = {
    'per-user': stress(STRESS_DROPS['per-user']),
    'per-link': stress(STRESS_DROPS['per-link'], perLinkModels),
  };
  report(
    'Seeded drops across the parameter ranges',
    ['coefficients', 'solved', 'infeasible', 'failed'],
    Object.entries(reports).map(([name, each]) => [
      name,
      each.solved,
      each.infeasible,
      each.failures.length,
    ]),
  );
  const failures = Object.values(reports).flatMap((each) => each.failures);
  for (const failure of failures) console.log(failure);
  if (failures.length > 0) process.exitCode = 1;
}
