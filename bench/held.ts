// node --expose-gc held.js SWEEP DROPS…: the MB that one job still holds after so many drops.
import { toEntries, resolveSpec, solveTask, makeSweep, buildTask } from '@libs/sweep';

const [given, ...marks] = process.argv.slice(2);
const sweep = makeSweep(resolveSpec({ entries: toEntries(JSON.parse(given) as object) }));
const job = { group: 0, points: [0], from: 0, to: Math.max(...marks.map(Number)) };

solveTask(buildTask(job, sweep), (done) => {
  if (!marks.includes(String(done))) return;
  // The second collection waits for the first to free its buffers.
  gc?.();
  gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  console.log((heapUsed + arrayBuffers) / 1e6);
});
