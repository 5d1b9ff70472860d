import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { solveDrop } from '@libs/sdk';
import { scratchFolder, until } from '../support/basics.js';
import { localRun } from '../support/cluster.js';
import { cellfree, CLI, outputOf, Process, sets, startCellfree } from '../support/processes.js';

const SMALL = { aps: [8, 12], users: 4, drops: 30, realizations: 50 };
/** About a second of one core, in many jobs. */
const LONG = {
  aps: [20, 40],
  drops: 120,
  realizations: 200,
  dropsPerJob: 4,
  kernel: 'wasm',
  keepDrops: true,
};

function workplace() {
  const cwd = scratchFolder();
  const read = (file) => readFileSync(join(cwd, 'out', file), 'utf8');
  const args = (sweep, ...more) => ['run', ...sets(sweep), '--out', 'out', ...more];
  return {
    cwd,
    read,
    args,
    json: (file) => JSON.parse(read(file)),
    run: (...all) => cellfree(args(...all), { cwd }),
    contents: () => readdirSync(join(cwd, 'out')).map((file) => [file, read(file)]),
    async underWay() {
      const running = startCellfree(args(LONG, '--threads', 1), { cwd });
      await until('the journal', () => read('progress.jsonl'));
      await running.stepUntil(
        'some jobs',
        () => read('progress.jsonl').split('"ledger"').length > 9,
      );
      return running;
    },
  };
}

it('run prints a table and writes its folder, whose spec.yaml gives the same results', async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'mine.yaml'), 'aps: [4, 8, 12]\nusers: 4\ndrops: 10\n');
  const { status, stdout, stderr } = await cellfree(['run', 'mine.yaml', '--set', 'qos=0.5'], {
    cwd,
  });
  expect([status, stdout.trim().split('\n').length]).toEqual([0, 1 + 8]);
  expect(stderr).toMatch(/^warning: skipped 4 points: zero-forcing needs/);
  const [name] = readdirSync(join(cwd, 'results'));
  const folder = join(cwd, 'results', name);
  expect(name).toMatch(/^mine-[0-9a-f]{8}$/);
  expect(readdirSync(folder)).toEqual([
    'figure.svg',
    'progress.jsonl',
    'provenance.json',
    'results.csv',
    'results.json',
    'results.mat',
    'spec.yaml',
  ]);
  const again = await outputOf(
    cellfree(['run', join(folder, 'spec.yaml'), '--json', '--out', 'again'], { cwd }),
  );
  expect(again).toBe(readFileSync(join(folder, 'results.json'), 'utf8'));
  expect(JSON.parse(again)).toMatchObject({
    formatVersion: 1,
    state: 'completed',
    skipped: Array(4).fill({ aps: 4 }),
  });
});

it("a point's values do not depend on the rest of its sweep, and drop replays each of its drops", async () => {
  const point = { aps: 12, users: 4, apPowerW: 0.5, csi: 'imperfect', scheme: 'max-ee' };
  const [alone, among] = await Promise.all([
    localRun({ ...point, drops: 10, keepDrops: true }),
    localRun({ aps: [8, 12], users: 4, apPowerW: [0.1, 0.5, 1], drops: 10 }),
  ]);
  expect(among().split('\n')).toContain(alone().split('\n')[1]);
  const kept = parse(alone('drops.csv'), { columns: true, cast: true });
  const replay = JSON.parse(await outputOf(cellfree(['drop', 7, ...sets(point), '--json'])));
  expect(solveDrop(7, point)).toEqual({ ...replay, warnings: [] });
  expect(kept[7]).toMatchObject({
    drop: 7,
    status: 'solved',
    eeMbitPerJ: replay.eeMbitPerJ,
    rate4: replay.rates[3],
  });
  expect(
    [replay.gainsDb, replay.apPositions, replay.userPositions].map((rows) => [
      rows.length,
      rows[0].length,
    ]),
  ).toEqual([
    [12, 4],
    [12, 2],
    [4, 2],
  ]);
});

describe('the same command computes only what is missing', () => {
  let undisturbed;
  async function expectToFinish({ run, read, json }) {
    await outputOf(run(LONG));
    const { dropsFound, dropsComputed } = json('provenance.json');
    expect(dropsFound + dropsComputed).toBe(960);
    expect(Math.min(dropsFound, dropsComputed)).toBeGreaterThan(0);
    undisturbed ??= await localRun(LONG).then((file) => [file(), file('drops.csv')]);
    expect([read('results.csv'), read('drops.csv')]).toEqual(undisturbed);
  }

  it('after Ctrl-C, which writes partial results', async () => {
    const place = workplace();
    expect((await (await place.underWay()).stop('SIGINT')).status).toBe(130);
    expect(place.json('results.json').state).toBe('partial');
    expect(place.read('figure.svg')).toContain('Partial results');
    await expectToFinish(place);
  });

  it('after kill -9', async () => {
    const place = workplace();
    await (await place.underWay()).stop('SIGKILL');
    await expectToFinish(place);
  });

  it('after the disk took only part of a write', async () => {
    const place = workplace();
    const limited = new Process(
      'bash',
      ['-c', 'ulimit -f 64; exec "$@"', 'bash', process.execPath, CLI, ...place.args(LONG)],
      place,
    );
    expect(await limited.finished).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/The disk is full/),
    });
    expect(place.read('progress.jsonl')).not.toMatch(/\n$/);
    await expectToFinish(place);
  });

  it('after a second run on its folder was refused', async () => {
    const place = workplace();
    const first = await place.underWay();
    first.signal('SIGSTOP');
    expect(await place.run(LONG, '--force')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/in use by another run/),
    });
    first.signal('SIGINT');
    await first.stop('SIGCONT');
    await expectToFinish(place);
  });

  it('with more drops', async () => {
    const place = workplace();
    await outputOf(place.run({ ...LONG, drops: 50 }));
    expect((await place.run({ ...LONG, keepDrops: false, drops: 1e7 })).stderr).toMatch(
      /cannot keep that many/,
    );
    await expectToFinish(place);
  });
});

it('bad input, and a folder that cannot be continued, get exit status 2 and change nothing', async () => {
  const { cwd, run, contents, json } = workplace();
  await outputOf(run(SMALL));
  const before = contents();
  for (const [changes, message] of [
    [{ drops: 20 }, /already has more drops.*--out/],
    [{ seed: 2 }, /holds another sweep.*--force/],
    [{ keepDrops: true }, /did not keep its drops/],
    [{ kernel: 'reference' }, /never mixes kernels/],
    [{ apPowerW: -1 }, /^error: --set: apPowerW must be above 0, got -1\n$/],
    [{ dorps: 5 }, /did you mean drops\?\n$/],
    [{ aps: 4 }, /no point of the sweep can run/],
  ]) {
    expect(await run({ ...SMALL, ...changes })).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  }
  expect(contents()).toEqual(before);
  writeFileSync(join(cwd, 'out', 'notes.txt'), 'mine');
  await outputOf(run({ ...SMALL, seed: 2 }, '--force'));
  expect(json('results.json').spec.seed).toBe(2);
  expect(contents()).toContainEqual(['notes.txt', 'mine']);
  expect(await cellfree(['run', '--out', '.'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/holds other files/),
  });
});

it('--dry-run gives the size and a cost, and writes nothing', async () => {
  const { cwd, run } = workplace();
  const estimate = JSON.parse(
    await outputOf(run({ aps: [16, 20, 40], drops: 1e9 }, '--dry-run', '--json')),
  );
  expect(estimate).toMatchObject({ points: 8, skipped: 4, drops: 1e9, total: 8e9 });
  expect(estimate.coreHours).toBeGreaterThan(0);
  expect(existsSync(join(cwd, 'out'))).toBe(false);
});

it('plot draws a folder again in each format, and names what it cannot draw', async () => {
  const { cwd, run, read } = workplace();
  await outputOf(run(SMALL));
  const plot = (...args) => cellfree(['plot', 'out', ...args], { cwd });
  await Promise.all(
    ['svg', 'png', 'pdf'].map((format) => outputOf(plot('--y', 'sumRate', '--format', format))),
  );
  expect(read('figure.svg')).toContain('Sum rate (bit/s/Hz)');
  expect(read('figure.png').slice(1, 4)).toBe('PNG');
  expect(read('figure.pdf')).toMatch(/^%PDF.*\/FontFile2/s);
  expect(read('figure.pdf')).not.toContain('/Subtype /Image');
  expect(await plot('--out', 'x.eps')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/ends in .svg or/),
  });
  const earlier = read('figure.png');
  await outputOf(run({ ...SMALL, drops: 40 }));
  expect(read('figure.png')).not.toBe(earlier);
  expect(await plot('--y', 'rateCdf')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/keepDrops: true/),
  });
});
