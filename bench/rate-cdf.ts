import { statSync } from 'node:fs';
import { join } from 'node:path';
import { count } from '@libs/common';
import { scratchFolder } from '../test/support/basics.js';
import { outputOf, Process, sets } from '../test/support/processes.js';
import { report, short } from './measure.js';
import { benchFile, usageOf } from './processes.js';

const SWEEP = { aps: 8, users: 4, precoder: 'conjugate', csi: 'imperfect', scheme: 'equal-power' };
const DROPS = [1000, 10_000, 100_000, 1_000_000];

async function heldMb(): Promise<number[]> {
  const sweep = JSON.stringify({ ...SWEEP, rateCdf: true, kernel: 'wasm' });
  const args = ['--expose-gc', benchFile('held'), sweep, ...DROPS];
  return (await outputOf(new Process(process.execPath, args).finished)).split('\n').map(Number);
}

export async function benchRateCdf(): Promise<void> {
  const held = await heldMb();
  const rows: string[][] = [];
  for (const [i, drops] of DROPS.entries()) {
    const run = (rateCdf: boolean, out: string): ReturnType<typeof usageOf> =>
      usageOf(['run', ...sets({ ...SWEEP, drops, rateCdf }), '--threads', 1, '--out', out]);
    const out = join(scratchFolder(), 'out');
    const [counting, plain] = [await run(true, out), await run(false, `${out}-plain`)];
    // A second run leaves one line for the point.
    await run(true, out);
    const storedKb = statSync(join(out, 'progress.jsonl')).size / 1000;
    rows.push([count(drops), ...[held[i], counting.peakMb, plain.peakMb, storedKb].map(short)]);
  }
  report(
    'One point with rateCdf',
    ['drops', 'held MB', 'peak MB', 'without rateCdf', 'stored kB'],
    rows,
  );
}
