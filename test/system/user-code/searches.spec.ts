import { expect, it } from 'vitest';
import { folderWith, needsLanguages, needsPython } from '../../support/schemes.js';
import { fileWith, solveWith } from '../../support/user-code.js';

const POINT = { aps: 6, users: 3, pilotSymbols: 2, areaKm: 0.3, precoder: 'conjugate', qos: 0.1 };

it.for([
  [
    'mine.py',
    `def pilots(drop):
    tried = drop.evaluate(pilots=[0, 1, 1], scheme="max-ee")
    for name in "eeMbitPerJ", "qosMet":
        drop.record(name, getattr(tried, name))
    drop.record("rate", tried.rates[2])
    drop.record("signal", tried.signal[1])
    drop.evaluate(pilots=[0, 0, 0])
    drop.keep("watts", tried.powers)
    return [0, 1, 1]

def allocate(drop):
    drop.record("signalLater", drop.signal[1])
    return drop.kept["watts"]`,
  ],
  [
    'mine.mjs',
    `export function pilots(drop) {
      const tried = drop.evaluate({ pilots: [0, 1, 1], scheme: 'max-ee' });
      for (const name of ['eeMbitPerJ', 'qosMet']) drop.record(name, tried[name]);
      drop.record('rate', tried.rates[2]);
      drop.record('signal', tried.signal[1]);
      drop.evaluate({ pilots: [0, 0, 0] });
      drop.keep('watts', tried.powers);
      return [0, 1, 1];
    }
    export function allocate(drop) {
      drop.record('signalLater', drop.signal[1]);
      return drop.kept.watts;
    }`,
  ],
  [
    'mine.m',
    `function result = mine(drop)
      if strcmp(drop.stage, 'allocate')
        drop.record('signalLater', drop.signal(2));
        result = drop.kept.watts;
        return
      end
      result = [1, 2, 2];
      tried = drop.evaluate('pilots', result, 'scheme', 'max-ee');
      drop.record('eeMbitPerJ', 0);
      drop.record('eeMbitPerJ', tried.eeMbitPerJ);
      drop.record('qosMet', tried.qosMet);
      drop.record('rate', tried.rates(3));
      drop.record('signal', tried.signal(2));
      drop.keep('watts', tried.powers);
    end`,
  ],
])(
  'in %s, a design that was evaluated and kept gets the results that evaluate gave',
  ([name, source], context) => {
    needsLanguages(context, name);
    const file = fileWith(name, source);
    const { reason, measures, eeMbitPerJ, rates } = solveWith('.', {
      ...POINT,
      pilotAssignment: file,
      scheme: file,
    });
    expect(reason).toBeNull();
    expect(measures).toEqual({
      eeMbitPerJ: expect.closeTo(eeMbitPerJ, 9),
      qosMet: 1,
      rate: expect.closeTo(rates[2], 9),
      signal: measures.signalLater,
      signalLater: expect.any(Number),
    });
    expect(eeMbitPerJ).toBeCloseTo(
      solveWith('.', { ...POINT, pilotAssignment: file, scheme: 'max-ee' }).eeMbitPerJ,
      9,
    );
  },
);

it('a search has one set of fading draws of its own, and allocate has those that count', () => {
  const file = fileWith(
    'mine.mjs',
    `export function clusters(drop) {
      const serves = drop.gainsDb.map((row) => row.map(() => true));
      drop.record('first', drop.evaluate({ serves }).eeMbitPerJ);
      drop.record('many', drop.evaluate({ serves, realizations: 20000 }).eeMbitPerJ);
      drop.record('again', drop.evaluate({ serves }).eeMbitPerJ);
      const hopeless = drop.evaluate({ serves, awake: drop.awake, scheme: 'max-ee' });
      drop.record('isInfeasible', hopeless.status === 'infeasible' && hopeless.rates.every(Number.isNaN));
      return serves;
    }
    export function measure(drop) {
      return { judged: drop.evaluate({ powers: drop.powers }).eeMbitPerJ };
    }`,
  );
  const point = { ...POINT, precoder: 'p-mmse', scheme: 'equal-power', realizations: 16, qos: 30 };
  const { measures, eeMbitPerJ } = solveWith('.', { ...point, clusters: file, measures: file });
  expect(measures.again).toBe(measures.first);
  expect(Math.abs(measures.first / eeMbitPerJ - 1)).toBeGreaterThan(1e-3);
  expect(measures.many / solveWith('.', { ...point, realizations: 20_000 }).eeMbitPerJ).toBeCloseTo(
    1,
    1.5,
  );
  expect(measures).toMatchObject({ isInfeasible: 1, judged: expect.closeTo(eeMbitPerJ, 9) });
});

it('what one language keeps, another reads in the same shape', (context) => {
  needsLanguages(context, 'a.py', 'b.m');
  const folder = folderWith({
    'a.py': `import numpy as np
def awake(drop):
    drop.keep("cube", np.arange(24).reshape(2, 3, 4) * (1 + 2j))
    drop.keep("flags", [True, False])
    return [True] * 6`,
    'b.m': `function result = b(drop)
      drop.record('entry', imag(drop.kept.cube(2, 1, 3)));
      drop.record('isColumn', isequal(drop.kept.flags, [true; false]) && islogical(drop.kept.flags));
      drop.keep('cube', drop.kept.cube * 2);
      result = [1; 2; 1];
    end`,
    'c.mjs':
      'export const measure = ({ kept: { cube, flags } }) => ({ doubled: cube.re[1][2][1], flag: flags[0] });',
  });
  const { measures } = solveWith(folder, {
    ...POINT,
    sleep: 'a.py',
    pilotAssignment: 'b.m',
    measures: 'c.mjs',
  });
  expect(measures).toEqual({ entry: 28, isColumn: 1, doubled: 42, flag: 1 });
});

it.for([
  [
    'mine.py',
    'import numpy as np\ndef note(drop):\n    drop.record(drop.stage, np.random.rand())\ndef awake(drop):\n    note(drop)\n    return [1] * 6\ndef pilots(drop):\n    note(drop)\n    return [0, 1, 0]',
  ],
  [
    'mine.mjs',
    "export default (drop) => (drop.record(drop.stage, Math.random()), drop.stage === 'awake' ? [1, 1, 1, 1, 1, 1] : [0, 1, 0]);",
  ],
  [
    'mine.m',
    "function r = mine(drop)\n drop.record(drop.stage, rand() + randn());\n r = ones(3 + 3 * strcmp(drop.stage, 'awake'), 1);\nend",
  ],
])(
  'the generators of %s repeat for a drop, and differ between stages and drops',
  ([name, source], context) => {
    needsLanguages(context, name);
    const file = fileWith(name, source);
    const [first, other, again] = [0, 1, 0].map(
      (drop) => solveWith('.', { ...POINT, sleep: file, pilotAssignment: file }, drop).measures,
    );
    expect(again).toEqual(first);
    expect(new Set([first, other].flatMap(Object.values)).size).toBe(4);
  },
);

it('large arrays are there for vars, a pickle, a fork, and a drop that is held after its call', (context) => {
  needsPython(context);
  const file = fileWith(
    'mine.py',
    `import multiprocessing, pickle
held = []

def read(_):
    return held[-1].linkVariance.sum()

def allocate(drop):
    if drop.number == 0:
        drop.record("total", vars(drop)["linkVariance"].sum())
    elif drop.number == 1:
        drop.record("total", pickle.loads(pickle.dumps(drop)).linkVariance.sum())
    elif drop.number == 2:
        held.append(drop)
        with multiprocessing.get_context("fork").Pool(1) as pool:
            drop.record("total", pool.map(read, [0])[0])
    elif drop.number == 3:
        held.append(drop)
    else:
        drop.record("total", read(0))
    return 0.01 * drop.serves`,
  );
  const point = {
    ...POINT,
    coefficients: 'per-link',
    apPositions: [
      [1, 1],
      [9, 90],
    ],
    aps: 2,
    userPositions: [
      [5, 5],
      [60, 6],
      [70, 70],
    ],
    shadowingDb: 0,
    scheme: file,
  };
  const totals = [0, 1, 2, 3, 4]
    .map((drop) => solveWith('.', point, drop))
    .map(({ reason, measures }) => reason ?? measures.total);
  expect(totals[0]).toBeGreaterThan(0);
  expect(totals).toEqual([totals[0], totals[0], totals[0], undefined, totals[0]]);
});
