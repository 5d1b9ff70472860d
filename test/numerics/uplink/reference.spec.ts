import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { solveDrop, solveNetwork } from '@libs/sdk';
import { expectWithin } from '../../support/numbers.js';

// From bench/uplink.py. A case has positions, or else gains and the best EE of five starts of SLSQP.
const { cases } = JSON.parse(readFileSync(new URL('../../fixtures/uplink.json', import.meta.url)));
const numbered = cases.map((each, index) => [index, each]);
const named = ({ expected }) => expected.map((each) => [JSON.stringify(each.set), each]);
/** We take this share of NumPy's realizations. The standard error is that of the difference. */
const SHARE = 1 / 8;

describe.each(numbered.filter(([, { gainsDb }]) => !gainsDb))("NumPy's case %i", (_, reference) => {
  it.each(named(reference))(
    'has the same rates with %s',
    (_, { set, rates, rateStdError, eeMbitPerJ }) => {
      const realizations = Math.round(SHARE * reference.realizations);
      const ours = solveDrop(0, { ...reference.point, ...set, realizations });
      const tolerance = 5 * rateStdError * Math.sqrt(1 + 1 / SHARE) || 1e-5;
      rates.forEach((rate, k) => expect(Math.abs(ours.rates[k] - rate)).toBeLessThan(tolerance));
      expectWithin(rateStdError ? 0.005 : 1e-5, ours.eeMbitPerJ, eeMbitPerJ);
    },
  );
});

describe.each(numbered.filter(([, { gainsDb }]) => gainsDb))("SLSQP's case %i", (_, reference) => {
  const { point, gainsDb } = reference;
  it.each(named(reference))('has the same highest EE with %s', (_, { set, eeMbitPerJ }) => {
    const ours = solveNetwork(gainsDb, { ...point, ...set });
    expect(ours.status).toBe(eeMbitPerJ === null ? 'infeasible' : 'solved');
    if (eeMbitPerJ === null) return;
    expectWithin(1e-4, ours.eeMbitPerJ, eeMbitPerJ);
    expect(Math.min(...ours.rates)).toBeGreaterThan(point.qos - 1e-6);
    expect(Math.max(...ours.userPowersW)).toBeLessThan((point.uplinkPowerW ?? 0.1) * (1 + 1e-8));
  });
});
