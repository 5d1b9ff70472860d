import type { Command } from 'commander';
import { parseGains, readSweepFile, readTextFile, solveGains } from '@libs/sweep';
import { examples, setOption } from '../options.js';
import { showSolution } from '../terminal/solution.js';

interface SolveFlags {
  readonly set?: string[];
  readonly json?: boolean;
}

export function addSolveCommand(program: Command): void {
  program
    .command('solve')
    .description('Find one power allocation for your own gains')
    .argument('<gains>', 'a table in dB: a row for each AP, a column for each user')
    .addOption(setOption())
    .option('--json', 'print everything, theta and gamma too, as JSON')
    .addHelpText('after', examples('solve examples/gains.csv --set qos=2'))
    .action((file: string, { set, json }: SolveFlags) => {
      showSolution(
        solveGains(parseGains(readTextFile(file), file), readSweepFile(undefined, set), file),
        json,
      );
    });
}
