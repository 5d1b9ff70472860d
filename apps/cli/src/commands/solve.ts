import type { Command } from 'commander';
import { solveGains } from '@libs/sweep';
import { readGainsFile } from '@libs/tables';
import { examples, readSweep, setOption } from '../options.js';
import { say, warn } from '../terminal/output.js';
import { showSolution } from '../terminal/solution.js';

interface SolveFlags {
  readonly set?: string[];
  readonly json?: boolean;
  readonly absolute?: boolean;
}

export function addSolveCommand(program: Command): void {
  program
    .command('solve')
    .description('Find one power allocation for your own gains')
    .argument(
      '<gains>',
      'a row for each AP and a column for each user, in dB: CSV, JSON, .xlsx, .npy or .mat',
    )
    .addOption(setOption())
    .option('--absolute', 'take large gains as they are, though they look relative to the noise')
    .option('--json', 'print everything, theta and gamma too, as JSON')
    .addHelpText('after', examples('solve examples/gains.csv --set qos=2'))
    .action((file: string, { set, json, absolute }: SolveFlags) => {
      const { gainsDb, reading, warnings } = readGainsFile(file, { absolute });
      say(reading);
      warnings.forEach(warn);
      showSolution(solveGains(gainsDb, readSweep(undefined, set), file, true), json);
    });
}
