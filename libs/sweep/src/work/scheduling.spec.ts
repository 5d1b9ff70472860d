import { expect, it } from 'vitest';
import { keyOf, makeSweep } from '../plan/sweep.js';
import { resolveSpec } from '../spec/resolve.js';
import { emptyLedger } from './ledger.js';
import { planJobs } from './scheduling.js';

/** The length of the next job of a sweep whose drops take a millisecond. */
function jobSeconds(threads, secondsLeft, more = {}) {
  const values = { aps: 20, drops: 1000 * secondsLeft, kernel: 'wasm', ...more };
  const entries = Object.entries(values).map(([key, value]) => ({ key, value }));
  const sweep = makeSweep(resolveSpec({ entries }));
  const keys = sweep.plan.groups[0].map((point) => keyOf(sweep, point));
  const ledgers = new Map(keys.map((key) => [key, { ...emptyLedger(key), secondsPerDrop: 1e-3 }]));
  const demand = { sweep, ledgers, jobs: 1, threads, isLast: true };
  return planJobs([{ group: 0, issued: [] }], demand)[0].expectedSeconds;
}

it('jobs take a second on few threads, and on many no more than 200 end in a second', () => {
  for (const threads of [1, 64, 200]) expect(jobSeconds(threads, 1e6)).toBe(1);
  for (const threads of [1000, 10_000]) expect(threads / jobSeconds(threads, 1e6)).toBe(200);
});

it('jobs with many points, which cost more to merge, are longer still', () => {
  expect(jobSeconds(1000, 1e6, { csi: 'perfect', apPowerW: '0.1:0.1:3.2' })).toBe(
    4 * jobSeconds(1000, 1e6),
  );
});

it('jobs are short again near the end, but not so short that the queue is what takes the time', () => {
  const lengths = [1e6, 2e5, 2e4, 200].map((left) => jobSeconds(10_000, left));
  expect(lengths.slice(0, 2)).toEqual([50, 10]);
  expect(lengths[2]).toBeCloseTo(3.16, 2);
  expect(lengths[3]).toBeCloseTo(0.316, 2);
});
