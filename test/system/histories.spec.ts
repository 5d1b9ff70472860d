// However a sweep came by its points, it must have the bytes of a fresh run.
import { readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { mergeFolders, runInFolder } from '@libs/local';
import { toEntries, planSweep, resolveSpec } from '@libs/sweep';
import { scratchFolder, seededRandom } from '../support/basics.js';
import { Cluster } from '../support/cluster.js';
import { cellfree, outputOf, SHORT_TIMEOUTS } from '../support/processes.js';

const FILES = ['results.csv', 'drops.csv'];
/** More of them: HISTORIES=200 npx vitest run test/system/histories.spec.ts */
const HISTORIES = Number(process.env.HISTORIES ?? 5);

function drawSweep(random, mayBePrecise = true) {
  const pick = (values) => values[Math.floor(random() * values.length)];
  const some = (always, ...values) =>
    [always, ...values.filter(() => random() < 0.5)]
      .map((value) => [random(), value])
      .sort(([a], [b]) => a - b)
      .map(([, value]) => value);
  return {
    ...{
      aps: some(5, 2, 7),
      users: 2,
      apPowerW: some(0.2, 1),
      qos: some(1, 9),
      userPowerW: some(0.1, 0.3),
    },
    ...{
      realizations: 16,
      pathLossDbAt1Km: 120,
      kernel: 'wasm',
      keepDrops: true,
      dropsPerJob: pick([3, 11, 50]),
    },
    rateCdf: random() < 0.7,
    ...pick([
      { drops: 7 },
      { drops: 40 },
      { drops: 40 },
      ...(mayBePrecise ? [0.05, 0.08] : []).map((precision) => ({ precision, drops: 80 })),
    ]),
  };
}

async function run(folder, sweep, more = {}) {
  const { spec } = resolveSpec({ entries: toEntries(sweep) });
  const request = { spec, plan: planSweep(spec), shard: more.shard };
  await runInFolder(folder, request, { threads: 1, others: more.others });
  return folder;
}

const bytesIn = (folder) => FILES.map((file) => readFileSync(join(folder, file), 'utf8'));
const freshBytes = async (sweep) => bytesIn(await run(scratchFolder(), sweep));
const found = (folder) =>
  JSON.parse(readFileSync(join(folder, 'provenance.json'), 'utf8')).dropsFound;

/** Leaves the journal as a kill at some moment of its run would have: cut at any byte. */
function kill(folder, random) {
  const path = join(folder, 'progress.jsonl');
  const header = readFileSync(path).indexOf('\n') + 1;
  truncateSync(path, header + Math.floor(random() * (statSync(path).size - header)));
}

it('in folders: grown, narrowed, reordered, killed, sharded and merged', async () => {
  let dropsFound = 0;
  for (let seed = 1; seed <= HISTORIES; seed++) {
    const random = seededRandom(seed);
    const [out, other] = [scratchFolder(), await run(scratchFolder(), drawSweep(random))];
    const sharded = drawSweep(random, false);
    const shards = [];
    for (const index of [1, 2]) {
      shards.push(await run(scratchFolder(), sharded, { shard: { index, of: 2 } }));
      if (random() < 0.5) continue;
      kill(shards.at(-1), random);
      await run(shards.at(-1), sharded, { shard: { index, of: 2 } });
    }
    await mergeFolders([shards[1], ...shards], out, {});
    expect(bytesIn(out), `seed ${seed}, merged`).toEqual(await freshBytes(sharded));

    let last = sharded;
    for (let step = 0; step < 2; step++) {
      if (random() < 0.5) kill(out, random);
      const sweep = drawSweep(random);
      // The very same grid would be a continuation, which keeps drops beyond a new goal.
      if (
        ['aps', 'apPowerW', 'qos', 'userPowerW'].every((key) => `${sweep[key]}` === `${last[key]}`)
      )
        continue;
      await run(out, (last = sweep), { others: [other] });
      dropsFound += found(out);
      expect(bytesIn(out), `seed ${seed}, step ${step}`).toEqual(await freshBytes(sweep));
    }
  }
  expect(dropsFound).toBeGreaterThan(0);
}, 3_600_000);

it('on a server: from other sweeps and from folders, with kills and deletions', async () => {
  const random = seededRandom(11);
  const cluster = await Cluster.start();
  const start = () => Promise.all([cluster.server({ env: SHORT_TIMEOUTS }), cluster.worker()]);
  let [{ api, server }, worker] = await start();
  let [dropsFound, before] = [0, undefined];
  for (let step = 0; step < HISTORIES; step++) {
    const sweep = drawSweep(random);
    const fresh = await freshBytes(sweep);
    if (step % 3 === 2) {
      const [out, file] = [await run(scratchFolder(), sweep), join(scratchFolder(), 'sweep.json')];
      kill(out, random);
      writeFileSync(file, JSON.stringify(sweep));
      await outputOf(cellfree(['run', file, '--out', out, '--server', api.url]));
      expect(bytesIn(out), `step ${step}`).toEqual(fresh);
      continue;
    }
    const id = await api.submit(sweep);
    if (before && random() < 0.4) await api.send(`/v1/sweeps/${before}`, undefined, 'DELETE');
    if (step % 4 === 1) {
      await Promise.all([server.stop('SIGKILL'), worker.stop('SIGKILL')]);
      [{ api, server }, worker] = await start();
    }
    const bytes = [await api.finalCsv(id), await api.text(`/v1/sweeps/${id}/drops`)];
    expect(bytes, `step ${step}`).toEqual(fresh);
    dropsFound += (await api.status((before = id))).dropsFound;
  }
  expect(dropsFound).toBeGreaterThan(0);
}, 3_600_000);
