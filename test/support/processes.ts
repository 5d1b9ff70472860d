import { type ChildProcess, spawn } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { packagePath } from '@libs/cellfree';
import { onCleanUp, until } from './basics.js';

export const CLI = packagePath('dist', 'bundle', 'main.js');

/** For a process that waits out a folder's lock, a server's lease or a silent link. */
export const SHORT_TIMEOUTS = { CELLFREE_TIMEOUT_SCALE: '0.2' };

export interface Finished {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

interface Setting {
  readonly cwd?: string;
  readonly env?: NodeJS.ProcessEnv;
}

/** A real process, killed at clean-up if it is still there. */
export class Process {
  stdout = '';
  stderr = '';
  readonly finished: Promise<Finished>;
  private readonly child: ChildProcess;

  constructor(command: string, args: readonly (string | number)[], { cwd, env }: Setting = {}) {
    // The developer's own server and Redis must never be reached.
    const own = Object.entries(process.env).filter(
      ([name]) => !/^(CELLFREE_|REDIS_URL)/.test(name),
    );
    // Node takes a tenth of a second to load these certificates, and only npm leaves this machine.
    const certificates = command === 'npm' ? {} : { NODE_EXTRA_CA_CERTS: undefined };
    this.child = spawn(command, args.map(String), {
      cwd,
      env: { ...Object.fromEntries(own), ...certificates, ...env },
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    this.child.stdout?.setEncoding('utf8').on('data', (text: string) => (this.stdout += text));
    this.child.stderr?.setEncoding('utf8').on('data', (text: string) => (this.stderr += text));
    this.child.on('error', ({ message }) => (this.stderr += message));
    this.finished = new Promise((resolve) =>
      this.child.on('close', (status) =>
        resolve({ status, stdout: this.stdout, stderr: this.stderr }),
      ),
    );
    onCleanUp(() => this.stop('SIGKILL'));
  }

  get pid(): number {
    return this.child.pid ?? NaN;
  }

  get isRunning(): boolean {
    return this.child.exitCode === null && this.child.signalCode === null;
  }

  signal(name: NodeJS.Signals): void {
    this.child.kill(name);
  }

  /** Lets it run in short slices until `probe` holds, so that it is not far past that on any machine. */
  async stepUntil(what: string, probe: () => unknown): Promise<void> {
    const startMs = performance.now();
    await until(what, async () => {
      this.signal('SIGCONT');
      // On a busy machine it gets little of each slice, so they grow.
      await sleep(Math.max(40, (performance.now() - startMs) / 10));
      this.signal('SIGSTOP');
      return probe();
    });
    this.signal('SIGCONT');
  }

  /** As when whoever read its output has left. */
  closePipes(): void {
    this.child.stdout?.destroy();
    this.child.stderr?.destroy();
  }

  stop(name: NodeJS.Signals = 'SIGTERM'): Promise<Finished> {
    this.signal(name);
    return this.finished;
  }

  async says(pattern: RegExp): Promise<RegExpExecArray> {
    const match = (): RegExpExecArray | null => pattern.exec(this.stderr + this.stdout);
    await Promise.race([until(String(pattern), () => match() ?? !this.isRunning), this.finished]);
    const found = match();
    if (found) return found;
    throw new Error(
      `the process ended before it said ${String(pattern)}: ${this.stderr}${this.stdout}`,
    );
  }
}

export function startCellfree(args: readonly (string | number)[], setting?: Setting): Process {
  return new Process(process.execPath, [CLI, ...args], setting);
}

export function cellfree(args: readonly (string | number)[], setting?: Setting): Promise<Finished> {
  return startCellfree(args, setting).finished;
}

/** The standard output of a process that must succeed. */
export async function outputOf(finished: Promise<Finished>): Promise<string> {
  const { status, stdout, stderr } = await finished;
  if (status !== 0) throw new Error(`exit status ${status}: ${stderr}${stdout}`);
  return stdout;
}

/** A sweep as `--set` flags. */
export function sets(sweep: object): string[] {
  return Object.entries(sweep).flatMap(([key, value]) => ['--set', `${key}=${String(value)}`]);
}
