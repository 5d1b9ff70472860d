import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { stringify } from 'yaml';
import { shownUnit, shownValue } from '../keys/shown.js';
import { extendSpec } from '../spec/extend.js';
import { resolveSpec } from '../spec/resolve.js';
import { revisedSpec } from '../spec/spec.js';
import { parseSweepText } from './document.js';
import { readSweepFile } from './sweep-file.js';
import { sweepHash } from '../plan/sweep-hash.js';

const resolve = (text, ...sets) =>
  resolveSpec({ ...readSweepFile(undefined, sets), entries: parseSweepText(text, 'sweep.yaml') });
const specOf = (text, ...sets) => resolve(text, ...sets).spec;

describe('a range with a count', () => {
  it.each([
    ['logspace(-2, 0, 3)', [0.01, 0.1, 1]],
    ['np.logspace(0,3,num=4) mW', [0.001, 0.01, 0.1, 1]],
    ['logspace(0, 1, 3)', [1, 3.162277660168, 10]],
    ['geomspace(8, 0.5, 5)', [8, 4, 2, 1, 0.5]],
    ['linspace(0.1, 0.5, 5)', [0.1, 0.2, 0.3, 0.4, 0.5]],
    ['linspace(10, 30, 3) dBm', [0.01, 0.1, 1]],
    ['linspace(100 mW, 0.3 W, 3)', [0.1, 0.2, 0.3]],
    ['[0.05, linspace(1, 2, 3), 5]', [0.05, 1, 1.5, 2, 5]],
    ['{ from: 0.2, to: 1, count: 3 }', [0.2, 0.6, 1]],
    ['{ from: 2 mW, to: 2 W, count: 4, scale: log }', [0.002, 0.02, 0.2, 2]],
    ['{ from: 10 dBm, to: 30 dBm, count: 3, scale: log }', [0.01, 0.1, 1]],
  ])('%s has round values', (range, values) => {
    expect(specOf(`apPowerW: ${range}`).apPowerW).toEqual(values);
    if (!range.startsWith('[')) expect(specOf('', `apPowerW=${range}`).apPowerW).toEqual(values);
  });

  it('gives every power of ten exactly', () => {
    expect(specOf('apPowerW: logspace(-20, 6, 27)').apPowerW).toEqual(
      Array.from({ length: 27 }, (_, i) => Number(`1e${i - 20}`)),
    );
  });

  it('is rounded for a whole parameter, which is said unless it was asked for', () => {
    expect(resolve('aps: logspace(1, 2, 3)')).toMatchObject({
      spec: { aps: [10, 32, 100] },
      warnings: [expect.stringMatching(/31.6\d* becomes 32/)],
    });
    expect(resolve('aps: round(logspace(1, 2, 3))').warnings).toEqual([]);
  });

  it.each([
    ['aps: logspace(10, 100, 5)', /logspace takes exponents/],
    ['aps: linspace(10, 100)', /needs three numbers/],
    ['aps: linspace(10, 100, 1)', /whole number from 2, got/],
    ['aps: linspace(10, 100, 1e9)', /100,000 points/],
    ['staticW: { from: 0, to: 1, count: 3, scale: log }', /both must be above 0/],
    ['staticW: { from: 1, to: 9, step: 2, scale: log }', /cannot be read/],
    ['staticW: { from: 1, to: 9, scale: log }', /count must be/],
    ['staticW: { from: 1, to: 9, count: 3, scale: db }', /use linear or log/],
  ])('%s is refused with its cause', (text, message) =>
    expect(() => specOf(text)).toThrow(message),
  );
});

describe('a value is shown as it was given', () => {
  const shown = (spec, name) => [
    spec[name].map((value) => shownValue(spec, name, value)),
    shownUnit(spec, name),
  ];

  it.each([
    ['apPowerW', '-5:5:10 DBM', [-5, 0, 5, 10], 'dBm'],
    ['apPowerW', '[100 mW, 23 dBm]', [20, 23], 'dBm'],
    ['apPowerW', '[0.1, 0.2]', [0.1, 0.2], 'W'],
    ['staticW', '[0, 23 dBm]', [0, 0.19952623149689], 'W'],
    ['bandwidthHz', '[1.4 MHz, 20 MHz]', [1.4, 20], 'MHz'],
    ['amplifierEfficiency', '38.8%', [38.8], '%'],
  ])('for %s: %s', (name, text, values, unit) =>
    expect(shown(specOf(`${name}: ${text}`), name)).toEqual([values, unit]),
  );

  it('for any amount of a few digits', () => {
    const amounts = fc.integer({ min: 1, max: 59_999 }).map((n) => n / 1000);
    fc.assert(
      fc.property(amounts, fc.constantFrom('dBm', 'dBW', 'mW', 'kW'), (amount, unit) => {
        expect(shown(specOf(`staticW: ${amount} ${unit}`), 'staticW')).toEqual([[amount], unit]);
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  it('in the unit of an override, or in the one that shownIn asks for', () => {
    const text = 'apPowerW: 0.1\nshownIn: { rho_f: dbm }';
    expect(shown(specOf(text), 'apPowerW')).toEqual([[20], 'dBm']);
    expect(shown(specOf(text, 'apPowerW=5 mW'), 'apPowerW')).toEqual([[5], 'mW']);
    expect(() => specOf('shownIn: { apPowerW: MHz }')).toThrow(/sweep.yaml:1: .* no unit "MHz"/);
  });
});

describe('units and the figure', () => {
  const spec = specOf('apPowerW: 10:10:30 dBm\nfigure: { x: aps, y: sumRate }', 'figure.x=qos');

  it('are kept, and an override changes only the key that it names', () => {
    expect(spec).toMatchObject({
      shownIn: { apPowerW: 'dBm' },
      figure: { x: 'qos', y: 'sumRate' },
    });
    expect(specOf('figure: { x: aps }', 'figure=none')).not.toHaveProperty('figure');
    expect(() => specOf('figure: { x: aps }\nfigure.x: qos')).toThrow(/:2: "x" is given twice/);
  });

  it('change no hash', () =>
    expect(sweepHash(spec)).toBe(sweepHash(specOf('apPowerW: [0.01, 0.1, 1]'))));

  it('outlive YAML, JSON, an extension and a revision', () => {
    expect(specOf(stringify(spec))).toStrictEqual(spec);
    expect(JSON.stringify(specOf(JSON.stringify(spec)))).toBe(JSON.stringify(spec));
    expect(extendSpec(spec, [{ key: 'drops', value: 300 }])).toEqual({ ...spec, drops: 300 });
    expect(revisedSpec(spec, { drops: 300 })).toEqual({ ...spec, drops: 300 });
  });
});
