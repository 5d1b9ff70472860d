import { Injectable } from '@nestjs/common';
import type { KernelName } from '@libs/cellfree';
import { type Job, type JobResult, keyOf, reportFailure } from '@libs/sweep';
import { Connection } from '../redis/connection.js';
import { jobErrorField } from '../sweeps/ledger.repository.js';
import type { StoredSweep } from '../sweeps/stored-sweep.js';

/** What a queued job carries. The spec stays out of it. */
export interface Ticket extends Job {
  readonly id: string;
  readonly sweep: string;
  readonly kernel: KernelName;
}

export interface Delivery {
  readonly id: string;
  readonly sweep: string;
  readonly result: JobResult;
}

const INBOX_PAGE = 300;
const LONGEST_REASON = 500;

/**
 * Jobs from when they are issued until their results are merged. The board only keeps work from
 * being done twice: if it is wrong, the ledgers still count each drop once.
 */
@Injectable()
export class JobBoard {
  constructor(private readonly connection: Connection) {}

  private key(name: 'issued' | 'inbox'): string {
    return this.connection.keys.shared(name);
  }

  async issued(): Promise<Ticket[]> {
    return (await this.connection.redis.hvals(this.key('issued'))).map(
      (text) => JSON.parse(text) as Ticket,
    );
  }

  async post(tickets: readonly Ticket[]): Promise<void> {
    await this.connection.redis.hset(
      this.key('issued'),
      new Map(tickets.map((ticket) => [ticket.id, JSON.stringify(ticket)])),
    );
  }

  /** False if its sweep no longer wants the job. */
  async begin({ id, sweep }: Ticket): Promise<boolean> {
    return (await this.connection.change('begin-job', sweep, { job: id })) === 1;
  }

  async deliver({ id, sweep }: Ticket, result: JobResult): Promise<void> {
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
  async fail(sweep: StoredSweep, job: Ticket, reason: string, isFinal: boolean): Promise<void> {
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

  /** One page of the results that wait to be merged. The cursor is '0' at the start and the end. */
  async deliveries(cursor: string): Promise<{ cursor: string; deliveries: Delivery[] }> {
    const [next, page] = await this.connection.redis.hscan(
      this.key('inbox'),
      cursor,
      'COUNT',
      INBOX_PAGE,
    );
    return {
      cursor: next,
      deliveries: page.filter((_, i) => i % 2 === 1).map((text) => JSON.parse(text) as Delivery),
    };
  }

  unmerged(): Promise<number> {
    return this.connection.redis.hlen(this.key('inbox'));
  }
}
