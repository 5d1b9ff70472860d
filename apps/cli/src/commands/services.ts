import { type Command, Option } from 'commander';
import { DEFAULT_PORT, examples, threadsOption, wholeNumber } from '../options.js';
import type { ServerFlags, UpFlags, WorkerFlags } from '../services.js';

const DEFAULT_REDIS_PORT = 6380;
const A_DAY_S = 86_400;

const SERVERS = {
  serve: {
    port: DEFAULT_PORT,
    description: 'Run the coordinator, the aggregator and the dashboard on one port',
  },
  coordinator: {
    port: DEFAULT_PORT,
    description: 'Run the coordinator alone: it takes sweeps and feeds the queue',
  },
  aggregator: {
    port: DEFAULT_PORT + 1,
    description: 'Run the aggregator alone: it merges results and serves the curves',
  },
};

/** Nest and Redis take a second to load, so only these commands do. */
const services = (): Promise<typeof import('../services.js')> => import('../services.js');

const pathsOption = (flags: string, description: string): Option =>
  new Option(flags, description).argParser((path, earlier: string[] = []) => [...earlier, path]);

const allowOption = (): Option =>
  pathsOption(
    '--allow <path>',
    'let this machine run that file of yours, or all that a sweep file names; may repeat',
  );

const schemeOption = (): Option =>
  pathsOption('--scheme <file>', 'the same as --allow, for one file');

function withRedis(command: Command): Command {
  return command.addOption(
    new Option('--redis <url>', 'redis://, rediss:// or unix:// URL')
      .env('REDIS_URL')
      .makeOptionMandatory(),
  );
}

function withPrefix(command: Command): Command {
  return command.addOption(
    new Option('--prefix <name>', 'keeps groups apart on one Redis')
      .env('CELLFREE_PREFIX')
      .default('cellfree'),
  );
}

function withAddress(command: Command, port: number, hostHelp: string): Command {
  return withPrefix(command)
    .option('--port <port>', 'the HTTP port; 0 takes a free one', wholeNumber(0, 65_535), port)
    .option('--host <host>', hostHelp)
    .option('--base-path <path>', 'the path prefix of a proxy that does not strip it');
}

export function addServiceCommands(program: Command): void {
  withAddress(
    program.command('up'),
    DEFAULT_PORT,
    'also let workers on other machines join at this address',
  )
    .description('Run the whole stack on this machine, with a private Redis')
    .option('--data <dir>', 'where Redis keeps its data', '.cellfree')
    .option(
      '--redis-port <port>',
      'the port for other workers, with --host',
      wholeNumber(1, 65_535),
      DEFAULT_REDIS_PORT,
    )
    .addOption(threadsOption())
    .addOption(allowOption())
    .addOption(schemeOption())
    .addHelpText('after', examples('up'))
    .action(async (flags: UpFlags) => (await services()).up(flags));

  for (const [role, { port, description }] of Object.entries(SERVERS)) {
    withAddress(
      withRedis(program.command(role)),
      port,
      'the address to listen on (default: 127.0.0.1); any other needs CELLFREE_TOKEN',
    )
      .description(description)
      .addHelpText('after', examples(`${role} --redis redis://localhost:6379`))
      .action(async (flags: ServerFlags) =>
        (await services()).serve(role as keyof typeof SERVERS, flags),
      );
  }

  withPrefix(withRedis(program.command('worker')))
    .description('Solve jobs from the queue')
    .addOption(threadsOption())
    .addOption(allowOption())
    .addOption(schemeOption())
    .option(
      '--idle-exit <seconds>',
      'leave after this long without a job',
      wholeNumber(1, 365 * A_DAY_S),
    )
    .option(
      '--drain <seconds>',
      'after SIGTERM, abort jobs that take longer than this (default: 20)',
      wholeNumber(0, A_DAY_S),
    )
    .option(
      '--lock <seconds>',
      "hand a silent worker's jobs on after this long (default: 20)",
      wholeNumber(1, A_DAY_S),
    )
    .addHelpText('after', examples('worker --redis redis://localhost:6379 --threads 8'))
    .action(async (flags: WorkerFlags) => (await services()).work(flags));
}
