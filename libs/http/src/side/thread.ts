// What a side thread runs. Nest and Redis are loaded only for a task that asks for a provider.
import type { HttpException, INestApplicationContext } from '@nestjs/common';
import type { ClusterOptions } from '@libs/cluster';
import { InputError } from '@libs/sweep';
import type { Provide, SideReply, SideRequest, SideTask } from './task.js';

let context: Promise<INestApplicationContext> | undefined;

async function connect(cluster: ClusterOptions): Promise<INestApplicationContext> {
  const [{ Logger }, { NestFactory }, { ClusterModule, Connection }] = await Promise.all([
    import('@nestjs/common'),
    import('@nestjs/core'),
    import('@libs/cluster'),
  ]);
  // The server's own connection logs what happens to Redis.
  Logger.overrideLogger(false);
  const module = ClusterModule.on(await Connection.open(cluster, 'server'));
  return NestFactory.createApplicationContext(module, { logger: false, abortOnError: false });
}

export default async function perform(request: SideRequest): Promise<SideReply> {
  const provide: Provide = async (type) => {
    context ??= connect(request.cluster).catch((error: unknown) => {
      context = undefined;
      throw error;
    });
    return (await context).get(type);
  };
  const tasks = (await import(request.file)) as Record<string, SideTask<unknown, unknown>>;
  try {
    return { output: await tasks[request.name](request.input, provide) };
  } catch (error) {
    if (error instanceof InputError) return { problems: error.problems };
    const status = (error as Partial<HttpException>).getStatus?.();
    if (status === undefined) throw error;
    return { status, detail: (error as Error).message };
  }
}
