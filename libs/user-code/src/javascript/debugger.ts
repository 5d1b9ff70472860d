import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { isatty } from 'node:tty';

const STATEMENT = /(^|[;{})])[ \t]*debugger[ \t]*([;}]|\/\/|$)/m;

/** Has a `debugger` statement open `node inspect` on the terminal, as Python's `breakpoint()` would. */
export async function attachDebugger(source: string): Promise<void> {
  // Where nobody can type, its prompt would wait for ever.
  if (!STATEMENT.test(source) || !isatty(0)) return;
  const inspector = await import('node:inspector');
  // An editor has attached its own.
  if (inspector.url()) return;
  inspector.open(0, '127.0.0.1');
  const { host } = new URL(inspector.url() ?? '');
  const prompt = spawn(process.execPath, ['inspect', host], { stdio: 'inherit' });
  process.on('exit', () => prompt.kill());
  await once(prompt, 'spawn');
  inspector.waitForDebugger();
}
