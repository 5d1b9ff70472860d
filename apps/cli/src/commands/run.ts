import type { Command } from 'commander';
import { defaultFolder, measureSecondsPerDrop } from '@libs/local';
import { count, localKernel, type Plan, readSweepFile, type Spec } from '@libs/sweep';
import { execute, placementOf, prepare } from '../execute.js';
import { stopSignal } from '../interruption.js';
import {
  examples,
  forceOption,
  keysHelp,
  serverOption,
  setOption,
  threadsOption,
} from '../options.js';
import { formatDuration, print, printJson, say } from '../terminal/output.js';
import { resultsTable } from '../terminal/results-table.js';

interface RunFlags {
  readonly set?: string[];
  readonly out?: string;
  readonly json?: boolean;
  readonly dryRun?: boolean;
}

export function addRunCommand(program: Command): void {
  program
    .command('run')
    .description('Run a sweep, or continue it, and write its results')
    .argument('[spec]', 'a sweep file, in YAML or JSON')
    .addOption(setOption())
    .option('--out <dir>', 'the result folder (default: results/NAME-HASH)')
    .addOption(threadsOption())
    .addOption(serverOption('run on this server'))
    .option('--json', 'print results.json in place of the table')
    .option('--dry-run', 'give the size and a measured cost, and run nothing')
    .addOption(forceOption())
    .addHelpText('after', () => keysHelp())
    .addHelpText(
      'after',
      examples('run examples/ee-vs-aps.yaml', 'run --set aps=20:20:100 --set precision=1%'),
    )
    .action(async (file: string | undefined, flags: RunFlags, command: Command) => {
      const placement = placementOf(command);
      const { spec, plan } = prepare(readSweepFile(file, flags.set));
      const folder = flags.out ?? defaultFolder(spec);
      if (flags.dryRun) return dryRun(spec, plan, folder, flags);
      const results = await execute(spec, plan, folder, placement, stopSignal());
      if (flags.json) printJson(results);
      else print(resultsTable(results));
      say(`results are in ${folder}`);
    });
}

function dryRun(spec: Spec, plan: Plan, folder: string, { json }: RunFlags): void {
  const kernel = localKernel(spec.kernel);
  const seconds = spec.drops * measureSecondsPerDrop({ spec, plan, kernel });
  const [points, skipped] = [plan.points.length, plan.skipped.length];
  const coreHours = Number((seconds / 3600).toPrecision(2));
  if (json)
    return printJson({
      points,
      skipped,
      drops: spec.drops,
      total: points * spec.drops,
      coreHours,
      kernel,
      folder,
    });
  const most = spec.precision === undefined ? '' : 'at most ';
  print(`points  ${count(points)}${skipped > 0 ? `, and ${count(skipped)} skipped` : ''}`);
  print(`drops   ${most}${count(spec.drops)} for each point, ${count(points * spec.drops)} in all`);
  print(
    `cost    ${most || 'about '}${coreHours} core-hours (${formatDuration(seconds)} on one core), measured here with the ${kernel} kernel`,
  );
  print(`folder  ${folder}`);
}
