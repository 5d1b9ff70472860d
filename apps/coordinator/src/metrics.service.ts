import { Injectable } from '@nestjs/common';
import { Gauge } from 'prom-client';
import { IssuedJobs, JobQueue, SweepRepository, WorkerRegistry } from '@libs/cluster';

type Reading = [labels: Record<string, string>, value: number];

/** Read from Redis at each scrape. While it is away a gauge has no value, and the scrape still works. */
function gauge(
  name: string,
  help: string,
  labelNames: string[],
  read: () => Promise<Reading[]>,
): void {
  new Gauge({
    name: `cellfree_${name}`,
    help,
    labelNames,
    async collect() {
      const readings = await read().catch(() => []);
      this.reset();
      this.remove({});
      for (const [labels, value] of readings) this.set(labels, value);
    },
  });
}

@Injectable()
export class MetricsService {
  constructor(
    sweeps: SweepRepository,
    issued: IssuedJobs,
    queue: JobQueue,
    registry: WorkerRegistry,
  ) {
    gauge('workers', 'Connected workers.', [], async () => [[{}, (await registry.list()).length]]);
    gauge('threads', 'Threads of the connected workers.', ['state'], async () => {
      const workers = await registry.list();
      const busy = workers.reduce((sum, worker) => sum + worker.busy, 0);
      return [
        [{ state: 'busy' }, busy],
        [{ state: 'idle' }, workers.reduce((sum, worker) => sum + worker.threads, -busy)],
      ];
    });
    gauge('jobs', 'Jobs in the queue.', ['kernel', 'state'], async () =>
      (await queue.counts()).flatMap(({ kernel, counts }) =>
        Object.entries(counts).map(([state, jobs]): Reading => [{ kernel, state }, jobs]),
      ),
    );
    gauge('unmerged_results', 'Job results that wait for an aggregator.', [], async () => [
      [{}, await issued.unmerged()],
    ]);
    gauge('sweep_drops', 'Drops of points of each active sweep.', ['sweep', 'state'], async () =>
      (await sweeps.active()).flatMap(({ id: sweep, progress: { done, total } }): Reading[] => [
        [{ sweep, state: 'done' }, done],
        [{ sweep, state: 'left' }, total - done],
      ]),
    );
  }
}
