import { createParamDecorator, type ExecutionContext, HttpException } from '@nestjs/common';
import type { ModuleRef } from '@nestjs/core';
import type { FastifyReply } from 'fastify';
import { Piscina } from 'piscina';
import { type ClusterOptions, type Connection, RedisFault } from '@libs/cluster';
import { InputError } from '@libs/common';
import type { Provide, ThreadReply, ThreadRequest, ThreadTask } from './task.js';

/** One long task leaves room for others. Each thread may hold the largest sweep in its memory. */
const MOST_THREADS = 3;
const IDLE_MS = 300_000;
/** What proxies log for a request whose client has left. */
const CLIENT_LEFT = 499;

/** Below these, work takes some tens of milliseconds, which is less than the start of a thread. */
export const isLargeBody = (body: Uint8Array): boolean => body.length > 32_000;
export const isLargeSweep = (points: number): boolean => points > 500;

/** Runs a request's heavy work off the event loop, which must go on feeding, merging and answering. */
export class WorkerThreads {
  private readonly pool = new Piscina<ThreadRequest, ThreadReply>({
    filename: new URL('./thread.js', import.meta.url).href,
    minThreads: 0,
    maxThreads: MOST_THREADS,
    idleTimeout: IDLE_MS,
    // An idle thread must go on hearing its connection to Redis.
    atomics: 'disabled',
    execArgv: [],
    // The default of 512 MB would count against `ulimit -v`.
    resourceLimits: { codeRangeSizeMb: 64 },
    recordTiming: false,
  });

  constructor(
    private readonly cluster: ClusterOptions,
    private readonly connection: Connection,
    private readonly modules: ModuleRef,
  ) {
    // A thread that dies also rejects its task.
    this.pool.on('error', () => undefined);
  }

  /** Runs `task`, which `file` exports. An abort ends the thread. A Buffer arrives as a Uint8Array. */
  async run<Input, Output>(
    file: URL,
    task: ThreadTask<Input, Output>,
    input: Input,
    signal?: AbortSignal,
  ): Promise<Output> {
    const { generation } = this.connection;
    const request = { cluster: this.cluster, generation, file: file.href, name: task.name, input };
    const reply = await this.pool.run(request, { signal }).catch((error: unknown) => {
      throw signal?.aborted ? new HttpException('the client left', CLIENT_LEFT) : error;
    });
    if ('problems' in reply) throw new InputError(reply.problems);
    if ('fault' in reply) throw new RedisFault(reply.fault, reply.particulars);
    if ('status' in reply) throw new HttpException(reply.detail, reply.status);
    return reply.output as Output;
  }

  /** Runs `task` on a thread if it is heavy, and else here. */
  async runIf<Input, Output>(
    isHeavy: boolean,
    file: URL,
    task: ThreadTask<Input, Output>,
    input: Input,
    signal?: AbortSignal,
  ): Promise<Output> {
    const provide: Provide = (type) => Promise.resolve(this.modules.get(type, { strict: false }));
    return isHeavy ? this.run(file, task, input, signal) : task(input, provide);
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}

/** A signal that aborts when the client leaves before it has its answer. */
export const ClientLeft = createParamDecorator(
  (_: unknown, context: ExecutionContext): AbortSignal => {
    const { raw } = context.switchToHttp().getResponse<FastifyReply>();
    const left = new AbortController();
    raw.once('close', () => raw.writableFinished || left.abort());
    return left.signal;
  },
);
