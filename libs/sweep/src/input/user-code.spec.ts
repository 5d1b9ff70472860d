import { expect, it } from 'vitest';
import { planSweep } from '../plan/plan.js';
import { labelOf } from '../plan/points.js';
import { resolveSpec } from '../spec/resolve.js';
import { toEntries } from './entry.js';
import { readSweepFile } from './sweep-file.js';
import { sweepHash } from '../plan/sweep-hash.js';

const OWN = { csi: 'perfect', scheme: ['max-ee', '../x/mine.py'] };
const version = (digit) => ({ schemeDigests: { 'mine.py': digit.repeat(64) } });
const specOf = (sweep, ...sets) =>
  resolveSpec({
    entries: toEntries({ ...OWN, ...version('a'), ...sweep }),
    overrides: readSweepFile(undefined, sets).overrides,
  }).spec;

it('options are swept like parameters, and only where a scheme of one’s own reads them', () => {
  const spec = specOf({
    options: { b: 'x', a: '1:2' },
    qos: [0, 1],
    together: ['qos', 'options.a'],
  });
  const { points, columns } = planSweep(spec);
  expect(points.map((point) => labelOf(point, columns))).toMatchObject([
    { qos: 0, scheme: 'max-ee', 'options.a': null },
    { qos: 0, scheme: 'mine.py', 'options.a': 1 },
    { qos: 1, scheme: 'max-ee', 'options.a': null },
    { qos: 1, scheme: 'mine.py', 'options.a': 2 },
  ]);
  expect(planSweep(specOf({ options: { a: [1, 2, 3] } })).points).toHaveLength(1 + 3);
  expect(resolveSpec({ entries: toEntries(spec) }).spec).toEqual(spec);
});

it.each([
  ['0.1,0.5', [0.1, 0.5]],
  ['-1:1', [-1, 0, 1]],
  ['logspace(-1, 1, 3)', [0.1, 1, 10]],
  ['true,fast,3gpp,1e-3', [true, 'fast', '3gpp', 0.001]],
  ['["a,b"]', ['a,b']],
])('--set options.a=%s', (text, values) => {
  expect(specOf({}, `options.a=${text}`).options).toEqual({ a: values });
});

it("an edit or an option changes only the keys of one's own points", () => {
  const [base, edited, tuned] = [{}, version('b'), { options: { a: 1 } }].map((each) =>
    specOf(each),
  );
  const digests = [base, edited, tuned].map((spec) => planSweep(spec).digests);
  expect([0, 1].map((point) => new Set(digests.map((each) => each[point])).size)).toEqual([1, 3]);
  expect(sweepHash(edited)).toBe(sweepHash(base));
});

it.each([
  [
    { schemeDigests: undefined },
    /version of "mine.py" is not known, and a server never opens a file/,
  ],
  [{ schemeDigests: { 'mine.py': '../x' } }, /64 hexadecimal digits/],
  [{ scheme: 'mine.jl' }, /ends in .py, .m, .mjs or .js/],
  [{ options: { a: '0,5' } }, /options.a is ambiguous/],
  [{ options: { a: [[1]] } }, /options.a takes numbers/],
  [{ options: { 'a b': 1 } }, /name of an option/],
  [{ together: ['qos', 'options.none'] }, /together needs lists of one length/],
])('%j is refused', (sweep, message) => {
  expect(() => specOf(sweep)).toThrow(message);
});
