import { localKernel } from '@libs/sweep';
import { pointOf } from '../test/support/points.js';
import { solveOn } from '../test/support/uplink-stress.js';
import { timeCpu } from './cpu.js';
import { report, short } from './measure.js';

const DROPS = 50;
/** Zero-forcing needs more than the 16 users. */
const AWAKE_APS = Array.from({ length: 24 }, (_, i) => 17 + i);

interface Run {
  readonly name: string;
  readonly seconds: number;
  readonly solved: number;
  /** A drop that misses its QoS counts as 0. */
  readonly meanEe: number;
  readonly meanAwake: number;
}

function run(name: string, values: object): Run {
  const point = pointOf(values);
  const solveAll = (drops: number): { ee: number; awake: number }[] =>
    Array.from({ length: drops }, (_, drop) => {
      const outcome = solveOn(localKernel('auto'), point, drop);
      const ee = outcome.status === 'solved' ? (outcome.eeMbitPerJ ?? 0) : 0;
      return { ee, awake: outcome.measures?.meanAwakeAps ?? point.aps };
    });
  solveAll(3);
  const [seconds, drops] = timeCpu(() => solveAll(DROPS));
  const mean = (key: 'ee' | 'awake'): number =>
    drops.reduce((sum, each) => sum + each[key], 0) / DROPS;
  return {
    name,
    seconds,
    solved: drops.filter(({ ee }) => ee > 0).length,
    meanEe: mean('ee'),
    meanAwake: mean('awake'),
  };
}

export function benchSleep(): void {
  const weakest = AWAKE_APS.map((awakeAps) =>
    run('weakest, at its best', { sleep: 'weakest', awakeAps }),
  );
  const runs = [
    run('none', {}),
    weakest.reduce((a, b) => (b.meanEe > a.meanEe ? b : a)),
    run('search', { sleep: 'search' }),
  ];
  report(
    `Sleep on ${DROPS} drops of the paper's network, with 100 APs, imperfect CSI and max-ee`,
    ['sleep', 'solved', 'mean Mbit/J', 'mean awake APs', 'CPU ms a drop', 'times none'],
    runs.map(({ name, seconds, solved, meanEe, meanAwake }) => [
      name,
      solved,
      meanEe.toFixed(2),
      short(meanAwake),
      short((1e3 * seconds) / DROPS),
      short(seconds / runs[0].seconds),
    ]),
  );
}
