import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { WorkerInfo } from '@libs/cluster';
import type { State, Status } from '@libs/sweep';
import { scratchFolder, until } from './basics.js';
import { cellfree, outputOf, type Process, startCellfree } from './processes.js';
import { TestRedis } from './redis.js';

/** A plain client of the REST API, apart from the product's own. */
export class Api {
  constructor(
    readonly url: string,
    private readonly token?: string,
  ) {}

  send(
    path: string,
    body?: object | string,
    method = body === undefined ? 'GET' : 'POST',
    headers: object = {},
  ): Promise<Response> {
    return fetch(this.url + path, {
      method,
      body: typeof body === 'object' ? JSON.stringify(body) : body,
      headers: {
        'content-type': 'application/json',
        ...(this.token && { authorization: `Bearer ${this.token}` }),
        ...headers,
      },
    });
  }

  async text(path: string, body?: object): Promise<string> {
    const response = await this.send(path, body);
    if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
    return response.text();
  }

  async json<Answer = Status>(path: string, body?: object): Promise<Answer> {
    return JSON.parse(await this.text(path, body)) as Answer;
  }

  async submit(sweep: object): Promise<string> {
    return (await this.json('/v1/sweeps', sweep)).id;
  }

  status(id: string): Promise<Status> {
    return this.json(`/v1/sweeps/${id}`);
  }

  act(id: string, action: string, body: object = {}): Promise<Status> {
    return this.json(`/v1/sweeps/${id}/${action}`, body);
  }

  async workers(): Promise<WorkerInfo[]> {
    return (await this.json<{ items: WorkerInfo[] }>('/v1/workers')).items;
  }

  when(
    id: string,
    what: string,
    holds: (status: Status) => unknown,
    limitMs?: number,
  ): Promise<Status> {
    const probe = async (): Promise<Status | undefined> => {
      const status = await this.status(id);
      if (holds(status)) return status;
      // Each request takes some milliseconds from the work that is waited for.
      return sleep(70, undefined);
    };
    return until(what, probe, limitMs);
  }

  reaches(id: string, state: State, limitMs?: number): Promise<Status> {
    return this.when(id, `the state ${state}`, (status) => status.state === state, limitMs);
  }

  /** results.csv, once the sweep is completed. */
  async finalCsv(id: string, limitMs?: number): Promise<string> {
    await this.reaches(id, 'completed', limitMs);
    return this.text(`/v1/sweeps/${id}/results?format=csv`);
  }
}

interface ServerSetting {
  readonly role?: string;
  readonly args?: readonly string[];
  readonly token?: string;
  readonly env?: NodeJS.ProcessEnv;
}

/** Real servers and workers on a real Redis. */
export class Cluster {
  /** `url` is how they reach it, if not directly. */
  constructor(
    readonly redis: TestRedis,
    readonly url = redis.url,
  ) {}

  static async start(password?: string): Promise<Cluster> {
    return new Cluster(await TestRedis.start(password));
  }

  async server({ role = 'serve', args = [], token, env }: ServerSetting = {}): Promise<{
    api: Api;
    server: Process;
  }> {
    const server = startCellfree([role, '--port', 0, ...args], {
      env: { REDIS_URL: this.url, CELLFREE_TOKEN: token, ...env },
    });
    const [, url] = await server.says(/"url":"(.*?)"/);
    return { api: new Api(url, token), server };
  }

  /** One thread and a short lock, unless `args` say otherwise. */
  async worker(...args: (string | number)[]): Promise<Process> {
    const worker = startCellfree([
      'worker',
      '--redis',
      this.url,
      '--threads',
      1,
      '--lock',
      2,
      ...args,
    ]);
    await worker.says(/"msg":"working"/);
    return worker;
  }
}

/** Runs a sweep on local threads, undisturbed. Gives a function that reads its files. */
export async function localRun(sweep: object, threads = 1): Promise<(file?: string) => string> {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'sweep.json'), JSON.stringify(sweep));
  await outputOf(
    cellfree(['run', 'sweep.json', '--out', 'out', '--threads', threads], { cwd: folder }),
  );
  return (file = 'results.csv') => readFileSync(join(folder, 'out', file), 'utf8');
}
