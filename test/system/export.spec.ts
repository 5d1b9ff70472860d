import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { solveDrop } from '@libs/sdk';
import { scratchFolder } from '../support/basics.js';
import { cellfree, outputOf, Process, sets } from '../support/processes.js';
import { folderWith, needsPython, PYTHON } from '../support/schemes.js';

/** Prints each variable as a list of drops, with null for NaN. */
const READER = `
import json, numpy, scipy.io
file = scipy.io.loadmat("out/drops.mat")
print(json.dumps({name: numpy.moveaxis(value, -1, 0).tolist()
    for name, value in file.items() if name[0] != "_"}).replace("NaN", "null"))`;

async function exported(cwd, range, point) {
  const { status, stderr } = await cellfree(
    ['export', range, ...sets(point), '--out', 'out/drops.mat'],
    { cwd },
  );
  expect(status, stderr).toBe(0);
  const read = new Process(PYTHON, ['-c', READER], { cwd });
  return { stderr, file: JSON.parse(await outputOf(read.finished)) };
}

it('SciPy reads the drops that `drop` shows, with the drop as the last index', async (context) => {
  needsPython(context, 'scipy.io');
  const point = { aps: 7, users: 3, seed: 5, qos: 0.5 };
  const { file } = await exported(scratchFolder(), '2:6', point);
  const drops = [2, 3, 4, 5, 6].map((number) => solveDrop(number, point));
  expect(new Set(drops.map(({ status }) => status))).toEqual(new Set(['solved', 'infeasible']));
  expect(file.number.flat()).toEqual([2, 3, 4, 5, 6]);
  expect(JSON.parse(file.point[0])).toMatchObject({ ...point, scheme: 'max-ee' });
  drops.forEach((drop, n) => {
    for (const name of ['gainsDb', 'apPositions', 'userPositions', 'pilots'])
      expect(file[name][n], name).toEqual(drop[name]);
    expect(file.eeMbitPerJ[n]).toEqual([drop.eeMbitPerJ]);
    expect(file.rates[n]).toEqual(drop.rates ?? [null, null, null]);
    expect(file.infeasible[n]).toEqual([Number(drop.status === 'infeasible')]);
    expect(file.solved[n]).toEqual([Number(drop.status === 'solved')]);
    if (!drop.rates) return;
    expect(file.linkPowersW[n]).toEqual(drop.linkPowersW);
    const watts = file.userPowersW[n];
    const disturbance = file.interference[n][1].reduce((sum, each, i) => sum + each * watts[i], 1);
    const sinr = (file.signal[n][1] * watts[1]) / disturbance;
    expect((1 - 3 / 200) * Math.log2(1 + sinr)).toBeCloseTo(drop.rates[1], 9);
  });
});

it('the arrays of each link are those that a scheme is given, and a failed drop is marked', async (context) => {
  needsPython(context, 'scipy.io');
  const cwd = folderWith({
    'tell.js': `exports.allocate = ({ linkMean, linkVariance, serves, seed }) => {
      throw new Error(JSON.stringify({ linkMean, linkVariance, serves, seed }));
    }`,
  });
  const point = { aps: 2, users: 3, pilotSymbols: 2, precoder: 'mr', coefficients: 'per-link' };
  const { file, stderr } = await exported(cwd, '4', { ...point, scheme: 'tell.js' });
  const { linkMean, linkVariance, serves, seed } = JSON.parse(/\{.*\}/.exec(stderr)[0]);
  expect(file).toMatchObject({
    linkMean: [linkMean],
    linkVariance: [linkVariance],
    serves: [serves.map((row) => row.map(Number))],
    seed: [[seed]],
    solved: [[0]],
    infeasible: [[0]],
  });
  expect(stderr).toContain('1 drop, 1 failed');
});

it.each([
  ['0:999999', 'a.mat', 'holds at most 2 GiB in a variable, which is 167,772 drops of gainsDb'],
  ['9:2', 'a.mat', 'as in 0:99'],
  ['0:1', 'a.npz', 'ends in .mat'],
])('export %s --out %s is refused, and leaves nothing', async (range, out, message) => {
  const cwd = scratchFolder();
  expect(await cellfree(['export', range, '--out', out], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
  expect(readdirSync(cwd)).toEqual([]);
});
