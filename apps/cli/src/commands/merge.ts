import type { Command } from 'commander';
import { mergeFolders } from '@libs/local';
import { examples, forceOption } from '../options.js';
import { print, printJson, say, warn } from '../terminal/output.js';
import { resultsTable } from '../terminal/results-table.js';
import { refuseFailedPoints } from '../execute.js';

interface MergeFlags {
  readonly out: string;
  readonly json?: boolean;
  readonly force?: boolean;
}

export function addMergeCommand(program: Command): void {
  program
    .command('merge')
    .description('Join shards, or result folders of one seed and kernel with other points')
    .argument('<dirs...>', 'result folders; they are only read')
    .requiredOption('--out <dir>', 'the result folder to write')
    .option('--json', 'print results.json in place of the table')
    .addOption(forceOption())
    .addHelpText('after', examples('merge shards/* --out results/all'))
    .action(async (folders: string[], { out, json, force }: MergeFlags) => {
      const results = await mergeFolders(folders, out, { force, onWarning: warn, onNotice: say });
      if (json) printJson(results);
      else print(resultsTable(results));
      say(`${results.state === 'completed' ? '' : 'partial '}results are in ${out}`);
      if (results.state === 'completed') refuseFailedPoints(results);
    });
}
