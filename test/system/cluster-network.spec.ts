import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { onCleanUp, scratchFolder, until } from '../support/basics.js';
import { localRun } from '../support/cluster.js';
import { CLI, outputOf, Process, sets, SHORT_TIMEOUTS } from '../support/processes.js';

const SWEEP = { aps: [8, 12], users: 4, realizations: 50, dropsPerJob: 5, kernel: 'wasm' };
const HOSTS = ['a', 'b'].map((name) => `cellfree-${process.pid}-${name}`);
/** Kept for documentation by RFC 5737. They exist only inside the two namespaces. */
const ADDRESSES = ['192.0.2.1', '192.0.2.2'];

const ip = (line) => execFileSync('ip', line.split(' '));
const on = (host, args, env) =>
  new Process('ip', ['netns', 'exec', HOSTS[host], process.execPath, CLI, ...args], { env });

function mayMakeNamespaces() {
  const probe = (verb) => spawnSync('ip', ['netns', verb, HOSTS[0]]).status === 0;
  return probe('add') && probe('delete');
}

function wireHosts() {
  for (const host of HOSTS) {
    ip(`netns add ${host}`);
    onCleanUp(() => ip(`netns delete ${host}`));
  }
  ip(`-n ${HOSTS[0]} link add wire type veth peer name wire netns ${HOSTS[1]}`);
  HOSTS.forEach((host, i) => {
    ip(`-n ${host} address add ${ADDRESSES[i]}/24 dev wire`);
    for (const device of ['lo', 'wire']) ip(`-n ${host} link set ${device} up`);
  });
}

// It needs root, and iproute2.
it.runIf(mayMakeNamespaces())(
  'a worker on another host joins up --host, and works on after its link is cut and mended',
  async () => {
    wireHosts();
    const data = join(scratchFolder(), 'data');
    const up = on(0, ['up', '--host', ADDRESSES[0], '--threads', 1, '--data', data]);
    onCleanUp(() => up.stop());
    await up.says(/Other machines join/);
    const REDIS_URL = readFileSync(join(data, 'redis-url'), 'utf8').trim();
    const worker = on(1, ['worker', '--threads', 1, '--lock', 2], { REDIS_URL, ...SHORT_TIMEOUTS });
    await worker.says(/"msg":"working"/);
    const command = (...args) => outputOf(on(0, args).finished);

    ip(`-n ${HOSTS[0]} link set wire down`);
    const id = (await command('submit', ...sets({ ...SWEEP, drops: 20 }))).trim();
    await worker.says(/is away/);
    ip(`-n ${HOSTS[0]} link set wire up`);
    await worker.says(/works again/);

    const jobsDone = async () =>
      JSON.parse(await command('workers', '--json')).items.find(({ id }) =>
        id.includes(`-${worker.pid}-`),
      ).jobsDone;
    await command('extend', id, '--drops', 300);
    await command('watch', id);
    await until('its share of the jobs', jobsDone);
    expect(await command('results', id, '--format', 'csv')).toBe(
      (await localRun({ ...SWEEP, drops: 300 }, 1))(),
    );
  },
);
