import type { Command } from 'commander';
import { counted } from '@libs/common';
import { type LazyPool, runInFolder } from '@libs/local';
import {
  type Plan,
  planSweep,
  resolveSpec,
  type Results,
  type Shard,
  planWarnings,
  type Sources,
  type Spec,
} from '@libs/sweep';
import { Interrupted } from './interruption.js';
import { Client } from './remote/client.js';
import { runOnServer } from './remote/run-on-server.js';
import { say, warn } from './terminal/output.js';
import { withProgress } from './terminal/progress.js';

export interface Placement {
  readonly server?: string;
  readonly threads?: number;
  readonly force?: boolean;
  readonly fresh?: boolean;
  readonly shard?: Shard;
  /** Other result folders whose points may be reused. */
  readonly others?: readonly string[];
  readonly sharedPool?: LazyPool;
}

/** `--threads` and `--shard` ask for this machine, and so win over CELLFREE_SERVER. */
export function readPlacement(command: Command): Placement {
  const { server, threads, force, fresh, shard } = command.opts<Placement>();
  const local = threads !== undefined ? '--threads' : shard && '--shard';
  if (local && command.getOptionValueSource('server') === 'cli')
    command.error(`error: ${local} is for a run on this machine; leave out ${local} or --server`);
  return { server: local ? undefined : server, threads, force, fresh, shard };
}

/** Checks and expands a sweep, and shows its warnings. */
export function prepare(sources: Sources): { spec: Spec; plan: Plan } {
  const { spec, warnings } = resolveSpec(sources);
  const plan = planSweep(spec);
  [...warnings, ...planWarnings(spec, plan)].forEach(warn);
  return { spec, plan };
}

/** Runs a sweep into its folder, here or on a server. */
export async function execute(
  spec: Spec,
  plan: Plan,
  folder: string,
  { server, threads, force, fresh, shard, others, sharedPool }: Placement,
  signal: AbortSignal,
): Promise<Results> {
  const request = { spec, plan, fresh, shard };
  const { results, isFinished } = await withProgress(spec.name, (onProgress) => {
    const options = { threads, force, others, signal, onProgress, onWarning: warn, onNotice: say };
    return server
      ? runOnServer(new Client(server), folder, request, options)
      : runInFolder(folder, request, { ...options, sharedPool });
  });
  if (isFinished) return results;
  throw new Interrupted(
    `interrupted: partial results are in ${folder}, and the same command goes on from there`,
  );
}

/** A point without one drop that did not fail has no result, which a script must be able to notice. */
export function refuseFailedPoints({ points }: Results): void {
  const { length } = points.filter(({ drops, failed }) => drops > 0 && failed === drops);
  if (length > 0)
    throw new Error(`every drop failed at ${counted(length, 'point')}; the warnings above say why`);
}
