import { describe, expect, it } from 'vitest';
import { folderWith, needsLanguages } from '../../support/schemes.js';
import { fileWith, solveWith } from '../../support/user-code.js';

const POINT = {
  aps: 4,
  users: 3,
  pilotSymbols: 2,
  precoder: 'conjugate',
  scheme: 'equal-power',
  realizations: 8,
};
const STAGES = [
  'positions',
  'gains',
  'awake',
  'pilots',
  'clusters',
  'simulate',
  'beams',
  'allocate',
  'measure',
];
const HALF = {
  sleep: 'weakest',
  apPositions: [
    [1, 1],
    [2, 2],
    [500, 500],
    [500, 499],
  ],
  userPositions: [
    [5, 5],
    [6, 6],
    [7, 7],
  ],
};

/** Each returns the expression in its options, at every stage. */
const SOURCES = {
  'mine.py': `import numpy as np\n${STAGES.map((name) => `def ${name}(drop, h=None): return eval(drop.options["code"])\n`).join('')}`,
  'mine.mjs': 'export default (drop, h) => eval(drop.options.code);',
  // It gets a large array only if its text has the name.
  'mine.m':
    "function [a, b] = mine(drop, h)\n  b = []; wanted = 'distancesM';\n  eval(['a = ' drop.options.code ';']);\nend",
};

const CASES = {
  'mine.py': [
    ['placement', 'np.zeros((4, 2))', 'of float64, and must return two arrays'],
    [
      'placement',
      'np.zeros((2, 4)), np.zeros((3, 2))',
      'the shape 2×4, and must return 4×2 positions of APs first; it looks transposed',
    ],
    [
      'placement',
      'np.zeros((4, 2)), np.full((3, 2), 1001)',
      'user 0 is at (1001, 1001), and must be from 0 to 1000 m',
    ],
    [
      'propagation',
      '-drop.distancesM.T',
      'the shape 3×4, and must return 4×3 gains with a row for each AP; it looks transposed',
    ],
    ['propagation', 'np.full((4, 3), np.nan)', 'the gain of AP 0 and user 0 is NaN'],
    ['propagation', 'np.full((4, 3), 1e-9)', 'give gains in dB'],
    ['sleep', '[False] * 4', 'no AP is awake'],
    ['sleep', '[0, 1, 2, 3]', 'awake returned 2 for AP 2, and must return true or false'],
    [
      'sleep',
      '[True, False, False, False]',
      '1 APs are awake in this drop, and zero-forcing needs',
      { precoder: 'zf', pilotSymbols: 3 },
    ],
    ['pilotAssignment', 'None', 'pilots returned nothing, and must return 3 pilots'],
    [
      'pilotAssignment',
      '[0, 1, 2]',
      'user 2 has pilot 2, and must have one from pilot 0 to pilot 1',
    ],
    ['pilotAssignment', '[0, 0.5, 1]', 'user 1 has pilot 0.5'],
    ['clusters', 'np.eye(4, 3, 1)', 'user 0 has no AP'],
    ['clusters', 'np.ones((4, 3))', 'AP 2 sleeps, and so cannot serve user 0', HALF],
    [
      'clusters',
      'np.eye(4, 3)',
      'zero-forcing needs all APs to serve all users',
      { precoder: 'zf' },
    ],
    [
      'precoder',
      'h[0]',
      'beams returned the shape 1×3, and must return 8×1×3 beams',
      { processing: 'local' },
    ],
    [
      'precoder',
      'h * [1, np.nan, 1]',
      'the beam of AP 0 for user 1 has the entry NaN',
      { processing: 'centralised' },
    ],
    [
      'scheme',
      'np.full((4, 3), 0.01)',
      'to user 0 at AP 2, which sleeps',
      { ...HALF, coefficients: 'per-link' },
    ],
    [
      'scheme',
      'drop.serves * [[0], [0], [0], [1]]',
      'has AP 3 radiate 3 W',
      {
        ...HALF,
        userPositions: [
          [500, 495],
          [501, 495],
          [502, 495],
        ],
        coefficients: 'per-link',
      },
    ],
    [
      'measures',
      '{"a": np.nan}',
      'the measure a must be a number of at most 1e+100 in size, got NaN',
    ],
    ['measures', '{"a": drop.rates}', 'the measure a must be one real number, got the shape 3'],
    ['measures', '{"aStdError": 1}', 'does not end in StdError, got "aStdError"'],
    ['measures', '{"a" * 56: 1}', 'up to 55 letters'],
    [
      'measures',
      '{f"m{i}": i for i in range(101)}',
      'a drop may have 100 measures of your own, got 101',
    ],
    ['measures', '3', 'measure returned 3, and must return a dict of numbers by name'],
    [
      'measures',
      'drop.record("a", "text")',
      "mine.py:10: TypeError: record takes numbers in rows of one length for a, got 'text'",
    ],
    [
      'model',
      '{"rates": [1, 2]}',
      'for rates, simulate returned the shape 2, and must return 3 rates',
    ],
    ['model', '{"rates": [1, -2, 3]}', 'mine.py: simulate gave user 1 the rate -2'],
    ['model', '{"totalPowerW": 0}', 'totalPowerW as 0, which must be one number above 0'],
    [
      'model',
      '{"MR": {"a": 1}, "ZF": {"a": 2}}',
      'list them in the sweep, as in "output: [MR, ZF]"',
    ],
    ['model', '{"MR": {"a": 1}}', 'no result called ZF; it has MR', { output: 'ZF' }],
    [
      'pilotAssignment',
      'drop.evaluate(pilots=[0, 1, 5])',
      'ValueError: evaluate: user 2 has pilot 5',
    ],
    [
      'pilotAssignment',
      'drop.evaluate()',
      'pilotAssignment is your file mine.py, which it does not call; pass pilots',
    ],
    ['pilotAssignment', 'drop.evaluate(pilot=[0, 1, 0])', 'scheme and realizations, got pilot'],
    ['propagation', 'drop.evaluate()', 'it needs the gains'],
  ],
  'mine.mjs': [
    [
      'placement',
      '({ aps: 1 })',
      'positions returned { aps: 1 }, and must return a list of two arrays',
    ],
    ['pilotAssignment', 'undefined', 'pilots returned undefined'],
    ['pilotAssignment', '[0, 1, NaN]', 'user 2 has pilot NaN'],
    ['clusters', 'drop.gainsDb[0].map(() => drop.awake)', 'it looks transposed'],
    ['precoder', '({ re: h.re, im: h.im[0] })', 're and im in two shapes', { processing: 'local' }],
    ['measures', '({ a: "b" })', "measure returned 'b'"],
    [
      'sleep',
      'drop.evaluate({ awake: [true] })',
      'RangeError: evaluate: awake has the shape 1, and must be 4 booleans',
    ],
  ],
  'mine.m': [
    [
      'pilotAssignment',
      '[1, 0, 1]',
      'mine.m: user 2 has pilot 0, and must have one from pilot 1 to pilot 2',
    ],
    ['pilotAssignment', '[]', 'pilots returned nothing'],
    ['pilotAssignment', '{1, 2, 1}', 'pilots returned a cell, and must give numbers'],
    ['propagation', "-drop.distancesM'", 'it looks transposed'],
    ['clusters', 'true(4, 3)', 'AP 3 sleeps, and so cannot serve user 1', HALF],
    ['scheme', 'drop.signal * NaN', 'NaN W to user 1'],
    ['scheme', 'drop.signal(7)', /^mine.m:3: .*out of bound 3/],
    ['measures', "struct('a', 1i)", 'the measure a must be one real number, got complex numbers'],
    ['sleep', "drop.evaluate('awake', false(4, 1))", 'evaluate: no AP is awake'],
  ],
};

it.for(Object.keys(CASES))(
  'a bad return from %s fails its drop, with the file and the value',
  (name, context) => {
    needsLanguages(context, name);
    const folder = folderWith(SOURCES);
    for (const [key, code, wanted, values] of CASES[name]) {
      // In a list, the text of an option is not cut at its commas, nor read as numbers.
      const text = `${{ 'mine.py': 'drop and ', 'mine.mjs': 'void 0, ', 'mine.m': 'deal' }[name]}(${code})`;
      const { status, reason } = solveWith(folder, {
        ...POINT,
        ...values,
        [key]: name,
        options: { [name]: { code: [text] } },
      });
      expect([status, reason], code).toEqual([
        'failed',
        expect[typeof wanted === 'string' ? 'stringContaining' : 'stringMatching'](wanted),
      ]);
      if (!reason.includes('zero-forcing')) expect(reason).toMatch(/^mine\.\w+[:\d]* /);
    }
  },
);

describe('a .m file that cannot run is refused', () => {
  it.for([
    ['mine.m', 'x = 1;', 'mine.m is a script, and must be a function'],
    ['mine.m', 'function p = mine(drop)\n  p = (1;\nend', /^mine.m:2: parse error/],
    [
      'my-rule.m',
      'function p = mine(drop)\nend',
      'my-rule.m is not the name of a function in MATLAB',
    ],
  ])('%s with %j', ([name, source, message], context) => {
    needsLanguages(context, name);
    expect(() => solveWith('.', { ...POINT, scheme: fileWith(name, source) })).toThrow(message);
  });
});

it.for([
  ['mine.py', 'def allocate(drop):\n    drop.pilots[0] = 1\n    return [0.01] * 3'],
  [
    'mine.mjs',
    'export function allocate(drop) { drop.pilots = [1, 1, 1]; return [0.01, 0.01, 0.01]; }',
  ],
  ['mine.m', 'function p = mine(drop)\n  drop.pilots(1) = 2;\n  p = 0.01 * ones(1, 3);\nend'],
])(
  'a change of drop.pilots in the allocate of %s gets a warning that names the stage',
  ([name, source], context) => {
    needsLanguages(context, name);
    const warningsOf = (text) =>
      solveWith('.', { ...POINT, scheme: fileWith(name, text) }).warnings;
    expect(warningsOf(source)).toEqual([
      `${name} changes drop.pilots in allocate, which has no effect on the results; to choose it, write the function pilots, and name the file under pilotAssignment`,
    ]);
    expect(warningsOf(source.replace('drop.pilots', 'drop.gainsDb'))).toEqual([]);
  },
);
