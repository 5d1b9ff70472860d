import fc from 'fast-check';
import { expect, it } from 'vitest';
import { seededRandom } from '../../../../test/support/basics.js';
import { planSweep } from '../plan/plan.js';
import { resultsOf } from '../results/results.js';
import { entriesOf } from '../input/entry.js';
import { resolveSpec } from '../spec/resolve.js';
import { solveTask, taskOf } from './job.js';
import { accept, emptyLedger } from './ledger.js';
import { planJobs } from './scheduling.js';

const NETWORK = {
  aps: 6,
  users: 2,
  realizations: 16,
  csi: 'imperfect',
  scheme: 'max-ee',
  pathLossDbAt1Km: 120,
};

/** Drives one network. With `random`, jobs have any size, and are lost, repeated and late. */
function pointsOf(sweep, random) {
  const { spec } = resolveSpec({ entries: entriesOf({ ...NETWORK, ...sweep }) });
  const plan = planSweep(spec);
  let ledger = emptyLedger(plan.points.length);
  const late = [];
  for (;;) {
    const dropsPerJob = random ? 1 + Math.floor(20 * random()) : 1e6;
    const jobs = planJobs([{ network: 0, ledger, issued: [] }], {
      spec: { ...spec, dropsPerJob },
      plan,
      kernel: 'wasm',
      jobs: 3,
      threads: 1,
    });
    if (jobs.length === 0) return resultsOf(spec, plan, new Map([[0, ledger]]), 'completed').points;
    const results = jobs.map((job) => solveTask(taskOf(job, spec, plan, 'wasm')));
    late.push(...results);
    const arriving = random ? [...results, ...late].filter(() => random() < 0.4) : results;
    for (const result of arriving) ledger = accept(ledger, result, spec) ?? ledger;
  }
}

it('each drop counts once, and precision stops at the same drop, whatever happens to the jobs', () => {
  for (const sweep of [
    { qos: [0, 2], drops: 70 },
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
