import { journalResults, ResultFolder, writeOutputs } from '@libs/local';
import {
  InputError,
  isOver,
  type Plan,
  type Progress,
  type Results,
  skipWarnings,
  type Spec,
  type Status,
} from '@libs/sweep';
import { say, warn } from '../terminal/output.js';
import { Client, Refused, Unavailable } from './client.js';
import { follow } from './follow.js';

interface RemoteRun {
  readonly force?: boolean;
  readonly signal: AbortSignal;
  readonly onProgress: (progress: Progress) => void;
}

/** Copies a server's progress into the folder, and writes the results from it. */
export async function download(
  client: Client,
  id: string,
  folder: ResultFolder,
  plan: Plan,
  details: object = {},
): Promise<Results> {
  const { body } = await client.call(Client.sweepPath(id, 'journal'));
  await folder.adopt(body ?? '');
  const { version: serverVersion } = await client.json<{ version: string }>('/health');
  return writeOutputs(folder, plan, { ...details, server: client.url, serverVersion, id });
}

/** Runs a sweep on the server, or goes on with the one that this folder was waiting for. */
export async function runOnServer(
  client: Client,
  spec: Spec,
  plan: Plan,
  path: string,
  { force, signal, onProgress }: RemoteRun,
): Promise<Results> {
  // Nothing is created or replaced for a server that would not take the sweep.
  await client.call('/v1/workers');
  const folder = new ResultFolder(path, spec, { force, onWarning: warn });
  try {
    const { journal } = folder;
    const startedAt = new Date().toISOString();
    if (journalResults(journal, plan).state === 'completed')
      return await writeOutputs(folder, plan, { startedAt, dropsComputed: 0 });
    const first = (await rejoin(client, folder)) ?? (await submit(client, folder));
    say(`sweep ${first.id} on ${client.url}`);
    const last = await follow(
      client,
      first,
      signal,
      ({ progress }) => onProgress(progress),
      skipWarnings(plan),
    );
    if (!isOver(last.state))
      say(`the sweep goes on on the server; stop it with "cellfree cancel ${last.id}"`);
    const results = await download(client, last.id, folder, plan, { startedAt }).catch(
      (error: unknown) => {
        if (error instanceof Unavailable && signal.aborted)
          return writeOutputs(folder, plan, { startedAt });
        throw error;
      },
    );
    if (last.state === 'failed' || last.state === 'cancelled') {
      throw new Error(
        `sweep ${last.id} ended as ${last.state}. Its partial results are in ${path}, and the same command tries the rest again`,
      );
    }
    if (last.state === 'completed' && results.state !== 'completed' && !signal.aborted) {
      throw new InputError(
        `a server cannot go on from the drops in ${path}; finish it without --server, or choose another folder with --out`,
      );
    }
    return results;
  } finally {
    folder.close();
  }
}

async function rejoin(
  client: Client,
  { journal, spec }: ResultFolder,
): Promise<Status | undefined> {
  const id = journal.header.remoteId;
  if (!id) return undefined;
  try {
    const status = await client.act(id, 'extend', {
      drops: spec.drops,
      precision: spec.precision ?? null,
    });
    if (status.state === 'paused') return await client.act(status.id, 'resume');
    return status.state === 'failed' || status.state === 'cancelled'
      ? await client.act(status.id, 'retry')
      : status;
  } catch (error) {
    // The sweep is gone, or has been extended beyond what this folder is to hold.
    if (error instanceof Refused && [400, 404].includes(error.status)) return undefined;
    throw error;
  }
}

async function submit(client: Client, { journal, spec, dropsDone }: ResultFolder): Promise<Status> {
  if (dropsDone > 0) warn("the server does not have this folder's drops, and computes them again");
  const status = await client.submit(spec);
  journal.rewrite({ ...journal.header, remoteId: status.id }, journal);
  return status;
}
