import { createHash } from 'node:crypto';
import { expect, it } from 'vitest';
import { toEntries } from '../input/entry.js';
import { resolveSpec } from '../spec/resolve.js';
import { planSweep } from './plan.js';
import { labelOf } from './points.js';

const sha256 = (text) => createHash('sha256').update(text).digest('hex');

it("each point's key and label have the options that its own file gets", () => {
  const schemeDigests = { 'a.py': 'a'.repeat(64), 'b.py': 'b'.repeat(64) };
  const options = { x: [1, 'long '.repeat(39).trim()], 'b.py': { x: 7, y: true } };
  const sweep = { seed: 1, csi: 'imperfect', scheme: ['a.py', 'max-ee', 'b.py'], options };
  const { spec } = resolveSpec({ entries: toEntries({ ...sweep, schemeDigests }) });
  const { points, digests, columns } = planSweep(spec);
  const start = `${sha256('{"seed":1}')},csi="imperfect"`;
  const file = (name) => `${start},scheme="${name}",digest=${schemeDigests[name]}`;
  const expected = [
    ...options.x.map((x) => [x, `${file('a.py')},options.x=${JSON.stringify(x)}`]),
    [null, `${start},scheme="max-ee"`],
    [7, `${file('b.py')},options.b.py.x=7,options.b.py.y=true`],
  ];
  expect(points.map((point, i) => [labelOf(point, columns)['options.x'], digests[i]])).toEqual(
    expected.map(([x, text]) => [x, sha256(text).slice(0, 32)]),
  );
});
