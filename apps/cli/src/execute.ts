import type { Command } from 'commander';
import { runInFolder } from '@libs/local';
import {
  type Plan,
  planSweep,
  resolveSpec,
  type Results,
  skipWarnings,
  type Sources,
  type Spec,
} from '@libs/sweep';
import { Interrupted } from './interruption.js';
import { Client } from './remote/client.js';
import { runOnServer } from './remote/run-on-server.js';
import { warn } from './terminal/output.js';
import { withProgress } from './terminal/progress.js';

export interface Placement {
  readonly server?: string;
  readonly threads?: number;
  readonly force?: boolean;
}

/** `--threads` asks for this machine, and so wins over CELLFREE_SERVER. */
export function placementOf(command: Command): Placement {
  const { server, threads, force } = command.opts<Placement>();
  if (threads !== undefined && command.getOptionValueSource('server') === 'cli') {
    command.error('error: --threads is for a run on this machine; leave out --threads or --server');
  }
  return { server: threads === undefined ? server : undefined, threads, force };
}

/** Checks and expands a sweep, and shows its warnings. */
export function prepare(sources: Sources): { spec: Spec; plan: Plan } {
  const { spec, warnings } = resolveSpec(sources);
  const plan = planSweep(spec);
  [...warnings, ...skipWarnings(plan)].forEach(warn);
  return { spec, plan };
}

/** Runs a sweep into its folder, here or on a server. */
export async function execute(
  spec: Spec,
  plan: Plan,
  folder: string,
  { server, threads, force }: Placement,
  signal: AbortSignal,
): Promise<Results> {
  const results = await withProgress(spec.name, (onProgress) =>
    server
      ? runOnServer(new Client(server), spec, plan, folder, { force, signal, onProgress })
      : runInFolder(spec, plan, folder, { threads, force, signal, onProgress, onWarning: warn }),
  );
  if (results.state === 'completed') return results;
  throw new Interrupted(
    `interrupted: partial results are in ${folder}, and the same command goes on from there`,
  );
}
