import fc from 'fast-check';
import { expect, it } from 'vitest';
import { cosPi, exp, expm1, log, log10, log1p, sinPi } from './elementary.js';

const between = (min, max) =>
  fc.oneof(
    fc.double({ min, max, noNaN: true }),
    fc.nat(2 ** 30).map((i) => min + (i / 2 ** 30) * (max - min)),
  );

it.each([
  ['log', log, [5e-324, 1e308]],
  ['log', log, [0.5, 2]],
  ['log10', log10, [1e-3, 1e4]],
  ['log1p', log1p, [-0.99, 10]],
  ['exp', exp, [-700, 709]],
  ['expm1', expm1, [-2, 2]],
])("%s agrees with the platform's to 15 digits", (name, ours, range) => {
  const property = fc.property(
    between(...range),
    (x) => Math.abs(ours(x) - Math[name](x)) <= 1e-15 * Math.abs(Math[name](x)),
  );
  fc.assert(property, { seed: 4, numRuns: 5000 });
  for (const x of [NaN, Infinity, -Infinity, 0]) expect(ours(x)).toBe(Math[name](x));
});

it('sine and cosine agree with it too', () => {
  const error = (x) =>
    Math.hypot(sinPi(x) - Math.sin(Math.PI * x), cosPi(x) - Math.cos(Math.PI * x));
  fc.assert(
    fc.property(between(-2, 2), (x) => error(x) < 2e-15),
    { seed: 5, numRuns: 5000 },
  );
});
