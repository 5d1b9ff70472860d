import { type Api, Cluster } from './cluster.js';
import type { Process } from './processes.js';

export const SMALL = {
  aps: [8, 12],
  users: 4,
  apPowerW: [0.01, 0.2],
  drops: 40,
  realizations: 100,
};
/** One drop of this takes hours. */
export const ENDLESS = {
  aps: 1000,
  users: 100,
  realizations: 10_000_000,
  csi: 'perfect',
  drops: 4,
};

/** A Redis, a server and one worker. */
export async function stack(
  ...workerArgs: (string | number)[]
): Promise<{ cluster: Cluster; api: Api; server: Process; worker: Process }> {
  const cluster = await Cluster.start();
  const [{ api, server }, worker] = await Promise.all([
    cluster.server(),
    cluster.worker(...workerArgs),
  ]);
  return { cluster, api, server, worker };
}

export async function busyThreads(api: Api): Promise<number> {
  return (await api.workers()).reduce((sum, { busy }) => sum + busy, 0);
}
