import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Argument, type Command, InvalidArgumentError } from 'commander';
import { InputError, LIMITS } from '@libs/common';
import { renderFigure, sweepFigure } from '@libs/figures';
import { foreignFile, grantedCpus, LazyPool, replaceFile } from '@libs/local';
import {
  DEFAULT_STUDY,
  collectFindings,
  publishedSizeCommand,
  readRun,
  reportHtml,
  type Size,
  readStudySweep,
  STUDIES,
  type Study,
  type SweepRun,
} from '@libs/studies';
import { execute, type Placement, readPlacement, prepare } from '../execute.js';
import { stopSignal } from '../interruption.js';
import {
  examples,
  forceOption,
  freshOption,
  serverOption,
  threadsOption,
  wholeNumber,
} from '../options.js';
import { findingsText } from '../terminal/findings.js';
import { formatTable, print, say } from '../terminal/output.js';

const REPORT = 'report.html';
const LEAST_DROPS = 8;

interface ReproduceFlags {
  readonly out?: string;
  readonly drops?: Size;
}

const folderOf = (name: string): string => join('results', STUDIES[name].folder ?? name);

export function addReproduceCommand(program: Command): void {
  program
    .command('reproduce')
    .description('Compute the figures of a published work, and a report on its claims')
    .addArgument(
      new Argument('[study]', 'the work').choices(Object.keys(STUDIES)).default(DEFAULT_STUDY),
    )
    .option('--out <dir>', 'the folder to write (default: as below)')
    .option('--drops <n>', 'drops for each point, or "published" (default: as below)', readSize)
    .addOption(threadsOption())
    .addOption(serverOption('run the sweeps on this server'))
    .addOption(freshOption())
    .addOption(forceOption())
    .addHelpText('after', studiesHelp)
    .addHelpText(
      'after',
      examples('reproduce --drops 1000', 'reproduce textbook --drops published'),
    )
    .action((name: string, flags: ReproduceFlags, command: Command) =>
      reproduce(name, flags, readPlacement(command)),
    );
}

function readSize(text: string): Size {
  try {
    return text === 'published' ? text : wholeNumber(LEAST_DROPS, LIMITS.drops)(text);
  } catch (error) {
    throw new InvalidArgumentError((error as Error).message.replace(/\.$/, ', or "published".'));
  }
}

function studiesHelp(): string {
  const rows = Object.entries(STUDIES).map(([name, { drops, citation }]) => [
    `  ${name}`,
    String(drops),
    folderOf(name),
    citation.replace(/ \(.*/, ''),
  ]);
  return `\n${formatTable(['Studies', 'Drops', 'Folder', 'By'], rows)}`;
}

async function reproduce(name: string, flags: ReproduceFlags, placement: Placement): Promise<void> {
  const study = STUDIES[name];
  const { out = folderOf(name), drops = study.drops } = flags;
  const runs = await runSweeps(study, drops, out, placement);
  const written: string[] = [];
  for (const run of runs) {
    if (!run.sweep.figure) continue;
    const figure = await sweepFigure([run]);
    for (const format of ['png', 'pdf'] as const)
      await replaceFile(join(run.folder, `figure.${format}`), await renderFigure(figure, format));
    written.push(
      `${run.sweep.figure.title}  ${join(run.folder, 'figure.png')}, with results.csv beside it`,
    );
  }

  const byName = Object.fromEntries(runs.map((run) => [run.sweep.name, run]));
  const findings = await collectFindings(study, byName);
  await replaceFile(join(out, REPORT), await reportHtml(name, study, runs, findings));
  print(findingsText(findings));
  ['', ...written, `Report    ${join(out, REPORT)}`].forEach(say);
  const atFullSize = drops !== 'published' && publishedSizeCommand(name, study);
  if (atFullSize) say(`"${atFullSize}" runs it at the published size`);
}

async function runSweeps(
  study: Study,
  size: Size,
  out: string,
  placement: Placement,
): Promise<SweepRun[]> {
  const prepared = study.sweeps.map((sweep) => ({
    sweep,
    ...prepare(readStudySweep(sweep, size)),
  }));
  if (!placement.force) refuseOtherContent(out, study);
  const stop = stopSignal();
  const runs: SweepRun[] = [];
  const sharedPool = new LazyPool(placement.threads ?? grantedCpus());
  try {
    for (const [index, { sweep, spec, plan }] of prepared.entries()) {
      say(`[${index + 1}/${prepared.length}] ${sweep.name}`);
      const folder = join(out, sweep.name);
      await execute(spec, plan, folder, { ...placement, sharedPool }, stop);
      runs.push(readRun(sweep, plan, folder));
    }
  } finally {
    await sharedPool.close();
  }
  return runs;
}

/** Hidden files do no harm, nor does anything that was put beside an earlier run of this study. */
function refuseOtherContent(out: string, { sweeps }: Study): void {
  if (existsSync(join(out, sweeps[0].name)) || !foreignFile(out)) return;
  const hidden = readdirSync(out).filter((name) => name.startsWith('.'));
  const foreign = foreignFile(out, hidden);
  if (foreign) {
    throw new InputError(
      `${out} holds other files, such as ${foreign}; choose another folder with --out, or write into it with --force`,
    );
  }
}
