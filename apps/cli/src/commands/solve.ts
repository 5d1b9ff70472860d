import type { Command } from 'commander';
import {
  LIMITS,
  type NetworkSolution,
  parseGains,
  readSweepFile,
  readTextFile,
  replayDrop,
  solveGains,
} from '@libs/sweep';
import { examples, setOption, wholeNumber } from '../options.js';
import { formatTable, print, printJson, warn } from '../terminal/output.js';

interface SolveFlags {
  readonly set?: string[];
  readonly json?: boolean;
}

const JSON_HELP = 'print everything, theta and gamma too, as JSON';

export function addSolveCommands(program: Command): void {
  program
    .command('solve')
    .description('Find one power allocation for your own gains')
    .argument('<gains>', 'a table in dB: a row for each AP, a column for each user')
    .addOption(setOption())
    .option('--json', JSON_HELP)
    .addHelpText('after', examples('solve examples/gains.csv --set qos=2'))
    .action((file: string, { set, json }: SolveFlags) => {
      show(
        solveGains(parseGains(readTextFile(file), file), readSweepFile(undefined, set), file),
        json,
      );
    });

  program
    .command('drop')
    .description('Replay one drop of one point')
    .argument('<n>', 'the drop, from 0', wholeNumber(0, LIMITS.drops - 1))
    .argument('[spec]', 'a sweep file')
    .addOption(setOption())
    .option('--json', JSON_HELP)
    .addHelpText('after', examples('drop 7 --set aps=40 --set csi=perfect'))
    .action((drop: number, file: string | undefined, { set, json }: SolveFlags) => {
      show(replayDrop(drop, readSweepFile(file, set)), json);
    });
}

function show({ warnings, ...solution }: NetworkSolution, json?: boolean): void {
  warnings.forEach(warn);
  const { status, reason, eeMbitPerJ, sumRate, totalPowerW, iterations, eta, rates } = solution;
  if (json) {
    printJson(solution);
  } else if (eta && rates) {
    print(
      `solved in ${iterations} ${iterations === 1 ? 'step' : 'steps'}: ${eeMbitPerJ?.toFixed(4)} Mbit/J, from ${sumRate?.toFixed(3)} bit/s/Hz and ${totalPowerW?.toFixed(3)} W\n`,
    );
    print(
      formatTable(
        ['user', 'eta', 'rate bit/s/Hz'],
        eta.map((value, k) => [String(k + 1), value.toExponential(4), rates[k].toFixed(4)]),
      ),
    );
  } else if (status === 'infeasible') {
    print(
      'infeasible: no allocation gives every user its QoS. --set scheme=max-min shows the most that all can get.',
    );
  }
  if (status === 'failed') throw new Error(`the drop failed: ${reason}`);
}
