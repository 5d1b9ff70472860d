// What a worker thread runs. Nest and Redis are loaded only for a task that asks for a provider.
import type { HttpException, INestApplicationContext } from '@nestjs/common';
import type { Connection } from '@libs/cluster';
import { InputError } from '@libs/common';
import type { Provide, ThreadReply, ThreadRequest, ThreadTask } from './task.js';

let link: { connection: Connection; app: INestApplicationContext; generation: number } | undefined;

/** A connection that only reads would never notice a failover, so it follows the server's. */
async function connect({ cluster, generation }: ThreadRequest): Promise<INestApplicationContext> {
  if (link?.generation === generation) return link.app;
  link?.connection.close();
  link = undefined;
  const [{ Logger }, { NestFactory }, { ClusterModule, Connection }] = await Promise.all([
    import('@nestjs/common'),
    import('@nestjs/core'),
    import('@libs/cluster'),
  ]);
  // The server's own connection logs what happens to Redis.
  Logger.overrideLogger(false);
  const connection = await Connection.open(cluster, 'server');
  const app = await NestFactory.createApplicationContext(ClusterModule.on(connection), {
    logger: false,
    abortOnError: false,
  });
  link = { connection, app, generation };
  return app;
}

export default async function perform(request: ThreadRequest): Promise<ThreadReply> {
  let app: Promise<INestApplicationContext> | undefined;
  const provide: Provide = async (type) => (await (app ??= connect(request))).get(type);
  const tasks = (await import(request.file)) as Record<string, ThreadTask<unknown, unknown>>;
  try {
    return { output: await tasks[request.name](request.input, provide) };
  } catch (error) {
    if (error instanceof InputError) return { problems: error.problems };
    const status = (error as Partial<HttpException>).getStatus?.();
    if (status !== undefined) return { status, detail: (error as Error).message };
    const fault = link?.connection.explain(error);
    if (!fault) throw error;
    return { fault: fault.kind, particulars: fault.particulars };
  }
}
