import { fork } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { addressLimitMb, grantedCpus, limitAdvice, threadsThatFit, wasmShareMb } from '@libs/local';
import { say, warn } from './terminal/output.js';

/** Without this, each memory of WebAssembly reserves 10 GB. Even Node's `fetch` has one. */
const NO_GUARD_PAGES = '--disable-wasm-trap-handler';
const WASM_PAGES_PER_MB = 16;
/** How V8 and the C library end a process that gets no memory. */
const OUT_OF_MEMORY = ['SIGABRT', 'SIGTRAP', 'SIGILL', 'SIGSEGV'];
/** The commands that solve on all CPUs and do not log JSON. */
const ON_ALL_CPUS = ['run', 'reproduce', 'up'];

/**
 * Under `ulimit -v`, runs the command in a second Node that reserves less, since that can only be set
 * at its start. Gives its exit status, or nothing if this process is to run the command itself.
 */
export async function runWithinAddressLimit(): Promise<number | undefined> {
  if (addressLimitMb() === Infinity) return undefined;
  if (process.execArgv.includes(NO_GUARD_PAGES)) {
    // A kill of the first process is meant for this one.
    process.on('disconnect', () => process.kill(process.pid, 'SIGKILL')).channel?.unref();
    return undefined;
  }
  const [, script, ...args] = process.argv;
  const [cpus, fit] = [grantedCpus(), threadsThatFit()];
  if (fit > 0 && fit < cpus && ON_ALL_CPUS.includes(args[0]))
    warn(`there is memory for only ${fit} of ${cpus} threads: ${limitAdvice(cpus)}`);
  const pages = wasmShareMb(cpus) * WASM_PAGES_PER_MB;
  const child = fork(script, args, {
    execArgv: [...process.execArgv, NO_GUARD_PAGES, `--wasm-max-mem-pages=${pages}`],
    // glibc reserves 64 MB for each of up to eight arenas a CPU.
    env: { MALLOC_ARENA_MAX: '1', ...process.env },
  });
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
    process.on(name, () => child.kill(name));
  const [status, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals];
  if (status !== null) return status;
  if (!OUT_OF_MEMORY.includes(signal)) return 128 + constants.signals[signal];
  const limit = Math.round(addressLimitMb() * 1024);
  say(
    `error: the memory ran out under "ulimit -v ${limit}"; use fewer --threads, or raise it, as to ${Math.max(2 * limit, 4e6)}`,
  );
  return 1;
}
