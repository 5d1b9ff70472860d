import { readFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { setFlagsFromString } from 'node:v8';
import {
  type DynamicModule,
  Logger,
  type LoggerService,
  Module,
  StandardSchemaValidationPipe,
  type Type,
} from '@nestjs/common';
import { ModuleRef, NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import type { FastifyInstance } from 'fastify';
import { packagePath } from '@libs/cellfree';
import { ClusterModule, type ClusterOptions, Connection } from '@libs/cluster';
import { InputError, LIMITS, show } from '@libs/common';
import { checkAccess, isLoopback } from './access.js';
import { serveDocs } from './openapi.js';
import { OperationsController } from './operations.controller.js';
import { ProblemFilter } from './problem.filter.js';
import { checkedBasePath, redirectPages, stripBasePath } from './proxy.js';
import { setSecurityHeaders } from './security-headers.js';
import { WorkerThreads } from './threads/worker-threads.js';

export interface ServerOptions extends ClusterOptions {
  readonly host: string;
  readonly port: number;
  /** The prefix of a proxy that passes it on. */
  readonly basePath?: string;
  readonly token?: string;
  readonly logger: LoggerService;
  readonly modules: readonly (Type | DynamicModule)[];
  readonly dashboard: boolean;
}

export interface Server {
  readonly url: string;
  /** Finishes the requests that it has, and stops. */
  close(): Promise<void>;
}

const DASHBOARD_FILES = [
  ['/', 'index.html', 'text/html'],
  ['/app.js', 'app.js', 'text/javascript'],
  ['/app.css', 'app.css', 'text/css'],
  ['/icon.svg', 'icon.svg', 'image/svg+xml'],
];
const DRAIN_MS = 10_000;
/** Room for any name of a sweep, percent-encoded. */
const LONGEST_PARAMETER = 4096;

@Module({ controllers: [OperationsController] })
class ServerModule {}

export async function startServer(options: ServerOptions): Promise<Server> {
  const { host, port, token, logger } = options;
  if (!token && !isLoopback(host)) {
    throw new InputError(
      `--host ${show(host)} would open the server to other machines; set CELLFREE_TOKEN first, or leave out --host`,
    );
  }
  const basePath = checkedBasePath(options.basePath);
  // By default V8 lets garbage grow to three times the live heap, which looks like a leak for hours.
  setFlagsFromString('--heap-growing-percent=30');
  Logger.overrideLogger(logger);
  const connection = await Connection.open(options, 'server');
  const adapter = new FastifyAdapter({
    bodyLimit: LIMITS.inputBytes,
    rewriteUrl: stripBasePath(basePath),
    routerOptions: { maxParamLength: LONGEST_PARAMETER },
  });
  const cluster = { redis: options.redis, prefix: options.prefix };
  const root = {
    module: ServerModule,
    global: true,
    imports: [ClusterModule.on(connection), ...options.modules],
    providers: [
      {
        provide: WorkerThreads,
        inject: [ModuleRef],
        useFactory: (modules: ModuleRef) => new WorkerThreads(cluster, connection, modules),
      },
    ],
    exports: [WorkerThreads],
  };
  const app = await NestFactory.create<NestFastifyApplication>(root, adapter, {
    logger,
    bodyParser: false,
    abortOnError: false,
  });
  configure(app, adapter.getInstance<FastifyInstance>(), { ...options, basePath });

  const close = async (): Promise<void> => {
    const cutOff = setTimeout(() => app.getHttpServer().closeAllConnections(), DRAIN_MS);
    const threads = app.get(WorkerThreads);
    await app.close();
    clearTimeout(cutOff);
    connection.close();
    await threads.close();
  };
  try {
    await app.listen(port, host);
  } catch (error) {
    await close();
    throw new Error(
      `cannot listen on ${host}:${port} (${(error as NodeJS.ErrnoException).code}); choose another --port or --host`,
      { cause: error },
    );
  }
  const url = `http://${host.replace(/.*:.*/, '[$&]')}:${(app.getHttpServer().address() as AddressInfo).port}`;
  new Logger('http').log({ msg: 'listening', url });
  return { url, close };
}

function configure(
  app: NestFastifyApplication,
  fastify: FastifyInstance,
  { token, dashboard, basePath = '' }: ServerOptions,
): void {
  fastify
    .addHook('onRequest', setSecurityHeaders)
    .addHook('onRequest', checkAccess(token))
    .addHook('onRequest', redirectPages(basePath));
  fastify.addHook(
    'onResponse',
    ({ method, routeOptions }, { statusCode, elapsedTime }, proceed) => {
      new Logger('http').debug({
        msg: 'request',
        method,
        route: routeOptions.url,
        status: statusCode,
        ms: Math.round(elapsedTime),
      });
      proceed();
    },
  );
  fastify.removeAllContentTypeParsers();
  fastify.addContentTypeParser('*', { parseAs: 'buffer' }, (_, body, done) => done(null, body));
  for (const [route, file, type] of dashboard ? DASHBOARD_FILES : []) {
    const content = readFileSync(packagePath('dist', 'dashboard', file));
    fastify.get(route, (_, reply) => reply.type(`${type}; charset=utf-8`).send(content));
  }

  app.useGlobalFilters(new ProblemFilter(app.get(Connection)));
  app.useGlobalPipes(
    new StandardSchemaValidationPipe({
      exceptionFactory: (issues) =>
        new InputError(
          issues.map(({ path, message }) => {
            const field = path?.filter((part) => typeof part === 'string').join('.') || undefined;
            return { field, message: field ? `${field} ${message}` : message };
          }),
        ),
    }),
  );
  serveDocs(app);
}
