import { expect, it } from 'vitest';
import { resultsCsv } from './csv.js';
import { jsonPieces } from './json.js';
import { matPieces } from './mat.js';

it('CSV keeps text that starts like a formula as text, negative numbers as numbers, and null empty', () => {
  const points = [{ a: '=1+1', b: '@x', c: '-2', d: -2, e: null, f: false, g: 'x,"y"' }];
  expect(resultsCsv({ points })).toBe(`a,b,c,d,e,f,g\n'=1+1,'@x,'-2,-2,,false,"x,""y"""\n`);
});

it.each([1, 100, 101, 250])('the pieces of %i points are their JSON, whatever the name', (size) => {
  const results = {
    spec: { name: '\n  "points": []', options: { points: [] } },
    points: Array.from({ length: size }, (_, aps) => ({ aps, qos: null })),
    skipped: [],
  };
  expect([...jsonPieces(results)].join('')).toBe(`${JSON.stringify(results, null, 2)}\n`);
});

it('a column of the MAT file is laid out as the level 5 format says', () => {
  const pieces = matPieces({
    spec: { name: 'n' },
    state: 'completed',
    points: [{ aps: 20 }, { aps: null }],
  });
  const file = Buffer.concat([...pieces]);
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const column = [
    words(14, 72),
    words(6, 8, 6, 0),
    words(5, 8, 2, 1),
    words(1, 3),
    Buffer.from('aps\0\0\0\0\0'),
    words(9, 16),
  ];
  expect(file.toString('latin1', 124, 128)).toBe('\x00\x01IM');
  expect(file.subarray(-80, -16)).toEqual(Buffer.concat(column));
  expect([file.readDoubleLE(file.length - 16), file.readDoubleLE(file.length - 8)]).toEqual([
    20,
    NaN,
  ]);
});
