import { describe, expect, it } from 'vitest';
import { toEntries, planSweep, resolveSpec } from '@libs/sweep';
import { inventedResults as invented } from '../../../../test/support/invented-results.js';
import { textAsGiven } from './as-given.js';
import { keysWithoutEffect, describeKeys } from './sheet.js';
import { buildTable } from './table.js';

const specOf = (sweep) => resolveSpec({ entries: toEntries(sweep) }).spec;

describe('the table', () => {
  const measure = ({ measures }, wanted) => measures.find(({ name }) => name === wanted)?.values;
  const sweep = { apPowerW: ['10 dBm', '23 dBm'], csi: 'perfect', scheme: 'max-ee' };

  it('has a column for what is swept, in the unit that was given', () => {
    expect(buildTable([{ results: invented(sweep) }]).parameters).toMatchObject([
      { name: 'apPowerW', unit: 'dBm', values: ['10', '23'], codes: [0, 1] },
    ]);
  });

  it('rounds a share of drops down and a gap up, and points to the global solver', () => {
    const at = (optimalityGap, more = {}) =>
      buildTable([
        { results: invented({ ...sweep, ...more }, () => ({ optimalityGap, qosMet: 0.999 })) },
      ]);
    expect(measure(at(0.03001), 'qosMet')).toEqual([99, 99]);
    expect(measure(at(0.03001), 'optimalityGap')).toEqual([3.01, 3.01]);
    expect(measure(at(null), 'optimalityGap')).toBeUndefined();
    expect(at(0.03).advice).toContain('solver=global');
    expect([at(0.001).advice, at(0.03, { solver: 'global' }).advice]).toEqual([null, null]);
  });
});

describe('the sheet of parameters', () => {
  it.each([
    ['aps', '20:20:200'],
    ['apPowerW', '-10:2.5:30 dBm'],
    ['apPowerW', '100 mW, 200 mW'],
    ['qos', '0.5, equal-power'],
    ['staticW', 'geomspace(0.01, 100, 9)'],
  ])('gives %s back as %s', (name, text) => {
    expect(textAsGiven(specOf({ [name]: text }), name)).toBe(text);
  });

  it('knows a default that follows from other parameters, even where it is stated', () => {
    const changed = (sweep) =>
      describeKeys(specOf(sweep), planSweep(specOf(sweep))).flatMap(({ key, isDefault, shown }) =>
        isDefault || key === 'name' ? [] : `${key} ${shown}`,
      );
    expect(changed({ users: 8, pilotSymbols: 8, areaKm: 1 })).toEqual(['users 8']);
    expect(changed({ users: [8, 12], pilotSymbols: 8, areaKm: 2 })).toEqual([
      'users 8, 12',
      'pilotSymbols 8',
      'areaKm 2 km',
    ]);
  });

  it('knows which keys change no point', () => {
    const idle = (sweep) => keysWithoutEffect(specOf(sweep), planSweep(specOf(sweep)));
    const some = ['userPowerW', 'fractionalKappa', 'precisionOf'];
    expect(idle({ csi: 'perfect' })).toEqual(expect.arrayContaining(some));
    const lively = idle({ scheme: ['max-ee', 'fractional'], precision: 0.1 });
    expect(some.filter((key) => lively.includes(key))).toEqual([]);
  });
});
