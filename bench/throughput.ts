import { kernelProblem } from '@libs/cellfree';
import { runSweep } from '@libs/sdk';
import { Cluster } from '../test/support/cluster.js';
import { outputOf, Process } from '../test/support/processes.js';
import { interleave, ratio, report, secondsOf, spread, type Trial } from './measure.js';
import { benchFile } from './processes.js';

/** About 20 s of one core. */
const SWEEP = { aps: [60, 100, 140], drops: kernelProblem('native') ? 240 : 1000 };

export async function benchThroughput(): Promise<void> {
  const cluster = await Cluster.start();
  const { api } = await cluster.server();
  const queued =
    (workers: number): Trial =>
    async () => {
      const started = await Promise.all(
        Array.from({ length: workers }, () => cluster.worker('--lock', 20)),
      );
      const run = async (sweep: object): Promise<string> =>
        api.text(`/v1/sweeps/${(await api.json('/v1/sweeps?fresh=true', sweep)).id}/events`);
      await run({ ...SWEEP, drops: 20 });
      const seconds = await secondsOf(() => run(SWEEP));
      await Promise.all(started.map((worker) => worker.stop()));
      return seconds;
    };
  const bare =
    (processes: number): Trial =>
    async () => {
      const share = JSON.stringify({ ...SWEEP, drops: SWEEP.drops / processes });
      const outputs = Array.from({ length: processes }, () =>
        outputOf(new Process(process.execPath, [benchFile('bare'), share]).finished),
      );
      return Math.max(...(await Promise.all(outputs)).map(Number));
    };
  const local: Trial = () => secondsOf(() => runSweep(SWEEP, { threads: 2 }));
  const times = await interleave(
    { local, two: queued(2), one: queued(1), bareTwo: bare(2), bareOne: bare(1) },
    3,
  );
  report(
    'Throughput',
    ['what', 'seconds', 'against', 'seconds', 'ratio of speeds'],
    [
      [
        'two workers',
        spread(times.two),
        'two local threads',
        spread(times.local),
        ratio(times.local, times.two),
      ],
      [
        'two workers',
        spread(times.two),
        'one worker',
        spread(times.one),
        ratio(times.one, times.two),
      ],
      [
        'two bare processes',
        spread(times.bareTwo),
        'one',
        spread(times.bareOne),
        ratio(times.bareOne, times.bareTwo),
      ],
    ],
  );
}
