import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { packagePath } from '@libs/cellfree';
import { runSweep } from '@libs/sdk';
import { cellfree, sets } from '../../support/processes.js';
import { folderWith, needsLanguages } from '../../support/schemes.js';
import { fileWith, solveWith } from '../../support/user-code.js';

const POINT = { aps: 8, users: 4, csi: 'imperfect', precoder: 'conjugate', scheme: 'equal-power' };
const run = (cwd, keys) =>
  cellfree(['run', '--threads', 1, '--out', 'out', ...sets({ ...POINT, drops: 3, ...keys })], {
    cwd,
  });

async function warningsOf(keys) {
  const warnings = [];
  const onWarning = (each) => warnings.push(each);
  await runSweep({ ...POINT, drops: 2, realizations: 8, ...keys }, { threads: 1, onWarning });
  return warnings.join('\n');
}

it("the guide's whole model, which has no EE, ends in a table and a figure of its rates", async (context) => {
  needsLanguages(context, 'mine.m');
  const [, text] = /```matlab\n(.*?)```/s.exec(readFileSync(packagePath('docs/stages.md'), 'utf8'));
  const cwd = folderWith({ 'mine.m': text });
  const { status, stdout } = await run(cwd, { model: 'mine.m' });
  expect([status, stdout]).toEqual([0, expect.stringMatching(/Sum rate.*\n.* \d+\.\d\d\n/)]);
  expect(readFileSync(join(cwd, 'out/figure.svg'), 'utf8')).toContain('Sum rate');
});

describe('a warning names', () => {
  it('a key of a built-in rule that a file reads, and gets no value for', async () => {
    const file = fileWith(
      'a.mjs',
      'export default (d) => d.gainsDb.map((_, m) => m >= d.point.awakeAps);',
    );
    expect(await warningsOf({ sleep: ['weakest', file], awakeAps: [3, 5] })).toMatch(
      /a\.mjs gets no value for awakeAps.*options/,
    );
    expect(await warningsOf({ sleep: ['weakest', file] })).toBe('');
  });

  it('beams whose coefficients differ from those beside them only by their default', async () => {
    const keys = {
      precoder: ['conjugate', fileWith('a.mjs', 'export default (_, h) => h;')],
      processing: 'local',
    };
    expect(await warningsOf(keys)).toMatch(/a\.mjs has per-link coefficients.*set coefficients/);
    expect(await warningsOf({ ...keys, coefficients: 'per-user' })).toBe('');
  });

  it.for([
    [
      'placement',
      '[8, 4].map((length) => Array.from({ length }, () => [Math.random(), Math.random()]))',
      /metres/,
    ],
    ['propagation', 'd.distancesM.map((row) => row.map((_, k) => 10 - 8 * k))', /noise/],
  ])('a %s in another unit', async ([key, value, words]) => {
    expect(
      await warningsOf({ [key]: fileWith('a.mjs', `export default (d) => ${value};`) }),
    ).toMatch(words);
  });
});

it.for([
  ['mine.py', '# größer\ndef allocate(drop): return [0.01] * 4'],
  ['mine.m', 'function watts = renamed(drop)\n% größer\nwatts = 0.01 * ones(4, 1);\nend'],
])('%s runs without a word, though it was saved in Latin-1', async ([name, text], context) => {
  needsLanguages(context, name);
  const cwd = folderWith({});
  writeFileSync(join(cwd, name), text, 'latin1');
  expect(await run(cwd, { scheme: name })).toMatchObject({
    status: 0,
    stderr: 'results are in out\n',
  });
});

it.for([
  [
    'placement',
    'a.m',
    'function r = a(drop)\nr = 1;\nend',
    /^a\.m: .*function \[aps, users\] = a\(drop\)/,
  ],
  [
    'sleep',
    'a.m',
    "function r = a(drop)\ndrop.keep('s', struct());\nend",
    /^a\.m:2: for s, keep was given a struct/,
  ],
  ['model', 'a.py', 'def simulate(drop): return {"rate": [1, 2, 3, 4]}', /only rates/],
  ['sleep', 'a.py', 'def awake(drop): drop.evaluate(awake=[1] * 8)["rates"]', /write \.rates/],
])('a slip in a %s in %s comes with the way out', ([key, name, text, words], context) => {
  needsLanguages(context, name);
  expect(solveWith(folderWith({ [name]: text }), { ...POINT, [key]: name }).reason).toMatch(words);
});
