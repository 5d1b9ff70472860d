import { type Command, Option } from 'commander';
import type { WorkerInfo } from '@libs/cluster';
import { counted, InputError } from '@libs/common';
import { ResultFolder } from '@libs/local';
import {
  isOver,
  planSweep,
  readSweepFile,
  type Results,
  type Status,
  upgradedSpec,
} from '@libs/sweep';
import { prepare } from '../execute.js';
import { Interrupted, stopSignal } from '../interruption.js';
import {
  DEFAULT_PORT,
  examples,
  forceOption,
  freshOption,
  readSweep,
  serverOption,
  setOption,
  wholeNumber,
} from '../options.js';
import { Client } from '../remote/client.js';
import { follow, longJobs, listNotices, shownProgress } from '../remote/follow.js';
import { download, sayFound } from '../remote/run-on-server.js';
import { endWithTerminal } from '../terminal/hangup.js';
import { formatDuration, formatTable, print, printJson, say, warn } from '../terminal/output.js';
import { describeProgress, withProgress } from '../terminal/progress.js';
import { resultsTable } from '../terminal/results-table.js';

interface Flags {
  readonly server: string;
  readonly json?: boolean;
}

const AN_ID = '3f9c2a71b0de';
const ID_HELP = '\nIn place of the id, give its first characters or the name of the sweep.\n';
const CONTROLS = {
  pause: 'Start no more jobs of a sweep; running ones finish',
  resume: 'Go on with a paused sweep',
  cancel: 'Stop a sweep at once, and keep its results so far',
  retry: 'Go on with a failed or cancelled sweep',
};

export function addControlCommands(program: Command): void {
  const add = (usage: string, description: string, example: string): Command =>
    program
      .command(usage)
      .description(description)
      .addOption(
        serverOption('the server; a token is read from CELLFREE_TOKEN').default(
          `http://127.0.0.1:${DEFAULT_PORT}`,
        ),
      )
      .option('--json', 'print JSON')
      .addHelpText('after', (usage.includes('<id>') ? ID_HELP : '') + examples(example));

  add(
    'submit [spec]',
    'Start a sweep and print its id',
    'submit examples/ee-vs-aps.yaml --set drops=2000',
  )
    .addOption(setOption())
    .option('--idempotency-key <key>', 'the same key and sweep start only one sweep')
    .addOption(freshOption())
    .action(submit);
  add('list', 'List sweeps, the newest first', 'list --limit 10')
    .option('--limit <n>', 'how many to show', wholeNumber(1, 500), 50)
    .option('--offset <n>', 'how many to skip', wholeNumber(0, 1e9), 0)
    .action(list);
  add('status <id>', 'Show the state, progress and errors of a sweep', `status ${AN_ID}`).action(
    async (id: string, flags: Flags) =>
      showStatus(await new Client(flags.server).json(Client.sweepPath(id)), flags),
  );
  add('watch <id>', 'Follow a sweep until it is over', `watch ${AN_ID}`).action(watch);
  add(
    'results <id>',
    'Print the results so far, or save them as a folder',
    `results ${AN_ID} --format csv > results.csv`,
  )
    .addOption(
      new Option('--format <format>', 'in place of the table').choices(['json', 'csv', 'mat']),
    )
    .option('--out <dir>', 'write a result folder, which "run" can continue')
    .addOption(forceOption())
    .action(results);
  for (const [control, description] of Object.entries(CONTROLS)) {
    add(`${control} <id>`, description, `${control} ${AN_ID}`).action(
      async (id: string, flags: Flags) =>
        showStatus(await new Client(flags.server).act(id, control), flags),
    );
  }
  add('extend <id>', 'Give a sweep more drops or a finer precision', `extend ${AN_ID} --drops 1000`)
    .option('--drops <n>', 'the new number of drops for each point')
    .option('--precision <share>', 'the new precision, such as 0.005 or 0.5%')
    .addOption(setOption().hideHelp())
    .action(extend);
  add('delete <id>', 'Stop a sweep and remove it with its results', `delete ${AN_ID}`).action(
    async (sweep: string, { server, json }: Flags) => {
      const client = new Client(server);
      const { id } = await client.json(Client.sweepPath(sweep));
      await client.call(Client.sweepPath(id), { method: 'DELETE' });
      if (json) printJson({ id, deleted: true });
      else say(`deleted ${id}`);
    },
  );
  add('workers', 'List the connected workers', 'workers').action(workers);
}

function showStatus(status: Status, { json }: Flags): void {
  if (json) return printJson(status);
  print(
    `${status.id}  ${status.name}\n${status.state}: ${describeProgress(shownProgress(status))}`,
  );
  const long = longJobs(status);
  if (long)
    print(`${counted(long.jobs, 'job')} running, the oldest for ${formatDuration(long.seconds)}`);
  listNotices(status).forEach((notice) => print(notice));
}

async function submit(
  file: string | undefined,
  flags: Flags & { set?: string[]; idempotencyKey?: string; fresh?: boolean },
): Promise<void> {
  const { spec } = prepare(readSweep(file, flags.set));
  const status = await new Client(flags.server).submit(spec, {
    idempotencyKey: flags.idempotencyKey && encodeURI(flags.idempotencyKey),
    fresh: flags.fresh,
  });
  sayFound(status);
  status.warnings.filter((warning) => warning.startsWith('no worker')).forEach(warn);
  if (flags.json) printJson(status);
  else print(status.id);
}

async function list({
  server,
  json,
  limit,
  offset,
}: Flags & { limit: number; offset: number }): Promise<void> {
  const page = await new Client(server).json<{ items: Status[]; total: number }>(
    `/v1/sweeps?limit=${limit}&offset=${offset}`,
  );
  if (json) return printJson(page);
  if (page.total === 0) return say('no sweeps yet; start one with "cellfree submit"');
  print(
    formatTable(
      ['id', 'name', 'state', 'progress'],
      page.items.map((status) => [
        status.id,
        status.name,
        status.state,
        describeProgress(shownProgress(status)),
      ]),
    ),
  );
  if (offset + limit < page.total)
    say(`${page.total} sweeps in all; --offset ${offset + limit} shows the next`);
}

async function watch(id: string, flags: Flags): Promise<void> {
  endWithTerminal();
  const client = new Client(flags.server);
  const first = await client.json(Client.sweepPath(id));
  const last = flags.json
    ? await follow(client, first, stopSignal(), (status) => print(JSON.stringify(status)))
    : await withProgress(first.name, (show) =>
        follow(client, first, stopSignal(), (status) => show(shownProgress(status))),
      );
  if (!flags.json) print(`${last.state}: ${describeProgress(last.progress)}`);
  if (!isOver(last.state)) throw new Interrupted('stopped watching; the sweep goes on');
  if (last.state !== 'completed')
    throw new Error(
      `the sweep ended as ${last.state}; "cellfree retry ${last.id}" goes on with it`,
    );
}

async function results(
  id: string,
  flags: Flags & { format?: string; out?: string; force?: boolean },
): Promise<void> {
  const client = new Client(flags.server);
  const path = Client.sweepPath(id, 'results');
  const format = flags.json ? 'json' : flags.format;
  if (flags.out !== undefined) {
    const ending = /\.(csv|json|mat)$/i.exec(flags.out)?.[1].toLowerCase();
    if (ending)
      throw new InputError(
        `--out is a folder; for one file, use --format ${ending} > ${flags.out}`,
      );
    const status = await client.json(Client.sweepPath(id));
    const { spec: stated } = await client.json<Results>(Client.sweepPath(status.id, 'results'));
    const spec = upgradedSpec({ ...stated, dropsPerJob: 'auto' });
    const options = { force: flags.force, onWarning: warn, onNotice: say };
    const folder = await ResultFolder.open(flags.out, { spec, plan: planSweep(spec) }, options);
    const { state } = await download(client, status, folder).finally(() => folder.close());
    say(`${state === 'completed' ? '' : 'partial '}results are in ${flags.out}`);
  } else if (format) {
    if (format === 'mat' && process.stdout.isTTY)
      throw new InputError('--format mat is binary; add "> results.mat", or use --out');
    process.stdout.write(
      Buffer.from(await (await client.call(`${path}?format=${format}`)).arrayBuffer()),
    );
  } else {
    const current = await client.json<Results>(path);
    print(resultsTable(current));
    if (current.state !== 'completed')
      warn(`the sweep is ${current.state}, so these results are partial`);
  }
}

async function extend(
  id: string,
  flags: Flags & { drops?: string; precision?: string; set?: string[] },
): Promise<void> {
  const assigned = (readSweepFile(undefined, flags.set).overrides ?? []).map(
    ({ key, value }): [string, unknown] => [key, value],
  );
  const body = { drops: flags.drops, precision: flags.precision, ...Object.fromEntries(assigned) };
  if (Object.values(body).every((value) => value === undefined))
    throw new InputError('give --drops, --precision or both');
  showStatus(await new Client(flags.server).act(id, 'extend', body), flags);
}

async function workers({ server, json }: Flags): Promise<void> {
  const answer = await new Client(server).json<{ items: WorkerInfo[] }>('/v1/workers');
  if (json) return printJson(answer);
  if (answer.items.length === 0)
    return say('no worker is connected; start one with "cellfree worker"');
  const rows = answer.items.map(
    ({ id, threads, busy, jobsDone, kernels, schemes = [], version }) => [
      id,
      ...[threads, busy, jobsDone].map(String),
      [...kernels, ...schemes.map(({ name, digest }) => `${name} ${digest.slice(0, 12)}`)].join(
        ', ',
      ),
      version,
    ],
  );
  print(
    formatTable(['worker', 'threads', 'busy', 'jobs done', 'kernels and schemes', 'version'], rows),
  );
}
