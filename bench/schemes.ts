import { allocate, packagePath } from '@libs/cellfree';
import { endSchemes, readScheme, runScheme, SchemeError } from '@libs/user-code';
import { TEXTBOOK } from '../test/support/points.js';
import { dropOf } from '../test/support/schemes.js';
import { interleave, report, secondsOf, spread, type Trial } from './measure.js';

const ROUNDS = 9;
const NETWORKS = [
  { name: '100 APs, 16 users, per user', calls: 500, values: { aps: 100, users: 16 } },
  {
    name: '100 APs, 40 users, per link',
    calls: 20,
    values: { ...TEXTBOOK, precoder: 'conjugate', coefficients: 'per-link' },
  },
];

/** Equal power as a scheme of one's own, beside the one that is built in. */
export async function benchSchemes(): Promise<void> {
  const rows = [];
  for (const { name, calls, values } of NETWORKS) {
    const drop = dropOf(0, { ...values, scheme: 'equal-power' });
    const timed =
      (solve: () => { status: string }): Trial =>
      async () =>
        (1000 / calls) *
        (await secondsOf(() => {
          for (let call = 0; call < calls; call++)
            if (solve().status !== 'solved') throw new Error(`a drop of ${name} was not solved`);
        }));
    const own = (fixture: string): Trial | undefined => {
      const file = readScheme(packagePath('test', 'fixtures', 'schemes', fixture));
      try {
        runScheme(file, drop);
      } catch (error) {
        if (!(error instanceof SchemeError)) throw error;
        console.log(error.message);
        return undefined;
      }
      return timed(() => runScheme(file, drop));
    };
    const point = { ...drop.point, scheme: 'equal-power', solver: 'newton' } as const;
    const { ours, ...others } = await interleave(
      {
        ours: timed(() => allocate(drop.statistics, point)),
        python: own('equal.py'),
        javascript: own('equal.mjs'),
      },
      ROUNDS,
    );
    const added = (times?: number[]): string =>
      times ? spread(times.map((ms, round) => ms - ours[round])) : '–';
    rows.push([name, spread(ours), added(others.python), added(others.javascript)]);
    endSchemes();
  }
  report(
    "One's own scheme: ms a drop for equal power",
    ['Network', 'Built in', 'Python adds', 'JavaScript adds'],
    rows,
  );
}
