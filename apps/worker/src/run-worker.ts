import { Logger, type LoggerService } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { type ClusterOptions, Connection } from '@libs/cluster';
import { limitAdvice, ThreadPool } from '@libs/local';
import { WorkerModule } from './worker.module.js';
import { type WorkerOptions, WorkerService } from './worker.service.js';

/** Runs a worker until `stop`, or until it has been idle for long enough. */
export async function runWorker(
  options: WorkerOptions & ClusterOptions,
  logger: LoggerService,
  stop: AbortSignal,
): Promise<void> {
  Logger.overrideLogger(logger);
  const pool = new ThreadPool(options.threads);
  if (pool.threads < options.threads)
    new Logger('worker').warn(`only ${pool.threads} threads fit: ${limitAdvice(options.threads)}`);
  let connection: Connection | undefined;
  try {
    connection = await Connection.open(options, 'worker');
    const app = await NestFactory.createApplicationContext(
      WorkerModule.on(connection, pool, { ...options, threads: pool.threads }),
      { logger, abortOnError: false },
    );
    // It drains by itself, with a time limit. Closing the application would wait for Redis without one.
    await app.get(WorkerService).work(stop);
  } finally {
    connection?.close();
    await pool.close();
  }
}
