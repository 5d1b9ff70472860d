// node dist/bench/fuzz.js [parser…] [--seconds 600] [--from 0]. docs/tables.md explains it.
import { writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { diceOf } from '../test/support/dress.js';
import { parsers } from './fuzz-inputs.js';
import { report } from './measure.js';

/** No input is over a megabyte, so one that takes this much CPU time counts as a hang. */
const HANG_SECONDS = 5;
/** A workbook is read in a child process, whose CPU time is not ours. */
const HANG_CLOCK_SECONDS = 30;
/** Places in the memory that both threads share. */
const [SEED, READ] = [0, 1];

interface Task {
  readonly name: string;
  readonly counts: Int32Array;
}

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Runs in a thread of its own, so that the main one can notice a hang. */
function feed({ name, counts }: Task): never {
  const { input, read } = parsers()[name];
  for (;;) {
    if (read(input(diceOf(Atomics.load(counts, SEED))))) Atomics.add(counts, READ, 1);
    Atomics.add(counts, SEED, 1);
  }
}

/** Resolves with a fault, or with nothing once the time is up. */
async function untilFault(task: Task, deadline: number): Promise<string | undefined> {
  const worker = new Worker(new URL(import.meta.url), { workerData: task });
  let last = { seed: -1, cpu: 0, clock: 0 };
  let watch: NodeJS.Timeout | undefined;
  const fault = await new Promise<string | undefined>((resolve) => {
    worker.on('error', (error: Error) => resolve(error.stack));
    watch = setInterval(() => {
      const seed = Atomics.load(task.counts, SEED);
      const [cpu, clock] = [cpuSeconds(), performance.now() / 1000];
      if (seed !== last.seed) last = { seed, cpu, clock };
      if (cpu - last.cpu > HANG_SECONDS || clock - last.clock > HANG_CLOCK_SECONDS)
        resolve('it hangs');
      if (Date.now() > deadline) resolve(undefined);
    }, 500);
  });
  clearInterval(watch);
  await worker.terminate();
  return fault;
}

async function fuzz(name: string, from: number, seconds: number): Promise<(string | number)[]> {
  const counts = new Int32Array(new SharedArrayBuffer(8));
  const [started, deadline] = [cpuSeconds(), Date.now() + 1000 * seconds];
  let faults = 0;
  for (counts[SEED] = from; Date.now() < deadline; counts[SEED]++) {
    const fault = await untilFault({ name, counts }, deadline);
    if (!fault) break;
    const path = join(tmpdir(), `fuzz-${name}-${counts[SEED]}`);
    writeFileSync(path, parsers()[name].input(diceOf(counts[SEED])));
    console.log(`${path}: ${fault}`);
    [faults, process.exitCode] = [faults + 1, 1];
  }
  return [name, Math.round(cpuSeconds() - started), counts[SEED] - from, counts[READ], faults];
}

if (isMainThread) {
  const { values, positionals } = parseArgs({
    options: {
      seconds: { type: 'string', default: '600' },
      from: { type: 'string', default: '0' },
    },
    allowPositionals: true,
  });
  const known = Object.keys(parsers());
  if (!positionals.every((name) => known.includes(name))) {
    console.error(`choose parsers from ${known.join(', ')}`);
    process.exit(2);
  }
  const rows = [];
  for (const name of positionals.length > 0 ? positionals : known)
    rows.push(await fuzz(name, Number(values.from), Number(values.seconds)));
  report('Fuzzing', ['parser', 'CPU s', 'inputs', 'read', 'faults'], rows);
} else {
  feed(workerData as Task);
}
