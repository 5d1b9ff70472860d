import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { checkFile, readUserFile } from '@libs/user-code';
import {
  dropOf,
  folderWith,
  isAlive,
  needsLanguages,
  needsPython,
  PYTHON,
  runScheme,
  schemeOf,
} from '../../support/schemes.js';

const PER_LINK = { precoder: 'mr', coefficients: 'per-link', clusters: 'gain-share' };

/** Runs the statement in its options, and otherwise gives small powers. */
const PYTHON_SCHEME = `import ctypes, os, signal, sys
import numpy as np
from helper import divide

def allocate(drop):
    limit = drop.apPowerW / drop.share.sum(axis=1).max() if hasattr(drop, "share") else 0
    if drop.options.get("divide"):
        return divide(1, 0)
    return eval(drop.options.get("result", "[0.01] * 3"))
`;
import { InputError } from '@libs/common';
const JAVASCRIPT_SCHEME = `import { divide } from './helper.mjs';

export async function allocate(drop) {
  if (drop.options.divide) return await divide(1n, 0n);
  return eval(drop.options.result ?? '[0.01, 0.01, 0.01]');
}
`;

const python = (context) => {
  needsPython(context);
  return schemeOf({ 'mine.py': PYTHON_SCHEME, 'helper.py': 'def divide(a, b):\n    return a / b' });
};
const javascript = () =>
  schemeOf({
    'mine.mjs': JAVASCRIPT_SCHEME,
    'helper.mjs': 'export const divide = (a, b) =>\n  a / b;',
  });
const giving = (file, result, values = {}, settings = {}) =>
  runScheme(file, dropOf(0, values, { result }), settings);
const expectFailures = (file, cases) => {
  for (const [result, reason, values] of cases)
    expect(giving(file, result, values), result).toEqual({
      status: 'failed',
      reason: expect.stringContaining(reason),
    });
  expect(runScheme(file, dropOf(0)).status).toBe('solved');
};

afterEach(() => vi.unstubAllEnvs());

describe('a faulty drop fails alone', () => {
  it("an exception in Python has the user's file, line and frames, and none of ours", (context) => {
    const { reason } = runScheme(python(context), dropOf(0, {}, { divide: true }));
    expect(reason.split('\n').filter((line) => !/^ *[~^]+$/.test(line))).toEqual([
      'helper.py:2: ZeroDivisionError: division by zero',
      'Traceback (most recent call last):',
      '  File "mine.py", line 8, in allocate',
      '    return divide(1, 0)',
      '  File "helper.py", line 2, in divide',
      '    return a / b',
      'ZeroDivisionError: division by zero',
    ]);
  });

  it('so has one in JavaScript', () => {
    expect(runScheme(javascript(), dropOf(0, {}, { divide: true })).reason.split('\n')).toEqual([
      'helper.mjs:2: RangeError: Division by zero',
      'RangeError: Division by zero',
      '    at divide (helper.mjs:2:5)',
      '    at allocate (mine.mjs:4:41)',
    ]);
  });

  it('what Python returns is checked, and a fault is named with its value', (context) => {
    const file = python(context);
    expectFailures(file, [
      ['np.zeros(4)', 'mine.py: allocate returned the shape 4, and must return 3 powers'],
      ['np.zeros((3, 1))', 'the shape 3×1'],
      ['np.zeros((3, 8))', 'the shape 3×8, and must return 8×3 powers', PER_LINK],
      ['0.1', 'one number'],
      ['[0.1, None, 0.1]', 'returned [0.1, None, 0.1]'],
      ['[[0.1], [0.1, 0.1]]', 'rows of one length'],
      ['np.ones(3) * 1j', 'complex numbers'],
      ['[0, np.nan, 0]', 'NaN W to user 1'],
      ['[0, 0, -0.25]', '-0.25 W to user 2'],
      ['[0, np.inf, 0]', 'Infinity W to user 1'],
      ['[limit * 1.00001] * 3', 'radiate 0.200002 W, above apPowerW = 0.2'],
      ['np.full((8, 3), 0.01)', 'which does not serve it', PER_LINK],
      ['drop.signal', 'a per-link drop has no signal; it has apPositions', PER_LINK],
      ['sys.exit(3)', 'mine.py:9: SystemExit: 3'],
      ['allocate(drop)', 'RecursionError'],
    ]);
    expect(giving(file, '[limit * (1 + 9e-7)] * 3').status).toBe('solved');
    expect(giving(file, 'np.asfortranarray(drop.serves, "f4") / 64', PER_LINK).rates).toEqual(
      giving(file, '(drop.serves / 64).tolist()', PER_LINK).rates,
    );
    expect(giving(file, 'None')).toEqual({ status: 'infeasible' });
  });

  it('so is what JavaScript returns', () => {
    const file = javascript();
    expectFailures(file, [
      ['undefined', 'mine.mjs: allocate returned undefined'],
      ['[]', 'the shape 0'],
      ['[0, "1", 0]', "'1' at [1]"],
      ['[[0, 0], [0]]', '[ 0 ] at [1]'],
      ['new Array(3)', 'undefined at [0]'],
      ['[0, NaN, 0]', 'NaN W to user 1'],
      ['[9, 9, 9]', 'above apPowerW = 0.2'],
      ['throw "plain"', "it threw 'plain'"],
    ]);
    expect(giving(file, 'null')).toEqual({ status: 'infeasible' });
  });

  it.for([
    ['Python', python, 'os.getpid()', 'os._exit(3)', 'os.abort()', '10 ** 10 ** 10'],
    [
      'JavaScript',
      javascript,
      'process.pid',
      'process.exit(3)',
      'process.kill(process.pid, "SIGABRT")',
      'for (;;);',
    ],
  ])(
    'a crash or a hang in %s costs one drop and leaves no process',
    ([, make, pid, exit, abort, hang], context) => {
      const file = make(context);
      expectFailures(file, [
        [exit, 'crashed: its process ended with status 3'],
        [abort, 'crashed: its process was ended by SIGABRT'],
      ]);
      const hanging = Number(/-(\d+) W/.exec(giving(file, `[-${pid}, 0, 0]`).reason)[1]);
      expect(isAlive(hanging)).toBe(true);
      expect(giving(file, hang, {}, { timeoutSeconds: 0.2 }).reason).toMatch(
        /^mine\.\w+ gave no answer within the limit of 0.2 s/,
      );
      expect(isAlive(hanging)).toBe(false);
      expect(runScheme(file, dropOf(0)).status).toBe('solved');
    },
  );

  it('a process that is ended from outside costs no drop', () => {
    const file = javascript();
    process.kill(Number(/-(\d+) W/.exec(giving(file, '[-process.pid, 0, 0]').reason)[1]));
    expect(runScheme(file, dropOf(0)).status).toBe('solved');
  });

  it('nor does one whose shell was killed before it', () => {
    const file = javascript();
    const pids = ['ppid', 'pid'].map((name) =>
      Number(/-(\d+) W/.exec(giving(file, `[-process.${name}, 0, 0]`).reason)[1]),
    );
    for (const pid of pids) process.kill(pid, 'SIGKILL');
    expect(runScheme(file, dropOf(0), { timeoutSeconds: 20 }).status).toBe('solved');
  });

  it.for([0, 1])('nor does the end of pipe %i to Octave', (which, context) => {
    needsLanguages(context, 'mine.m');
    const file = schemeOf({
      'mine.m': `function watts = mine(drop)
        watts = [0.01 0.01 0.01];
        if drop.number == 1, error('process %d', getpid()); end
      end`,
    });
    const [, pid] = /process (\d+)/.exec(runScheme(file, dropOf(1)).reason);
    const find = (...args) =>
      spawnSync('pgrep', args, { encoding: 'utf8' }).stdout.trim().split('\n');
    const pipes = find('-x', '-P', [pid, ...find('-P', pid)].join(), 'cat');
    process.kill(Number(pipes[which]), 'SIGKILL');
    expect(runScheme(file, dropOf(0), { timeoutSeconds: 20 }).status).toBe('solved');
  });

  it('nor does one that is ended from outside while it loads', () => {
    const file = schemeOf({
      'mine.js': `const fs = require('fs');
        if (!fs.existsSync('killed')) { fs.writeFileSync('killed', ''); process.kill(process.pid, 'SIGKILL'); }
        exports.allocate = () => [0.01, 0.01, 0.01];`,
    });
    expect(runScheme(file, dropOf(0)).status).toBe('solved');
  });
});

describe('a scheme that cannot run is an error, and no failed drop', () => {
  it.for([
    ['mine.py', 'x = 1\ndef allocate(drop)\n', /^mine.py:2: SyntaxError/],
    ['mine.py', 'def alocate(drop): pass', 'mine.py must define a function allocate(drop)'],
    ['mine.py', 'import absent', /^mine.py:1: ModuleNotFoundError.*CELLFREE_PYTHON/s],
    ['mine.mjs', '\nexport const allocate = (;', /^mine.mjs:2: SyntaxError/],
    ['mine.js', 'function allocate() {}', 'mine.js must export a function allocate(drop)'],
    ['mine.js', 'console.error("no licence"); process.exit(4)', /status 4\nno licence$/],
  ])('%s with %j', ([name, source, message], context) => {
    if (name.endsWith('.py')) needsPython(context);
    expect(() => runScheme(schemeOf({ [name]: source }), dropOf(0))).toThrow(message);
  });

  it('without Python', () => {
    const file = schemeOf({ 'mine.py': '' });
    vi.stubEnv('CELLFREE_PYTHON', '/no/python');
    expect(() => checkFile(file)).toThrow('CELLFREE_PYTHON is /no/python, which is not a program');
    for (const name of ['CELLFREE_PYTHON', 'VIRTUAL_ENV', 'PATH']) vi.stubEnv(name, '');
    expect(() => checkFile(file)).toThrow(InputError);
    expect(() => checkFile(file)).toThrow('no python3 or python on the PATH');
  });

  it('without NumPy, in the active environment', (context) => {
    needsPython(context);
    const environment = folderWith({});
    spawnSync(PYTHON, ['-m', 'venv', '--without-pip', environment]);
    vi.stubEnv('VIRTUAL_ENV', environment);
    for (const name of ['CELLFREE_PYTHON', 'PYTHONPATH']) vi.stubEnv(name, '');
    expect(() => checkFile(schemeOf({ 'mine.py': '' }))).toThrow(
      `mine.py needs NumPy, which ${environment}/bin/python cannot import`,
    );
  });
});

describe('what runs is what was digested', () => {
  it.for([
    ['mine.py', 'def allocate(drop): return [0.01] * 3'],
    ['mine.mjs', 'export default () => [0.01, 0.01, 0.01];'],
    ['mine.js', 'await 0; export const allocate = () => [0.01, 0.01, 0.01];'],
    ['mine.js', 'module.exports = () => [0.01, 0.01, 0.01];'],
  ])('after an edit of %s: %s', ([name, source], context) => {
    if (name.endsWith('.py')) needsPython(context);
    const file = schemeOf({ [name]: source, 'package.json': '{ "type": "commonjs" }' });
    writeFileSync(file.path, source.replaceAll('0.01', '0.02'));
    expect(runScheme(file, dropOf(0)).radiatedPowerW).toBeCloseTo(0.03);
    expect(runScheme(readUserFile(file.path), dropOf(0)).radiatedPowerW).toBeCloseTo(0.06);
  });

  it('an edit of a declared file stops the scheme, and saving it unchanged does not', () => {
    const file = schemeOf({
      'mine.js': `// cellfree-files: watts.json
        exports.allocate = () => JSON.parse(require('fs').readFileSync('watts.json'));`,
      'watts.json': '[0.01, 0, 0]',
    });
    const path = join(dirname(file.path), 'watts.json');
    runScheme(file, dropOf(0));
    writeFileSync(path, readFileSync(path));
    expect(runScheme(file, dropOf(1)).radiatedPowerW).toBeCloseTo(0.01);
    writeFileSync(path, '[0.025, 0, 0]');
    expect(() => runScheme(file, dropOf(2))).toThrow('watts.json, which mine.js declares, changed');
  });

  it('an import that is not declared gets a warning', (context) => {
    expect(checkFile(javascript()).warnings).toEqual([
      expect.stringContaining('add the line "// cellfree-files: helper.mjs"'),
    ]);
    const file = python(context);
    expect(checkFile(file).warnings).toEqual([
      expect.stringContaining('"# cellfree-files: helper.py"'),
    ]);
    writeFileSync(file.path, `# cellfree-files: helper.py\n${PYTHON_SCHEME}`);
    expect(checkFile(readUserFile(file.path)).warnings).toEqual([]);
  });
});
