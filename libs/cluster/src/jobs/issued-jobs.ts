import { Injectable } from '@nestjs/common';
import { type Job, type JobResult, keyOf, reportFailure } from '@libs/sweep';
import { Connection, PAGE_BYTES } from '../redis/connection.js';
import type { Route } from '../redis/keys.js';
import { jobErrorField } from '../sweeps/ledger.repository.js';
import type { StoredSweep } from '../sweeps/stored-sweep.js';

/** What a queued job carries. The spec stays out of it. */
export interface QueuedJob extends Job, Route {
  readonly id: string;
  readonly sweep: string;
}

export interface Delivery {
  readonly id: string;
  readonly sweep: string;
  readonly result: JobResult;
}

const INBOX_PAGE = 300;
const JOB_PAGE = 500;
const LONGEST_REASON = 2000;

/**
 * Jobs from when they are issued until their results are merged. This record only keeps work from
 * being done twice: if it is wrong, the ledgers still count each drop once.
 */
@Injectable()
export class IssuedJobs {
  /** A job never changes, so each is read once. */
  private known = new Map<string, QueuedJob>();

  constructor(private readonly connection: Connection) {}

  private key(name: 'issued' | 'inbox'): string {
    return this.connection.keys.shared(name);
  }

  async list(): Promise<QueuedJob[]> {
    const { redis } = this.connection;
    const ids = await redis.hkeys(this.key('issued'));
    const jobs = new Map<string, QueuedJob>();
    const unknown = ids.filter((id) => {
      const job = this.known.get(id);
      return !(job && jobs.set(id, job));
    });
    for (let start = 0; start < unknown.length; start += JOB_PAGE) {
      const page = unknown.slice(start, start + JOB_PAGE);
      const texts = await redis.hmget(this.key('issued'), ...page);
      texts.forEach((text, i) => text && jobs.set(page[i], JSON.parse(text) as QueuedJob));
    }
    this.known = jobs;
    return [...jobs.values()];
  }

  async post(jobs: readonly QueuedJob[]): Promise<void> {
    await this.connection.redis.hset(
      this.key('issued'),
      new Map(jobs.map((job) => [job.id, JSON.stringify(job)])),
    );
    for (const job of jobs) this.known.set(job.id, job);
  }

  /** False if its sweep no longer wants the job. */
  async begin({ id, sweep, kernel }: QueuedJob): Promise<boolean> {
    return (await this.connection.change('begin-job', sweep, { job: id, kernel })) === 1;
  }

  async deliver({ id, sweep }: QueuedJob, result: JobResult): Promise<void> {
    await this.connection.redis.hset(
      this.key('inbox'),
      id,
      JSON.stringify({ id, sweep, result } satisfies Delivery),
    );
  }

  /** Forgets jobs and their results, so that drops that are still missing are issued again. */
  async withdraw(ids: readonly string[]): Promise<void> {
    if (ids.length === 0) return;
    await Promise.all(
      (['issued', 'inbox'] as const).map((name) =>
        this.connection.redis.hdel(this.key(name), ...ids),
      ),
    );
  }

  /** Shows the failure in the status. A final one also sets the job's group aside. */
  async fail(sweep: StoredSweep, job: QueuedJob, reason: string, isFinal: boolean): Promise<void> {
    const report = reportFailure(
      sweep,
      job.points[0],
      { drop: job.from, reason: reason.slice(0, LONGEST_REASON) },
      'job',
    );
    const group = isFinal ? String(job.group) : undefined;
    await this.connection.change('fail-job', sweep.id, {
      field: jobErrorField(keyOf(sweep, job.points[0]), job.from),
      report: JSON.stringify(report),
      group,
    });
  }

  /** The results that wait now, in pages that are bounded in number and in bytes. */
  async *deliveries(): AsyncGenerator<Delivery[]> {
    const key = this.key('inbox');
    const ids = await this.connection.redis.hkeys(key);
    for (let start = 0; start < ids.length;) {
      const args = [PAGE_BYTES, ...ids.slice(start, start + INBOX_PAGE)];
      const texts = (await this.connection.run('read-fields', [key], args)) as (string | null)[];
      start += texts.length;
      yield texts.flatMap((text) => (text ? (JSON.parse(text) as Delivery) : []));
    }
  }

  unmerged(): Promise<number> {
    return this.connection.redis.hlen(this.key('inbox'));
  }
}
