import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { packagePath } from '@libs/cellfree';
import { scratchFolder } from '../test/support/basics.js';
import { CLI, outputOf, Process } from '../test/support/processes.js';
import { interleave, ratio, report, secondsOf, spread, type Trial } from './measure.js';

/** The arguments of each command, and its rounds. */
const COMMANDS: Record<string, [string[], number]> = {
  'reproduce (npm start)': [['reproduce'], 5],
  'solve examples/gains.csv': [['solve', packagePath('examples', 'gains.csv')], 15],
};

/** Whole commands beside those of another checkout, which must be built. */
export async function benchAgainst(checkout?: string): Promise<void> {
  if (checkout === undefined) return;
  const { bin, version } = JSON.parse(readFileSync(resolve(checkout, 'package.json'), 'utf8')) as {
    bin: { cellfree: string };
    version: string;
  };
  const rows: string[][] = [];
  for (const [name, [args, rounds]] of Object.entries(COMMANDS)) {
    const trial =
      (program: string): Trial =>
      () =>
        secondsOf(() =>
          outputOf(
            new Process(process.execPath, [program, ...args], { cwd: scratchFolder() }).finished,
          ),
        );
    const { ours, theirs } = await interleave(
      { theirs: trial(resolve(checkout, bin.cellfree)), ours: trial(CLI) },
      rounds,
    );
    rows.push([name, spread(theirs), spread(ours), ratio(ours, theirs)]);
  }
  report(`Against ${version}`, ['command', 'its seconds', 'ours', 'ours over its'], rows);
}
