import { packagePath } from '@libs/cellfree';
import { readSweepFile, resolveSpec } from '@libs/sweep';
import { sets } from '../test/support/processes.js';
import type { Baseline } from './baseline.js';
import { instructionSets } from './kernels.js';
import { interleave, ratio, report, secondsOf, short, spread, type Trial } from './measure.js';
import { usageOf } from './processes.js';

const ROUNDS = 3;
/** NumPy's time is scaled up from these drops, unless it is to compute all of them. */
const SAMPLE_DROPS = 4;

/** Ours is the whole command: its start, its thread and its files. */
export async function benchSweeps(baseline: Baseline | undefined, isFull: boolean): Promise<void> {
  const rows: string[][] = [];
  for (const name of ['ee-vs-aps', 'ee-vs-power']) {
    const file = packagePath('examples', `${name}.yaml`);
    const { aps, apPowerW, drops } = resolveSpec(readSweepFile(file)).spec;
    const sample = isFull ? Math.ceil(drops / ROUNDS) : SAMPLE_DROPS;
    const trials: Record<string, Trial | undefined> = {
      NumPy:
        baseline &&
        (async () => ((await baseline('sweep', aps, apPowerW, sample)).seconds * drops) / sample),
    };
    const ours =
      (kernel: string, env?: NodeJS.ProcessEnv): Trial =>
      async () =>
        (await usageOf(['run', file, '--threads', 1, ...sets({ kernel })], env)).cpuSeconds;
    for (const set of instructionSets())
      trials[set] = ours('native', { CELLFREE_INSTRUCTION_SET: set });
    trials.wasm = ours('wasm');
    const samples = await interleave(trials, ROUNDS);
    for (const [kernel, seconds] of Object.entries(samples)) {
      rows.push(
        kernel === 'NumPy'
          ? [name, `NumPy, from ${ROUNDS} × ${sample} drops`, spread(seconds), '']
          : [name, kernel, spread(seconds), ratio(samples.NumPy, seconds)],
      );
    }
  }
  report("The paper's sweeps", ['sweep', 'kernel', 'CPU seconds', 'times NumPy'], rows);
}

export async function benchFootprint(): Promise<void> {
  const large = (changes: object): (string | number)[] => [
    'run',
    '--threads',
    1,
    ...sets({ aps: 1000, users: 100, csi: 'imperfect', drops: 1, realizations: 100, ...changes }),
  ];
  const commands = {
    'reproduce (npm start)': ['reproduce'],
    'M = 1,000, K = 100: 1 drop of 100 realizations': large({}),
    'the same with 10,000 realizations': large({ realizations: 10_000 }),
    'the same with 10 drops': large({ drops: 10 }),
    'the same with 100 drops': large({ drops: 100 }),
    'the same on wasm': large({ kernel: 'wasm' }),
    '--version': ['--version'],
    'solve examples/gains.csv': ['solve', packagePath('examples', 'gains.csv')],
  };
  const rows: string[][] = [];
  for (const [name, args] of Object.entries(commands)) {
    let peakMb = NaN;
    const seconds = await secondsOf(async () => ({ peakMb } = await usageOf(args)));
    rows.push([name, short(seconds), short(peakMb)]);
  }
  report('Whole commands, once each', ['command', 'seconds', 'peak MB'], rows);
}
