// What a university's machines do to a run.
import { spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { packagePath } from '@libs/cellfree';
import { onCleanUp, scratchFolder, until } from '../support/basics.js';
import { Api, Cluster } from '../support/cluster.js';
import {
  cellfree,
  CLI,
  outputOf,
  Process,
  sets,
  SHORT_TIMEOUTS,
  startCellfree,
} from '../support/processes.js';

const SMALL = { aps: [8, 12], users: 4, drops: 20, realizations: 50, kernel: 'wasm' };
const isLinux = process.platform === 'linux';
const works = (...command) => spawnSync(command[0], command.slice(1)).status === 0;
const read = (...path) => readFileSync(join(...path), 'utf8');
const run = (out) => ['run', ...sets(SMALL), '--threads', 1, '--out', out];

/** The command, started by a line of shell that ends in `exec "$@"` or the like. */
const inShell = (line, args, setting) =>
  new Process('bash', ['-c', line, 'bash', process.execPath, CLI, ...args], setting);

function isRunning(pid) {
  const state = spawnSync('ps', ['-o', 'stat=', '-p', pid], { encoding: 'utf8' }).stdout.trim();
  return state !== '' && !state.startsWith('Z');
}

const upArgs = (data) => ['up', '--port', 0, '--threads', 1, '--data', data];

async function whenUp(up, data) {
  onCleanUp(() => up.stop());
  const [, url] = await up.says(/up at (\S+),/);
  const redis = [...read(data, 'redis.log').matchAll(/^(\d+):M /gm)].at(-1)[1];
  const socketFolder = dirname(JSON.parse(read(data, 'login.json')).path);
  return { up, api: new Api(url), redis, socketFolder };
}

describe.concurrent('the data folder of up', () => {
  it('gets one Redis, whether the socket is cleaned away while it runs or after a kill', async () => {
    const data = join(scratchFolder(), 'data');
    const TMPDIR = join(scratchFolder(), 'long'.repeat(30));
    mkdirSync(TMPDIR);
    const start = () => whenUp(startCellfree(upArgs(data), { env: { TMPDIR } }), data);
    const first = await start();
    rmSync(first.socketFolder, { recursive: true });
    await until('the socket again', () => existsSync(join(first.socketFolder, 'socket')));
    const id = await until('a submit', () => first.api.submit(SMALL));
    const csv = await first.api.finalCsv(id);

    // Stopped, Redis outlives `up` and whatever would end it.
    const { redis } = await whenUp(first.up, data);
    process.kill(Number(redis), 'SIGSTOP');
    onCleanUp(() => isRunning(redis) && process.kill(Number(redis), 'SIGKILL'));
    await first.up.stop('SIGKILL');
    rmSync(first.socketFolder, { recursive: true });
    const second = await start();
    expect(isRunning(redis)).toBe(false);
    expect(await second.api.finalCsv(id)).toBe(csv);

    await second.up.stop('SIGKILL');
    await until('its Redis to end with it', () => !isRunning(second.redis));
    rmSync(second.socketFolder, { recursive: true });
  });

  const elsewhere = [
    'unshare',
    '--user',
    '--map-root-user',
    '--pid',
    '--fork',
    '--kill-child',
    '--mount-proc',
    '--uts',
  ];
  it.runIf(works(...elsewhere, 'true'))(
    'is refused to another host while a Redis runs in it',
    async () => {
      const data = join(scratchFolder(), 'data');
      const { up, redis, socketFolder } = await whenUp(startCellfree(upArgs(data)), data);
      process.kill(Number(redis), 'SIGSTOP');
      onCleanUp(() => process.kill(Number(redis), 'SIGKILL'));
      await up.stop('SIGKILL');
      for (const path of [socketFolder, join(data, '.lock')]) rmSync(path, { recursive: true });
      const other = inShell(`exec ${elsewhere.join(' ')} "$@"`, upArgs(data));
      await other.says(/error|up at/);
      expect(other.stderr).toMatch(/in use by a Redis that still runs on \S+; stop/);
      expect((await other.finished).status).toBe(2);
    },
  );
});

describe.concurrent("another host's lock on a folder", () => {
  function locked(skewMs) {
    const out = scratchFolder();
    writeFileSync(join(out, '.lock'), '4242 elsewhere');
    const touch = () => utimesSync(join(out, '.lock'), new Date(), new Date(Date.now() + skewMs));
    touch();
    return { out, touch };
  }

  it('holds while it changes, though its clock is an hour behind', async () => {
    const { out, touch } = locked(-3_600_000);
    const heartbeat = setInterval(touch, 500);
    const finished = await cellfree(run(out)).finally(() => clearInterval(heartbeat));
    expect(finished).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(
        /waiting up to 30 s.*in use by another run \(process 4242 on elsewhere\)/s,
      ),
    });
  });

  it('is taken over when it does not change, though its clock is an hour ahead', async () => {
    expect(await cellfree(run(locked(3_600_000).out), { env: SHORT_TIMEOUTS })).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/waiting up to 6 s/),
    });
  });
});

it.concurrent(
  'each new folder and each renamed file is followed by a sync of its folder',
  async () => {
    const cwd = realpathSync(scratchFolder());
    const spy = packagePath('test', 'support', 'file-calls.js');
    const { stderr } = await new Process(process.execPath, ['--import', spy, CLI, ...run('a/b')], {
      cwd,
    }).finished;
    const calls = stderr.split('\n');
    expect(calls).toEqual(
      expect.arrayContaining([
        `sync ${cwd}`,
        `sync ${cwd}/a`,
        `rename ${cwd}/a/b/progress.jsonl`,
        `rename ${cwd}/a/b/results.csv`,
      ]),
    );
    calls.forEach((call, i) => {
      if (call.startsWith('rename')) expect(calls[i + 1], call).toBe(`sync ${cwd}/a/b`);
    });
  },
);

it.concurrent('the copy of a scheme is synced before it gets its name', async () => {
  const cwd = realpathSync(scratchFolder());
  writeFileSync(join(cwd, 'mine.mjs'), 'export const allocate = () => null;');
  const spy = packagePath('test', 'support', 'file-calls.js');
  const args = ['--import', spy, CLI, ...run('out'), '--set', 'scheme=./mine.mjs'];
  const { stderr } = await new Process(process.execPath, args, { cwd }).finished;
  expect(stderr).toMatch(/^sync .*\/schemes\/[^/]+\.draft\nrename .*\/schemes\/\w+$/m);
});

describe.concurrent('a logout', () => {
  it.runIf(isLinux && works('script', '--version'))(
    'that closes the terminal does not end a run',
    async () => {
      const cwd = scratchFolder();
      const command = [process.execPath, CLI, ...run('out')].map((word) => `'${word}'`).join(' ');
      // Only the shell that waits for the status ignores the hangup: Node puts that back.
      const line = `trap '' HUP; ${command} & echo $! > pid; wait $!; echo $? > status`;
      const terminal = new Process('script', ['-qc', line, '/dev/null'], {
        cwd,
        env: { SHELL: '/bin/sh' },
      });
      await until('the run to start', () => existsSync(join(cwd, 'out')));
      await terminal.stop('SIGKILL');
      process.kill(Number(read(cwd, 'pid')), 'SIGHUP');
      expect(await until('its status', () => read(cwd, 'status'))).toBe('0\n');
      expect(JSON.parse(read(cwd, 'out', 'results.json')).state).toBe('completed');
    },
  );

  it('does not end a server or a worker, nor does the end of the pipe that they log to', async () => {
    const cluster = await Cluster.start();
    const [{ api, server }, worker] = await Promise.all([cluster.server(), cluster.worker()]);
    for (const service of [server, worker]) {
      service.closePipes();
      service.signal('SIGHUP');
    }
    await api.reaches(await api.submit(SMALL), 'completed', 30_000);
    for (const service of [server, worker]) expect((await service.stop()).status).toBe(0);
  });
});

it.concurrent.runIf(isLinux)(
  'under too low a ulimit -v a run names a value, with which it works',
  async () => {
    const cwd = scratchFolder();
    const under = (limit) => inShell(`ulimit -v ${limit}; exec "$@"`, run('out'), { cwd }).finished;
    const refused = await under(1_200_000);
    expect(refused).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/"ulimit -v" is 1200000/),
    });
    await outputOf(under(/needs "ulimit -v (\d+)"/.exec(refused.stderr)[1]));
  },
);

it.concurrent(
  'the Slurm script drains its worker before the time limit, and queues itself again',
  async () => {
    const cluster = await Cluster.start();
    const bin = scratchFolder();
    const tool = (name, line) =>
      writeFileSync(join(bin, name), `#!/bin/sh\n${line}\n`, { mode: 0o755 });
    tool('cellfree', `exec '${process.execPath}' '${CLI}' "$@"`);
    tool('scontrol', 'echo "scontrol $*"');
    writeFileSync(join(bin, 'url'), cluster.url);
    const script = packagePath('infra', 'slurm', 'workers.sbatch');
    const start = (...args) =>
      new Process('bash', [script, join(bin, 'url'), '--threads', 1, ...args], {
        env: {
          PATH: `${bin}:${process.env.PATH}`,
          SLURM_JOB_ID: '7',
          SLURM_ARRAY_JOB_ID: '5',
          SLURM_ARRAY_TASK_ID: '2',
        },
      });
    const [timed, idle] = [start(), start('--idle-exit', 1)];
    await timed.says(/"msg":"working"/);
    const [, signal] = /^#SBATCH --signal=B:(\w+)@/m.exec(read(script));
    expect(await timed.stop(`SIG${signal}`)).toMatchObject({
      stdout: 'scontrol requeue 5_2\n',
      stderr: expect.stringMatching(/"msg":"draining"/),
    });
    expect(await idle.finished).toMatchObject({ status: 0, stdout: '' });
  },
);

it.concurrent(
  'the probes of Kubernetes fail on a frozen server, and pass without Redis',
  async () => {
    const cluster = await Cluster.start();
    const { api, server } = await cluster.server({ token: 'secret' });
    const manifest = read(packagePath('infra', 'kubernetes', 'server.yaml'));
    const paths = [...manifest.matchAll(/(?:liveness|readiness)Probe:\s+httpGet: { path: (\S+),/g)];
    expect(paths).toHaveLength(2);
    await cluster.redis.kill();
    for (const [, path] of paths) expect((await fetch(api.url + path)).status).toBe(200);
    server.signal('SIGSTOP');
    for (const [, path] of paths)
      await expect(fetch(api.url + path, { signal: AbortSignal.timeout(500) })).rejects.toThrow();
  },
);
