import { Logger, type LoggerService } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { type ClusterOptions, Connection } from '@libs/cluster';
import { ThreadPool } from '@libs/local';
import { WorkerModule } from './worker.module.js';
import { type WorkerOptions, WorkerService } from './worker.service.js';

/** Runs a worker until `stop`, or until it has been idle for long enough. */
export async function runWorker(
  options: WorkerOptions & ClusterOptions,
  logger: LoggerService,
  stop: AbortSignal,
): Promise<void> {
  Logger.overrideLogger(logger);
  const connection = await Connection.open(options, 'worker');
  const pool = new ThreadPool(options.threads);
  try {
    const app = await NestFactory.createApplicationContext(
      WorkerModule.on(connection, pool, options),
      { logger, abortOnError: false },
    );
    // It drains by itself, with a time limit. Closing the application would wait for Redis without one.
    await app.get(WorkerService).work(stop);
  } finally {
    connection.close();
    await pool.close();
  }
}
