import { outliveTerminal } from './terminal/hangup.js';
import { flushOutput, watchOutput } from './terminal/standard-output.js';

/** Makes this process `cellfree`, with these words before its own arguments, and then ends it. */
export async function runCellfree(...command: string[]): Promise<void> {
  // First of all, since a logout may come while the rest is still loading.
  outliveTerminal();
  const { report, runCommandLine } = await import('./command-line.js');

  watchOutput((error) => process.exit(report(error)));
  // Node would print all of an error's fields, and a Redis command among them may hold a password.
  process.on('uncaughtException', (error) => process.exit(report(error)));

  const status = await runCommandLine([...command, ...process.argv.slice(2)]);
  await flushOutput();
  // A connection that waits for Redis must not keep a finished command alive.
  process.exit(status);
}
