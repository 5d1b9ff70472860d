import { expect, it } from 'vitest';
import { listUserMeasures, makeMeasurer } from './measures.js';
import { mergeSummaries } from './summary.js';
import { Tally } from './tally.js';

function tally(outcomes) {
  const counted = new Tally(2, false);
  outcomes.forEach((outcome, drop) => counted.count(drop, outcome));
  // As it is stored.
  return JSON.parse(JSON.stringify(counted.summary()));
}

const row = (summary) => makeMeasurer({}, listUserMeasures([summary]))(summary, {});

it('a measure is a mean over the drops that have it, however they are split into jobs', () => {
  const outcomes = [
    { status: 'solved', measures: { 'measures.b': 1, 'measures.a': 5 } },
    { status: 'solved' },
    { status: 'infeasible', measures: { 'measures.b': 2 } },
    { status: 'failed', reason: 'no', measures: { 'measures.b': 100 } },
    { status: 'solved', measures: { 'measures.b': 6 } },
  ];
  for (let cut = 0; cut < outcomes.length; cut++) {
    const merged = mergeSummaries(tally(outcomes.slice(cut)), tally(outcomes.slice(0, cut)));
    expect(Object.entries(row(merged)).slice(-4)).toEqual([
      ['measures.a', 5],
      ['measures.aStdError', null],
      ['measures.b', 3],
      ['measures.bStdError', expect.closeTo(Math.sqrt(7 / 3), 14)],
    ]);
  }
});

it('our columns are empty where no drop has their value', () => {
  const summary = tally([{ status: 'solved', sumRate: 4 }, { status: 'solved' }]);
  expect(row(summary)).toMatchObject({ sumRate: 4, eeMbitPerJ: null, qosMet: null, drops: 2 });
});

it('a summary stays small when every drop has another measure, and says so', () => {
  const drops = Array.from({ length: 150 }, (_, drop) => ({
    status: 'solved',
    measures: { [`measures.m${1000 + drop}`]: drop },
  }));
  const merged = mergeSummaries(tally(drops.slice(30)), tally(drops.slice(0, 30)));
  expect(row(merged)).toEqual(row(tally(drops)));
  expect(listUserMeasures([merged]).at(-1)).toBe('measures.m1099');
  expect(merged.warnings).toEqual([expect.stringContaining('more than 100 measures')]);
});
