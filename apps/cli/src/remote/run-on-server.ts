import { count, counted } from '@libs/common';
import {
  type FolderOptions,
  type FolderRun,
  type Request,
  ResultFolder,
  thisRun,
  writeOutputs,
} from '@libs/local';
import {
  describeChecks,
  FORMAT_VERSION,
  isOver,
  listCaveats,
  planWarnings,
  type Progress,
  type Results,
  type Status,
} from '@libs/sweep';
import { say, warn } from '../terminal/output.js';
import { Client, Refused, Unavailable } from './client.js';
import { follow, shownProgress } from './follow.js';
import { upload } from './upload.js';

interface RemoteOptions extends FolderOptions {
  readonly signal: AbortSignal;
  readonly onProgress: (progress: Progress) => void;
}

export function sayFound({ dropsFound, pointsFound, points }: Status): void {
  const drops = counted(dropsFound, 'drop');
  // Drops may also be added to points that the sweep had begun.
  const what =
    pointsFound > 0 ? `${count(pointsFound)} of ${counted(points, 'point')} (${drops})` : drops;
  if (dropsFound > 0) say(`the server reused ${what}`);
}

/** Adds a server's progress to the folder, and writes the results from it. */
export async function download(
  client: Client,
  status: Status,
  folder: ResultFolder,
): Promise<Results> {
  const { id, createdAt: startedAt } = status;
  const before = folder.completion.done;
  const serverVersion = await client.version();
  const { body } = await client.call(`${Client.sweepPath(id, 'journal')}?format=${FORMAT_VERSION}`);
  await folder.addRemote(body ?? '', { startedAt, version: serverVersion, server: client.url });
  const { done } = folder.completion;
  // A server of an earlier release reuses nothing, and does not say so.
  const dropsFound = Math.min(done, Math.max(before, status.dropsFound || 0));
  listCaveats(folder.sweep, folder.journal.ledgers).forEach(warn);
  const deeds = { startedAt, dropsFound, dropsComputed: done - dropsFound };
  return writeOutputs(folder, { ...deeds, server: client.url, serverVersion, id });
}

/** Runs a sweep on the server, or goes on with the one that this folder was waiting for. */
export async function runOnServer(
  client: Client,
  path: string,
  request: Request,
  options: RemoteOptions,
): Promise<FolderRun> {
  const { signal, onProgress } = options;
  // Nothing is created or replaced for a server that would not take the sweep.
  const serverKernel = await client.autoKernel();
  const folder = await ResultFolder.open(path, { ...request, serverKernel }, options);
  try {
    const { done, isFinished } = folder.completion;
    const asItIs = (): Promise<Results> =>
      writeOutputs(folder, { ...thisRun(), dropsFound: done, dropsComputed: 0 });
    const checks = describeChecks(folder.sweep, folder.journal.ledgers);
    if (checks) say(checks);
    if (isFinished) {
      listCaveats(folder.sweep, folder.journal.ledgers).forEach(warn);
      return { results: await asItIs(), isFinished };
    }
    const first = await start(client, folder);
    const known = planWarnings(request.spec, request.plan);
    const last = await follow(
      client,
      first,
      signal,
      (status) => onProgress(shownProgress(status)),
      known,
    );
    if (!isOver(last.state))
      say(`the sweep goes on on the server; stop it with "cellfree cancel ${last.id}"`);
    const results = await download(client, last, folder).catch((error: unknown) => {
      if (error instanceof Unavailable && signal.aborted) return asItIs();
      throw error;
    });
    if (last.state === 'failed' || last.state === 'cancelled') {
      throw new Error(
        `sweep ${last.id} ended as ${last.state}. Its partial results are in ${path}, and the same command tries the rest again`,
      );
    }
    return { results, isFinished: results.state === 'completed' };
  } finally {
    folder.close();
  }
}

/** The server's sweep for this folder, running, and with all that the folder has. */
async function start(client: Client, folder: ResultFolder): Promise<Status> {
  const hasDrops = folder.journal.ledgers.size > 0;
  let status = (await rejoin(client, folder)) ?? (await submit(client, folder, hasDrops));
  const { id } = status;
  say(`sweep ${id} on ${client.url}`);
  if (hasDrops && status.state !== 'completed') {
    // A sweep that is merging results would keep changing under the upload.
    await unlessRefused([409], client.act(id, 'pause'));
    await upload(client, id, folder);
    status = await client.json(Client.sweepPath(id));
  }
  sayFound(status);
  const checks =
    !hasDrops && status.dropsFound > 0 && describeChecks(folder.sweep, new Map(), true);
  if (checks) say(checks);
  if (status.state === 'paused') return client.act(id, 'resume');
  return status.state === 'failed' || status.state === 'cancelled'
    ? client.act(id, 'retry')
    : status;
}

async function unlessRefused(
  statuses: number[],
  call: Promise<Status>,
): Promise<Status | undefined> {
  try {
    return await call;
  } catch (error) {
    if (error instanceof Refused && statuses.includes(error.status)) return undefined;
    throw error;
  }
}

async function rejoin(
  client: Client,
  { journal, sweep }: ResultFolder,
): Promise<Status | undefined> {
  const id = journal.header.remoteId;
  const { drops, precision = null } = sweep.spec;
  // The sweep may be gone, or extended beyond what this folder is to hold.
  return id ? unlessRefused([400, 404], client.act(id, 'extend', { drops, precision })) : undefined;
}

async function submit(
  client: Client,
  { journal, sweep }: ResultFolder,
  paused: boolean,
): Promise<Status> {
  const status = await client.submit(sweep.spec, { fresh: journal.header.isFresh, paused });
  journal.rewrite({ ...journal.header, remoteId: status.id }, journal);
  return status;
}
