import { join } from 'node:path';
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
const REORDERED = ['100:-1:1', '51:100, 1:50', '50:-1:1, 51:100'].map((staticW) => ({
  ...MANY,
  staticW,
}));

async function inTurn(time: (sweep: object) => Promise<number>): Promise<string> {
  const seconds: number[] = [];
  for (const sweep of REORDERED) seconds.push(await time(sweep));
  return spread(seconds);
}

export async function benchReuse(): Promise<void> {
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
    'Reusing 100,000 finished points of 2 drops',
    ['where', 'seconds to compute them', 'seconds to reuse them'],
    [
      ['a folder: the whole command, with its files', short(computed), taken],
      ['a server: from submit to completed', short(computedThere), takenThere],
    ],
  );
}
