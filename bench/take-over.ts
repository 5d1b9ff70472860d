import { statSync } from 'node:fs';
import { join } from 'node:path';
import { count } from '@libs/sweep';
import { scratchFolder } from '../test/support/basics.js';
import { Cluster } from '../test/support/cluster.js';
import { sets } from '../test/support/processes.js';
import { report, secondsOf, short, spread } from './measure.js';
import { usageOf } from './processes.js';

/** 100,000 points of a network so small that bookkeeping is all that shows. */
const MANY = {
  ...{ aps: 4, users: 2, precoder: 'conjugate', csi: 'perfect', scheme: 'equal-power', drops: 2 },
  ...{ apPowerW: '0.001:0.001:1', staticW: '1:100', kernel: 'wasm' },
};
/** The same points in another order, once for each round. */
const REORDERED = ['100:-1:1', '51:100,1:50', '50:-1:1,51:100'].map((staticW) => ({
  ...MANY,
  staticW,
}));

async function inTurn(time: (sweep: object) => Promise<number>): Promise<string> {
  const seconds: number[] = [];
  for (const sweep of REORDERED) seconds.push(await time(sweep));
  return spread(seconds);
}

export async function benchTakeOver(): Promise<void> {
  const out = join(scratchFolder(), 'out');
  const run = (sweep: object): Promise<number> =>
    secondsOf(() => usageOf(['run', ...sets(sweep), '--out', out]));
  const [computed, taken] = [await run(MANY), await inTurn(run)];

  const cluster = await Cluster.start();
  const [{ api }, worker] = await Promise.all([cluster.server(), cluster.worker()]);
  const submit = (sweep: object): Promise<number> =>
    secondsOf(async () => api.reaches(await api.submit(sweep), 'completed', 600_000));
  const computedThere = await submit(MANY);
  await worker.stop('SIGTERM');
  const takenThere = await inTurn(submit);
  report(
    'Taking over 100,000 finished points of 2 drops',
    ['where', 'seconds to compute them', 'seconds to take them over'],
    [
      ['a folder: the whole command, with its files', short(computed), taken],
      ['a server: from submit to completed', short(computedThere), takenThere],
    ],
  );
}

export async function benchRateCdf(): Promise<void> {
  const sweep = {
    aps: 8,
    users: 4,
    precoder: 'conjugate',
    csi: 'imperfect',
    scheme: 'equal-power',
  };
  const rows: string[][] = [];
  for (const drops of [1000, 10_000, 100_000, 1_000_000]) {
    const run = (rateCdf: boolean, out: string): ReturnType<typeof usageOf> =>
      usageOf(['run', ...sets({ ...sweep, drops, rateCdf }), '--threads', 1, '--out', out]);
    const out = join(scratchFolder(), 'out');
    const [counting, plain] = [await run(true, out), await run(false, `${out}-plain`)];
    // A second run leaves one line for the point.
    await run(true, out);
    const storedKb = statSync(join(out, 'progress.jsonl')).size / 1000;
    rows.push([count(drops), ...[counting.peakMb, plain.peakMb, storedKb].map(short)]);
  }
  report('One point with rateCdf', ['drops', 'peak MB', 'without rateCdf', 'stored kB'], rows);
}
