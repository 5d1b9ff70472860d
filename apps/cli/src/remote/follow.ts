import { setTimeout as sleep } from 'node:timers/promises';
import type { RunningJobs } from '@libs/cluster';
import { describeFailure, isOver, type Progress, type Status } from '@libs/sweep';
import { warn } from '../terminal/output.js';
import { type Client, Unavailable } from './client.js';

const RECONNECT_MS = 1000;

/** Shorter jobs show soon enough in the progress itself. */
const LONG_JOB_SECONDS = 3;

/** The jobs that run, if any has been running for long. A server of an earlier release does not say. */
export function longJobs({ running }: Status & { running?: RunningJobs }): RunningJobs | undefined {
  return running && running.seconds >= LONG_JOB_SECONDS ? running : undefined;
}

/** For people: with the drops that long jobs have done and not yet delivered. */
export function shownProgress(status: Status): Progress {
  const { progress } = status;
  const room = Math.max(0, progress.total - progress.done - 1);
  return { ...progress, done: progress.done + Math.min(room, longJobs(status)?.done ?? 0) };
}

export function listNotices({ state, warnings, errors }: Status): string[] {
  const paused =
    state === 'paused' ? ['the sweep is paused; "cellfree resume" goes on with it'] : [];
  return [...paused, ...warnings, ...errors.map(describeFailure)];
}

/**
 * Follows a sweep until it is over or `stop` aborts, through restarts of the server. It warns once
 * of each notice that the user does not already know.
 */
export async function follow(
  client: Client,
  first: Status,
  stop: AbortSignal,
  onStatus: (status: Status) => void,
  known: readonly string[] = [],
): Promise<Status> {
  const said = new Set(known);
  const warnOnce = (notice: string): unknown => said.size < said.add(notice).size && warn(notice);
  let last = first;
  do {
    try {
      for await (last of client.events(first.id, stop)) {
        onStatus(last);
        listNotices(last).forEach(warnOnce);
      }
    } catch (error) {
      if (!(error instanceof Unavailable)) throw error;
      if (!stop.aborted) warnOnce(`waiting for ${client.url} to answer again`);
    }
    if (!isOver(last.state) && !stop.aborted) await sleep(RECONNECT_MS);
  } while (!isOver(last.state) && !stop.aborted);
  return last;
}
