import { constants } from 'node:os';
import { dirname, relative } from 'node:path';
import { type Outcome, outcomeOfWatts } from '@libs/cellfree';
import { type DropArray, dropArrays, type DropInput, dropSeed } from './arrays.js';
import { commandFor } from './process/command.js';
import { aligned, type ArrayHeader, encode, type Frame, type Reply } from './process/frames.js';
import type { Ended } from './process/relay.js';
import { type Answer, SchemeProcess } from './process/scheme-process.js';
import { SchemeError } from './scheme-error.js';
import { plainText, type SchemeFile, watchDeclared } from './scheme-file.js';

/** Importing a large library takes long, whatever the limit of one drop is. */
const MIN_LOAD_SECONDS = 120;
/** These come from outside, as when a scheduler ends a job or the machine runs out of memory. */
const NOT_ITS_FAULT = ['SIGHUP', 'SIGINT', 'SIGKILL', 'SIGTERM', 'SIGUSR1', 'SIGUSR2'];

export interface RunSettings {
  /** For one drop. There is no limit without it. */
  readonly timeoutSeconds?: number;
  /** The scheme has the terminal, for a debugger, and no time limit. */
  readonly isInteractive?: boolean;
}

interface Loaded {
  readonly digest: string;
  readonly isInteractive: boolean;
  readonly host: SchemeProcess;
  readonly checkDeclared: () => void;
  readonly imports: readonly string[];
}

/** This thread's processes, by their scheme's path. */
const running = new Map<string, Loaded>();

/** A fault in this drop is a failed outcome. A scheme that cannot run at all throws a SchemeError. */
export function runScheme(file: SchemeFile, drop: DropInput, settings: RunSettings = {}): Outcome {
  const arrays = dropArrays(drop);
  let answer = ask(file, drop, arrays, settings);
  // In a replay, the terminal may be gone.
  if (wasEndedFromOutside(answer) && !settings.isInteractive)
    answer = ask(file, drop, arrays, settings);
  if (answer === 'timeout')
    return failed(`${file.name} gave no answer within the limit of ${settings.timeoutSeconds} s`);
  if ('exitStatus' in answer) return failed(`${file.name} crashed: ${howItEnded(answer)}`);
  return outcomeOfReply(file, drop, answer);
}

/** Loads the scheme, or throws a SchemeError. It returns warnings. */
export function checkScheme(file: SchemeFile, settings: RunSettings = {}): string[] {
  const wasRunning = running.has(file.path);
  const { imports } = loaded(file, settings);
  if (!wasRunning && !settings.isInteractive) end(file.path);
  const names = imports
    .filter((path) => !file.files.some((part) => part.path === path))
    .map((path) => relative(dirname(file.path), path))
    .join(', ');
  const comment = file.name.endsWith('.py') ? '#' : '//';
  return names
    ? [
        `${file.name} imports ${names} without declaring it, so stored results would outlive an edit there; add the line "${comment} cellfree-files: ${names}"`,
      ]
    : [];
}

/** Ends this thread's processes. They also end with the thread, however that ends. */
export function endSchemes(): void {
  for (const path of running.keys()) end(path);
}

function end(path: string): void {
  running.get(path)?.host.end();
  running.delete(path);
}

function loaded(file: SchemeFile, settings: RunSettings): Loaded {
  const { name, path, digest } = file;
  const { isInteractive = false } = settings;
  const known = running.get(path);
  if (known?.digest === digest && known.isInteractive === isInteractive) return known;
  end(path);

  const checkDeclared = watchDeclared(file);
  checkDeclared();
  const host = new SchemeProcess(name, commandFor(file, isInteractive));
  const declared = file.files.slice(1).map((part) => part.path);
  const limitSeconds = Math.max(limitOf(settings), MIN_LOAD_SECONDS);
  const request = encode({ path, declared, isInteractive }, [plainText(file.source)]);
  const answer = host.ask(request, limitSeconds);
  if (answer === 'timeout') throw new SchemeError(`${name} did not load in ${limitSeconds} s`);
  if ('exitStatus' in answer) {
    throw new SchemeError(
      `${name} did not load: ${howItEnded(answer)}\n${answer.output}`.trimEnd(),
    );
  }
  const { header } = answer;
  if (header.status !== 'loaded') {
    host.end();
    throw new SchemeError(header.status === 'failed' ? header.reason : `${name} did not load`);
  }
  if (!process.listeners('exit').includes(endSchemes)) process.on('exit', endSchemes);
  const scheme = { digest, isInteractive, host, checkDeclared, imports: header.imports };
  running.set(path, scheme);
  return scheme;
}

function ask(
  file: SchemeFile,
  { point, options, seed, number }: DropInput,
  arrays: readonly DropArray[],
  settings: RunSettings,
): Answer {
  const { host, checkDeclared } = loaded(file, settings);
  const request = encode(
    { arrays: arrays.map(headerOf), point, options, number, seed: dropSeed(seed, number) },
    arrays.map(({ values }) => values),
  );
  const answer = host.ask(request, limitOf(settings));
  if (answer === 'timeout' || 'exitStatus' in answer) running.delete(file.path);
  checkDeclared();
  return answer;
}

function headerOf({ name, shape, values }: DropArray): ArrayHeader {
  if (values instanceof Float64Array) return { name, shape, type: 'float64' };
  return { name, shape, type: values instanceof Int32Array ? 'int32' : 'bool' };
}

function limitOf({ timeoutSeconds = Infinity, isInteractive }: RunSettings): number {
  return isInteractive ? Infinity : timeoutSeconds;
}

function outcomeOfReply(
  { name }: SchemeFile,
  { statistics, point }: DropInput,
  { header, body }: Frame<Reply>,
): Outcome {
  if (header.status === 'loaded') throw new SchemeError(`${name} answered out of turn`);
  if (header.status !== 'solved') return header;
  const isPerUser = statistics.coefficients === 'per-user';
  const wanted = isPerUser ? [point.users] : [point.aps, point.users];
  if (header.shape.join() !== wanted.join()) {
    const got = header.shape.length > 0 ? `the shape ${header.shape.join('×')}` : 'one number';
    const each = isPerUser ? 'in a flat list, one for each user' : 'with a row for each AP';
    return failed(
      `${name}: allocate returned ${got}, and must return ${wanted.join('×')} powers ${each}`,
    );
  }
  const outcome = outcomeOfWatts(statistics, point, new Float64Array(aligned(body)));
  return outcome.status === 'failed' ? failed(`${name}: ${outcome.reason}`) : outcome;
}

function failed(reason: string): Outcome {
  return { status: 'failed', reason };
}

function signalOf({ exitStatus }: Ended): string | undefined {
  return Object.entries(constants.signals).find(([, number]) => 128 + number === exitStatus)?.[0];
}

function wasEndedFromOutside(answer: Answer): boolean {
  if (answer === 'timeout' || !('exitStatus' in answer)) return false;
  return answer.exitStatus === null || NOT_ITS_FAULT.includes(signalOf(answer) ?? '');
}

function howItEnded(ended: Ended): string {
  const signal = signalOf(ended);
  if (signal) return `its process was ended by ${signal}`;
  return `its process ended${ended.exitStatus === null ? '' : ` with status ${ended.exitStatus}`}`;
}
