import { InvalidArgumentError, Option } from 'commander';
import { DECLARATIONS, defaultText, readSweepFile, type Sources, unitOf } from '@libs/sweep';
import { formatTable, say } from './terminal/output.js';

export const DEFAULT_PORT = 3000;
const MOST_THREADS = 1024;

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

export const setOption = (): Option =>
  new Option(
    '--set <key=value>',
    'override a key; may repeat; takes 20,40,60 and 20:20:200',
  ).argParser((text, earlier: string[] = []) => [...earlier, text]);

/** A sweep file with its `--set` flags. It says what it read from any file of positions. */
export function readSweep(file: string | undefined, set?: readonly string[]): Sources {
  return readSweepFile(file, set, say);
}

export const threadsOption = (): Option =>
  new Option('--threads <n>', 'threads to use (default: the CPUs given to the process)').argParser(
    wholeNumber(1, MOST_THREADS),
  );

export const serverOption = (description: string): Option =>
  new Option('--server <url>', description).env('CELLFREE_SERVER');

export const forceOption = (): Option =>
  new Option('--force', 'replace results in the folder that cannot be continued');

export const freshOption = (): Option =>
  new Option('--fresh', 'reuse no points that are already known');

export function examples(...commands: string[]): string {
  return `\n${commands.length > 1 ? 'Examples' : 'Example'}:\n${commands.map((command) => `  cellfree ${command}`).join('\n')}`;
}

export function keysHelp(): string {
  const rows = Object.entries(DECLARATIONS).map(([key, declaration]) => [
    `  ${key}`,
    [declaration.label, unitOf(declaration)].filter(Boolean).join(', '),
    defaultText(declaration),
  ]);
  return `\n${formatTable(['Keys of a sweep', 'Meaning', 'Default'], rows)}`;
}
