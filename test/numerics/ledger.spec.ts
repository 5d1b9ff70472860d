import fc from 'fast-check';
import { expect, it } from 'vitest';
import { seededRandom } from '../support/basics.js';
import { toEntries } from '../../libs/sweep/src/input/entry.js';
import { planSweep } from '../../libs/sweep/src/plan/plan.js';
import { makeSweep } from '../../libs/sweep/src/plan/sweep.js';
import { buildResults } from '../../libs/sweep/src/results/results.js';
import { resolveSpec } from '../../libs/sweep/src/spec/resolve.js';
import { solveTask, buildTask } from '../../libs/sweep/src/work/job.js';
import { accept, emptyLedger, joinLedgers } from '../../libs/sweep/src/work/ledger.js';
import { planJobs } from '../../libs/sweep/src/work/scheduling.js';
import { reuse } from '../../libs/sweep/src/work/reuse.js';

const NETWORK = {
  aps: 6,
  users: 2,
  realizations: 16,
  csi: 'imperfect',
  scheme: 'max-ee',
  pathLossDbAt1Km: 120,
  kernel: 'wasm',
};

const specOf = (sweep) => resolveSpec({ entries: toEntries({ ...NETWORK, ...sweep }) }).spec;

/** With `random`, groups and jobs have any size, and jobs are lost, repeated and late. */
function drive(given, random, ledgers = new Map()) {
  const spec = specOf(given);
  const late = [];
  for (;;) {
    const dropsPerJob = random ? 1 + Math.floor(20 * random()) : 1e6;
    const plan = planSweep(spec, random && 1 + Math.floor(4 * random()));
    const sweep = makeSweep({ spec: { ...spec, dropsPerJob } }, plan);
    const candidates = plan.groups.map((_, group) => ({ group, issued: [] }));
    const jobs = planJobs(candidates, { sweep, ledgers, jobs: 3, threads: 1, isLast: true });
    if (jobs.length === 0)
      return { ledgers, points: buildResults(sweep, ledgers, 'completed').points };
    const parts = jobs.flatMap((job) => solveTask(buildTask(job, sweep)).parts);
    late.push(...parts);
    for (const part of random ? [...parts, ...late].filter(() => random() < 0.4) : parts) {
      const ledger = accept(ledgers.get(part.key) ?? emptyLedger(part.key), part, spec);
      if (ledger) ledgers.set(part.key, ledger);
    }
  }
}

const pointsOf = (sweep, random) => drive(sweep, random).points;

it('each drop counts once, and precision stops at the same drop, however points are grouped and whatever happens to the jobs', () => {
  for (const sweep of [
    { qos: [0, 2], drops: 70, rateCdf: true },
    { qos: [0, 4], scheme: ['equal-power', 'max-ee'], precision: 0.04, drops: 150 },
  ]) {
    const undisturbed = pointsOf(sweep);
    const property = fc.property(
      fc.nat(1e6),
      (seed) => void expect(pointsOf(sweep, seededRandom(seed))).toEqual(undisturbed),
    );
    fc.assert(property, { seed: 3, numRuns: 20 });
  }
});

it('precision stops each point at the first of 32, 48, 72… drops that is narrow enough', () => {
  const counts = [32, 48, 72, 108, 162, 243, 365, 548, 822];
  const points = pointsOf({ qos: 0, apPowerW: [0.01, 1], precision: 0.03 });
  for (const point of points) {
    const fixed = (drops) => pointsOf({ qos: 0, apPowerW: point.apPowerW, drops })[0];
    const drops = counts.find((count) => fixed(count).eeCi95High < 1.03 * fixed(count).eeMbitPerJ);
    expect(point).toEqual({ ...fixed(drops), precisionMet: true });
  }
  expect(points[0].drops).not.toBe(points[1].drops);
});

it('a point with no feasible drops gives up at the first count past 1,000', () => {
  expect(pointsOf({ qos: 40, precision: 0.01 })).toMatchObject([
    { drops: 1233, infeasible: 1233, precisionMet: false, eeMbitPerJ: null },
  ]);
});

it('precisionOf chooses the mean that stops a point', () => {
  const sweep = { qos: 0, precision: 0.05 };
  const [byEe] = pointsOf(sweep);
  const [byRate] = pointsOf({ ...sweep, precisionOf: 'minRate' });
  const share = ({ minRate, minRateStdError }) => (1.96 * minRateStdError) / minRate;
  expect([share(byEe) > 0.05, share(byRate) < 0.05, byRate.precisionMet]).toEqual([
    true,
    true,
    true,
  ]);
  const gain = { ...sweep, scheme: 'equal-power', precisionOf: 'eeGainMbitPerJ' };
  expect(pointsOf(gain)).toMatchObject([{ drops: 32, eeGainMbitPerJ: 0, precisionMet: true }]);
});

it('drops of another point, or the same drop twice, are never added', () => {
  const [a, b] = drive({ qos: [0, 1], drops: 2 }).ledgers.values();
  expect(() => joinLedgers(a, { ...b, done: [{ from: 2, to: 4 }] })).toThrow(/cannot be added/);
  expect(() => joinLedgers(a, a)).toThrow(/count twice/);
});

it('a point is reused from another goal exactly where that cannot show', () => {
  const goals = [
    ...[20, 32, 60].map((drops) => ({ drops })),
    ...[0.02, 0.035, 0.0351, 0.06].map((precision) => ({ precision, drops: 150 })),
    { precision: 0.02, drops: 60 },
    { precision: 0.035, drops: 150, precisionOf: 'minRate' },
    { drops: 60, rateCdf: true },
  ].map((goal) => ({ qos: 0, ...goal }));
  const fresh = goals.map((goal) => drive(goal));
  const taken = fresh.flatMap(({ ledgers }, from) =>
    goals.flatMap((goal, to) => {
      const [[key, ledger]] = ledgers;
      const kept = reuse([{ ledger, isKept: false }], specOf(goal))?.ledger;
      if (!kept) return [];
      expect(drive(goal, undefined, new Map([[key, kept]])).points).toEqual(fresh[to].points);
      return [`${from}>${to}`];
    }),
  );
  expect(taken).toEqual(
    expect.arrayContaining([
      ...goals.map((_, i) => `${i}>${i}`),
      '0>2',
      '1>3',
      '6>3',
      '4>5',
      '7>3',
      '9>2',
    ]),
  );
});
