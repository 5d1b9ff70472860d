import type { Command } from 'commander';
import { defaultFolder, namesakes } from '@libs/local';
import { readShard, shardText } from '@libs/sweep';
import { dryRun } from '../dry-run.js';
import { execute, prepare, readPlacement, refuseFailedPoints } from '../execute.js';
import { stopSignal } from '../interruption.js';
import {
  examples,
  forceOption,
  freshOption,
  keysHelp,
  readSweep,
  serverOption,
  setOption,
  threadsOption,
} from '../options.js';
import { print, printJson, say } from '../terminal/output.js';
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
    .option('--dry-run', 'give the size, what is known of it and a measured cost, and run nothing')
    .option('--shard <i/n>', 'compute part I of N, from 1, for "cellfree merge" to join', readShard)
    .addOption(freshOption())
    .addOption(forceOption())
    .addHelpText('after', () => keysHelp())
    .addHelpText(
      'after',
      examples('run examples/ee-vs-aps.yaml', 'run --set aps=20:20:100 --set precision=1%'),
    )
    .action(async (file: string | undefined, flags: RunFlags, command: Command) => {
      const asked = readPlacement(command);
      const { shard } = asked;
      const { spec, plan } = prepare(readSweep(file, flags.set));
      const folder = flags.out ?? defaultFolder(spec, shard);
      const placement = { ...asked, others: flags.out === undefined ? namesakes(spec, shard) : [] };
      if (flags.dryRun) return dryRun(spec, plan, folder, placement, flags.json);
      const results = await execute(spec, plan, folder, placement, stopSignal());
      if (flags.json) printJson(results);
      else print(resultsTable(results));
      say(
        shard
          ? `shard ${shardText(shard)} is in ${folder}; "cellfree merge" joins it with the others`
          : `results are in ${folder}`,
      );
      if (!shard) refuseFailedPoints(results);
    });
}
