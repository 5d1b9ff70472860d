import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { allocate, listFields, packagePath } from '@libs/cellfree';
import { endHosts, readUserFile } from '@libs/user-code';
import { onCleanUp } from '../../support/basics.js';
import { dropOf, needsPython, runScheme, schemeOf } from '../../support/schemes.js';

const SHARED_PILOTS = { aps: 10, users: 5, pilotSymbols: 3, realizations: 32 };
const CLUSTERS = { ...SHARED_PILOTS, antennas: 2, clusters: 'dcc', angularSpreadDeg: 15 };
const NETWORKS = [
  { csi: 'perfect' },
  { ...SHARED_PILOTS, precoder: 'conjugate' },
  { ...SHARED_PILOTS, precoder: 'conjugate', coefficients: 'per-link' },
  { ...CLUSTERS, precoder: 'conjugate' },
  { ...CLUSTERS, precoder: 'conjugate', coefficients: 'per-link' },
];

function shipped(...path) {
  onCleanUp(endHosts);
  return readUserFile(packagePath(...path));
}

function expectSame(outcome, expected) {
  expect(outcome).toMatchObject({ status: 'solved' });
  const [ours, theirs] = [expected, outcome].map((each) => [each.eeMbitPerJ, ...each.rates]);
  ours.forEach((value, at) => expect(Math.abs(theirs[at] / value - 1)).toBeLessThan(1e-9));
}

it.for(['equal.py', 'equal.mjs'])('%s agrees with equal-power to 1e-9', (name, context) => {
  if (name.endsWith('.py')) needsPython(context);
  const file = shipped('test', 'fixtures', 'schemes', name);
  for (const [number, network] of NETWORKS.entries()) {
    const drop = dropOf(number, network);
    expectSame(runScheme(file, drop), allocate(drop.statistics, drop.point));
  }
});

it("the guide's formulas give the rates that we report", (context) => {
  needsPython(context);
  // The scheme can only report through its error.
  const file = schemeOf({
    'sinr.py': `
import numpy as np
def allocate(drop):
    if drop.coefficients == "per-user":
        watts = 0.01 * np.random.rand(len(drop.pilots))
        sinr = drop.signal * watts / (1 + drop.interference @ watts)
    else:
        watts = 0.01 * np.random.rand(*drop.serves.shape) * drop.serves
        mean = np.einsum("mki,mi->ki", drop.linkMean + 1j * drop.linkMeanImag, watts ** 0.5)
        own = abs(mean.diagonal()) ** 2
        others = (abs(mean) ** 2).sum(axis=1) - own
        sinr = own / (1 + others + np.einsum("mki,mi->k", drop.linkVariance, watts))
    if drop.options:
        raise Exception(sinr.tolist())
    return watts`,
  });
  for (const network of NETWORKS) {
    const drop = dropOf(2, network);
    const { pilotSymbols, coherenceSymbols } = drop.point;
    const { reason } = runScheme(file, { ...drop, options: { tell: true } });
    const { rates } = runScheme(file, drop);
    const sinrs = JSON.parse(/\[.*\]/.exec(reason)[0]);
    expect(sinrs).toHaveLength(drop.point.users);
    sinrs.forEach((sinr, k) =>
      expect(rates[k]).toBeCloseTo((1 - pilotSymbols / coherenceSymbols) * Math.log2(1 + sinr), 9),
    );
  }
});

it.for([
  [
    'fields.py',
    `import json
def allocate(d):
    raise Exception(json.dumps([d.gainsDb[7][2], d.serves[0].tolist(), d.pilots.tolist(),
        d.apPowerW, d.sinrTargets[1], d.point["aps"], d.options, d.number, d.seed]))`,
  ],
  [
    'fields.js',
    `exports.allocate = (d) => { throw new Error(JSON.stringify([d.gainsDb[7][2], d.serves[0],
      d.pilots, d.apPowerW, d.sinrTargets[1], d.point.aps, d.options, d.number, d.seed])); }`,
  ],
])('%s sees the fields of the contract', ([name, source], context) => {
  if (name.endsWith('.py')) needsPython(context);
  const options = { alpha: 0.5, mode: 'größer', isOn: true };
  const drop = dropOf(4, { pilotSymbols: 2, coherenceSymbols: 4, qos: 1, precoder: 'mr' }, options);
  const { reason } = runScheme(schemeOf({ [name]: source }), drop);
  expect(JSON.parse(/\[.*\]/.exec(reason)[0])).toEqual([
    drop.gainsDb[23],
    [true, true, true],
    [0, 1, 0],
    0.2,
    expect.closeTo(3, 12),
    8,
    options,
    4,
    // The first 31 bits of the SHA-256 of "1:4".
    613767173,
  ]);
});

it.for([
  [
    'greedy.py',
    `import random, numpy as np
def allocate(d):
    watts = 0.01 * np.random.rand(3) * random.random() * d.share[0] * d.options["scale"]
    d.share[:] = d.gainsDb[:] = d.options["scale"] = 0
    return watts`,
  ],
  [
    'greedy.mjs',
    `export function allocate(d) {
      const watts = d.share[0].map((part) => 0.01 * Math.random() * part * d.options.scale);
      d.share[0].fill(0); d.gainsDb[0].fill(0); d.options.scale = 0;
      return Float64Array.from(watts);
    }`,
  ],
])(
  '%s repeats a drop, though it draws at random and changes its arrays',
  ([name, source], context) => {
    if (name.endsWith('.py')) needsPython(context);
    const [file, drop] = [schemeOf({ [name]: source }), dropOf(0, {}, { scale: 1 })];
    const before = structuredClone(drop);
    const [first, other, again] = [0, 1, 0].map((number) => runScheme(file, { ...drop, number }));
    expect(first.eeMbitPerJ).toBeGreaterThan(0);
    expect(again.rates).toEqual(first.rates);
    expect(other.rates).not.toEqual(first.rates);
    expect(drop).toEqual(before);
  },
);

it('a Python scheme may have neighbours of any name, classes and a pool of processes', (context) => {
  needsPython(context);
  const file = schemeOf({
    'my scheme.v2.py': `import dataclasses, multiprocessing
import cellfree, host

@dataclasses.dataclass
class Settings:
    watts: "float" = host.WATTS

def allocate(drop):
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.map(cellfree.double, [Settings().watts] * 3)

if __name__ == "__main__":
    raise SystemExit("only as a script")`,
    'cellfree.py': 'def double(x): return 2 * x',
    'host.py': 'WATTS = 0.01',
  });
  expect(runScheme(file, dropOf(0)).radiatedPowerW).toBeCloseTo(0.06);
});

it('the typed descriptions and the guide name every array', () => {
  const read = (path) => readFileSync(packagePath(path), 'utf8');
  for (const [name, { shape }] of listFields('measure')) {
    expect(read('python/cellfree.py')).toContain(
      `    ${name}: ${shape.length > 0 ? 'NDArray' : ''}`,
    );
    expect(read('libs/user-code/src/contract.ts')).toContain(`  ${name}: `);
    expect(read('docs/stages.md')).toContain(`\`${name}\``);
  }
});

describe('the examples', () => {
  it('heuristic.py is `fractional` with κ = 0 where all APs serve all users, but for its scale', (context) => {
    needsPython(context);
    const drop = dropOf(1, { scheme: 'fractional', fractionalKappa: 0 });
    const { eta } = runScheme(shipped('examples', 'schemes', 'heuristic.py'), drop);
    const ours = allocate(drop.statistics, drop.point).eta;
    ours.forEach((value, k) => expect(eta[k] / value / (eta[0] / ours[0])).toBeCloseTo(1, 9));
  });

  it('heuristic.mjs is `fractional` per link', () => {
    const drop = dropOf(1, { ...NETWORKS[4], scheme: 'fractional' });
    const file = shipped('examples', 'schemes', 'heuristic.mjs');
    expectSame(runScheme(file, drop), allocate(drop.statistics, drop.point));
  });

  it('least_power.py gives each user just its QoS, or finds that it cannot', (context) => {
    needsPython(context, 'numpy, scipy');
    const file = shipped('examples', 'schemes', 'least_power.py');
    const { rates } = runScheme(file, dropOf(1, { aps: 40, qos: 0.5 }));
    expect([...rates]).toEqual(Array(3).fill(expect.closeTo(0.5, 6)));
    expect(runScheme(file, dropOf(1, { qos: 19 }))).toEqual({ status: 'infeasible' });
  });
});
