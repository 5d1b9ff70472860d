import type { Command } from 'commander';
import { LIMITS, readSweepFile, replayDrop } from '@libs/sweep';
import { examples, setOption, wholeNumber } from '../options.js';
import { showSolution } from '../terminal/solution.js';

interface DropFlags {
  readonly set?: string[];
  readonly json?: boolean;
}

export function addDropCommand(program: Command): void {
  program
    .command('drop')
    .description('Replay one drop of one point')
    .argument('<n>', 'the drop, from 0', wholeNumber(0, LIMITS.drops - 1))
    .argument('[spec]', 'a sweep file')
    .addOption(setOption())
    .option('--json', 'print everything, theta and gamma too, as JSON')
    .addHelpText('after', examples('drop 7 --set aps=40 --set csi=perfect'))
    .action((drop: number, file: string | undefined, { set, json }: DropFlags) => {
      showSolution(replayDrop(drop, readSweepFile(file, set), true), json);
    });
}
