import { constants } from 'node:os';
import { dirname, relative } from 'node:path';
import { STAGE_NAMES, type StageName } from '@libs/cellfree';
import { InputError } from '@libs/common';
import { findLanguage } from './languages.js';
import { type MatlabText, scanMatlab } from './matlab-text.js';
import { commandFor } from './process/command.js';
import { encode } from './process/frames.js';
import { HostProcess } from './process/host-process.js';
import type { Ended } from './process/relay.js';
import { plainText, type UserFile, watchDeclared } from './user-file.js';
import { Reads } from './reads.js';

/** Importing a large library takes long, whatever the limit of one call is. */
const MIN_LOAD_SECONDS = 120;
/** As when a scheduler ends a job, or the machine runs out of memory. */
const FROM_OUTSIDE = ['SIGHUP', 'SIGINT', 'SIGKILL', 'SIGTERM', 'SIGUSR1', 'SIGUSR2'];

export interface RunSettings {
  /** For one call. There is no limit without it. */
  readonly timeoutSeconds?: number;
  /** The user's code has the terminal, for a debugger, and no time limit. */
  readonly isInteractive?: boolean;
  /** Drop 0 is run twice, to find a function that keeps state. */
  readonly checksState?: boolean;
}

/** A process that has loaded a file. */
export interface Host {
  readonly digest: string;
  readonly isInteractive: boolean;
  readonly process: HostProcess;
  readonly checkDeclared: () => void;
  readonly imports: readonly string[];
  /** Those for which the file has a function. */
  readonly stages: readonly StageName[];
  readonly matlab?: MatlabText;
  readonly reads: Reads;
  /** Of the language, and of the packages that the code has loaded. */
  versions: Readonly<Record<string, string>>;
  /** The stages and options with which it has run a drop twice. */
  readonly repeated: Set<string>;
  /** The id of its last request. */
  requests: number;
}

/** This thread's, by the path of their file. */
const running = new Map<string, Host>();

export function limitMs({ timeoutSeconds = Infinity, isInteractive }: RunSettings): number {
  return isInteractive ? Infinity : 1000 * timeoutSeconds;
}

function findSignal({ exitStatus }: Ended): string | undefined {
  return Object.entries(constants.signals).find(([, number]) => 128 + number === exitStatus)?.[0];
}

export function isFromOutside(ended: Ended): boolean {
  return ended.exitStatus === null || FROM_OUTSIDE.includes(findSignal(ended) ?? '');
}

export function describeEnd(ended: Ended): string {
  const signal = findSignal(ended);
  if (signal) return `its process was ended by ${signal}`;
  return `its process ended${ended.exitStatus === null ? '' : ` with status ${ended.exitStatus}`}`;
}

function startHost(
  file: UserFile,
  settings: RunSettings,
  mayRetry = !settings.isInteractive,
): Host {
  const { name, path, digest } = file;
  const { isInteractive = false } = settings;
  const checkDeclared = watchDeclared(file);
  checkDeclared();
  const matlab = findLanguage(name).name === 'MATLAB' ? scanMatlab(file) : undefined;
  const reads = new Reads(file);
  const started = new HostProcess(name, commandFor(file, isInteractive));
  const leftMs = Math.max(limitMs(settings), 1000 * MIN_LOAD_SECONDS);
  const values = plainText(file.source);
  const request = encode(0, { kind: 'load', path, stages: STAGE_NAMES, isInteractive }, [
    { group: 'source', name, shape: [values.length], values },
  ]);
  const heard = started.exchange(request, { leftMs });
  if (heard === 'timeout') throw new InputError(`${name} did not load in ${leftMs / 1000} s`);
  if ('exitStatus' in heard) {
    if (mayRetry && isFromOutside(heard)) return startHost(file, settings, false);
    throw new InputError(`${name} did not load: ${describeEnd(heard)}\n${heard.output}`.trimEnd());
  }
  const { header } = heard;
  if (header.kind !== 'loaded') {
    started.end();
    throw new InputError(header.kind === 'failed' ? header.reason : `${name} did not load`);
  }
  const imports = matlab?.neighbours ?? header.imports;
  if (header.paths) reads.note(header.paths);
  else reads.assume(imports);
  return {
    reads,
    versions: header.versions ?? {},
    repeated: new Set(),
    digest,
    isInteractive,
    process: started,
    checkDeclared,
    imports,
    stages: header.stages,
    matlab,
    requests: 0,
  };
}

/** This thread's host of the file. A file that cannot run at all is a fault of the input. */
export function findHost(
  file: UserFile,
  stages: readonly StageName[],
  settings: RunSettings,
): Host {
  let host = running.get(file.path);
  if (host?.digest !== file.digest || host.isInteractive !== (settings.isInteractive ?? false)) {
    endHost(file.path);
    running.set(file.path, (host = startHost(file, settings)));
    if (!process.listeners('exit').includes(endHosts)) process.on('exit', endHosts);
  }
  const { stages: had } = host;
  const lacking = stages.find((stage) => !had.includes(stage));
  if (!lacking && had.length > 0) return host;
  endHost(file.path);
  const wanted = lacking
    ? `${lacking}(drop${lacking === 'beams' ? ', estimates' : ''})`
    : 'of a stage, such as allocate(drop)';
  throw new InputError(`${file.name} must ${findLanguage(file.name).defines} ${wanted}`);
}

/** Loads the file, and checks that it has the functions of these stages, or of any. */
export function checkFile(
  file: UserFile,
  wanted: readonly StageName[] = [],
): { stages: readonly StageName[]; warnings: string[] } {
  const wasRunning = running.has(file.path);
  const { imports, stages } = findHost(file, wanted, {});
  if (!wasRunning) endHost(file.path);
  const names = imports
    .filter((path) => !file.files.some((part) => part.path === path))
    .map((path) => relative(dirname(file.path), path))
    .join(', ');
  const { comment } = findLanguage(file.name);
  const warnings = names
    ? [
        `${file.name} uses ${names} without declaring it, so result folders do not keep it, and a server cannot reuse these results; add the line "${comment} cellfree-files: ${names}"`,
      ]
    : [];
  return { stages, warnings };
}

/** A process may hold what it has read for as long as it lives, which on a worker is weeks. */
export function endOutdatedHost({ path }: UserFile): void {
  if (running.get(path)?.reads.hasChanged()) endHost(path);
}

export function endHost(path: string): void {
  running.get(path)?.process.end();
  running.delete(path);
}

/** Ends this thread's processes. They also end with the thread, however that ends. */
export function endHosts(): void {
  for (const path of running.keys()) endHost(path);
}
