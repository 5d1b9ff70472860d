import { expect, it } from 'vitest';
import { reuse } from './reuse.js';
import { Tally } from '../summary/tally.js';

const WANTS = { drops: 30, precisionOf: 'eeMbitPerJ', schemeTimeoutSeconds: 600 };

function offer(from, to, isKept = false) {
  const tally = new Tally(2, false);
  for (let drop = from; drop < to; drop++) tally.count(drop, { status: 'infeasible' });
  return { ledger: { key: 'k', done: [{ from, to }], summary: tally.summary() }, isKept };
}

it('a sweep that keeps its drops takes only those that were kept', () => {
  const offers = [offer(0, 20), offer(0, 10, true)];
  expect(reuse(offers, WANTS).from).toEqual([offers[0]]);
  expect(reuse(offers, { ...WANTS, keepDrops: true }).from).toEqual([offers[1]]);
});

it('larger offers give way to smaller ones that have more together', () => {
  const shards = [offer(0, 10), offer(10, 20), offer(20, 30)];
  expect(reuse([offer(0, 25), offer(0, 15), ...shards], WANTS).from).toEqual(shards);
  expect(reuse([offer(0, 25), shards[2]], WANTS).ledger.summary.drops).toBe(25);
});

it('only a ledger of release 0.1 is reused without the rates that rateCdf asks for', () => {
  const { ledger } = offer(0, 10);
  const stored = (change) => {
    const sums = { ...ledger.summary.sums, ...change };
    return [{ ledger: { ...ledger, summary: { ...ledger.summary, origin: undefined, sums } } }];
  };
  const wants = { ...WANTS, rateCdf: true };
  // As release 0.2 looks once a measure is added.
  expect(reuse(stored({ iterations: undefined }), WANTS)).toBeDefined();
  expect(reuse(stored({ iterations: undefined }), wants)).toBeUndefined();
  expect(reuse(stored({ sumRate: [[]] }), wants)).toBeDefined();
});
