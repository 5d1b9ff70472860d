// Under `ulimit -v`, what counts is the address space that is reserved, used or not.
import { readFileSync } from 'node:fs';

/** Node with its heap, before any thread. */
const BASE_MB = 1100;
/** A thread's code, stack and heap. */
const THREAD_MB = 150;
const LEAST_WASM_MB = 256;
const MOST_WASM_MB = 4096;

/** By default V8 reserves 512 MB for the compiled code of each thread, which needs a few. */
export const THREAD_LIMITS = { codeRangeSizeMb: 32 };

/** Infinity where there is no such limit. */
export function addressLimitMb(): number {
  try {
    const limits = readFileSync('/proc/self/limits', 'utf8');
    return Number(/^Max address space +(\d+)/m.exec(limits)?.[1] ?? Infinity) / 2 ** 20;
  } catch {
    return Infinity;
  }
}

export function threadsThatFit(): number {
  return Math.max(0, Math.floor((addressLimitMb() - BASE_MB) / (THREAD_MB + LEAST_WASM_MB)));
}

/** What each of these threads may reserve for WebAssembly. */
export function wasmShareMb(threads: number): number {
  const share = (addressLimitMb() - BASE_MB) / (2 * threads);
  return Math.floor(Math.min(MOST_WASM_MB, Math.max(LEAST_WASM_MB, share)));
}

/** Names the limit, and one that is enough for these threads, in the KiB that `ulimit` takes. */
export function limitAdvice(threads: number): string {
  const needed = Math.ceil(((BASE_MB + threads * (THREAD_MB + LEAST_WASM_MB)) * 1024) / 1e5) * 1e5;
  return `"ulimit -v" is ${Math.round(addressLimitMb() * 1024)}, and ${threads === 1 ? 'one thread needs' : `${threads} threads need`} "ulimit -v ${needed}"`;
}
