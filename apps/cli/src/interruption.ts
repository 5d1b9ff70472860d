/** The user stopped the command: exit status 130. */
export class Interrupted extends Error {}

/** Aborts on the first signal to stop, so that work can be saved. A second Ctrl-C ends the process. */
export function stopSignal(): AbortSignal {
  const stop = new AbortController();
  let stoppedMs = Infinity;
  for (const name of ['SIGINT', 'SIGTERM'] as const) {
    process.on(name, () => {
      // Under npm, one Ctrl-C arrives twice: from the terminal, and forwarded.
      if (name === 'SIGINT' && performance.now() - stoppedMs > 500) process.exit(130);
      stoppedMs = Math.min(stoppedMs, performance.now());
      stop.abort();
    });
  }
  return stop.signal;
}
