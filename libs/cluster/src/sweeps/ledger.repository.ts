import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import {
  failedDrops,
  type JobResult,
  keyOf,
  type Ledger,
  type Ledgers,
  pointsWithKey,
  progressOfGroup,
} from '@libs/sweep';
import { Connection } from '../redis/connection.js';
import { keptMember } from './kept.repository.js';
import { digestGroups, type StoredSweep } from './stored-sweep.js';

/** What a commit changes in some groups of a sweep. */
export interface Change {
  readonly groups: readonly number[];
  /** All ledgers of those groups, as they were read. */
  readonly before: Ledgers;
  readonly changed: Ledgers;
  /** The drops that it adds were computed for another sweep. */
  readonly isFound?: boolean;
  /** The ids of the results to consume, and those of them that went into the ledgers. */
  readonly jobs?: readonly string[];
  readonly accepted?: readonly JobResult[];
}

const SCAN_PAGE = 500;
const READ_PAGE = 500;

export function jobErrorField(key: string, from: number): string {
  return `job:${key}:${from}`;
}

/** What the sweeps have computed, by the keys of their points. */
@Injectable()
export class LedgerRepository {
  /** A ledger that is reused is stored as it was read, which spares writing its numbers. */
  private readonly texts = new WeakMap<Ledger, string>();

  constructor(private readonly connection: Connection) {}

  /** Those that exist. */
  async read(id: string, keys: readonly string[]): Promise<Map<string, Ledger>> {
    const ledgers = new Map<string, Ledger>();
    for (let start = 0; start < keys.length; start += READ_PAGE) {
      const page = keys.slice(start, start + READ_PAGE);
      const texts = await this.connection.redis.hmget(this.keyOf(id), ...page);
      texts.forEach((text, i) => text && ledgers.set(page[i], this.parse(text)));
    }
    return ledgers;
  }

  readGroups(sweep: StoredSweep, groups: readonly number[]): Promise<Map<string, Ledger>> {
    const points = groups.flatMap((group) => sweep.plan.groups[group]);
    return this.read(
      sweep.id,
      points.map((point) => keyOf(sweep, point)),
    );
  }

  /** In pages, so that a large sweep does not hold up Redis. */
  async readAll(id: string): Promise<Map<string, Ledger>> {
    const ledgers = new Map<string, Ledger>();
    let cursor = '0';
    do {
      let page: string[];
      [cursor, page] = await this.connection.redis.hscan(
        this.keyOf(id),
        cursor,
        'COUNT',
        SCAN_PAGE,
      );
      for (let i = 0; i < page.length; i += 2)
        ledgers.set(page[i], JSON.parse(page[i + 1]) as Ledger);
    } while (cursor !== '0');
    return ledgers;
  }

  /** The keys of the points that have any drops. */
  keys(id: string): Promise<string[]> {
    return this.connection.redis.hkeys(this.keyOf(id));
  }

  /** Groups with work left, those with the fewest drops first. A lost set of them is made anew. */
  async open(sweep: StoredSweep, most: number, offset = 0): Promise<number[]> {
    if (await this.regrouped(sweep)) return [];
    const key = this.connection.keys.sweep(sweep.id, 'open');
    const last = offset + most - 1;
    const groups = await this.connection.redis.zrange(key, String(offset), String(last));
    if (groups.length === 0) await this.connection.change('reopen', sweep.id);
    return groups.map(Number);
  }

  /** False, with nothing changed, if the sweep has changed since it was read. */
  async commit(sweep: StoredSweep, change: Change): Promise<boolean> {
    if (await this.regrouped(sweep)) return false;
    const { before, changed, isFound, jobs = [], accepted = [] } = change;
    const after = new Map([...before, ...changed]);
    let added = 0;
    const groups = change.groups.map((group) => {
      const { done, total, rows, isFinished } = progressOfGroup(sweep, group, after);
      added += done - progressOfGroup(sweep, group, before).done;
      return {
        group: String(group),
        done: String(done / rows),
        unneeded: String(rows * sweep.spec.drops - total),
        finished: isFinished,
      };
    });
    const failures = failedDrops(sweep, changed.values());
    const begun = isFound ? [...changed.keys()].filter((key) => !before.has(key)) : [];
    const args = {
      revision: sweep.revision,
      next: randomUUID(),
      ledgers: [...changed].flatMap(([key, ledger]) => [
        key,
        this.texts.get(ledger) ?? JSON.stringify(ledger),
      ]),
      groups,
      added: String(added),
      found: String(isFound ? added : 0),
      points: String(begun.flatMap((key) => pointsWithKey(sweep, key)).length),
      jobs,
      kept: accepted.flatMap(({ kept }) => kept.map(keptMember)),
      errors: failures.map(([point, report]) => [
        `point:${keyOf(sweep, point)}`,
        JSON.stringify(report),
      ]),
      mended: accepted.map(({ parts: [{ key, done }] }) => jobErrorField(key, done[0].from)),
    };
    return (await this.connection.change('commit', sweep.id, args)) === 1;
  }

  private parse(text: string): Ledger {
    const ledger = JSON.parse(text) as Ledger;
    this.texts.set(ledger, text);
    return ledger;
  }

  private keyOf(id: string): string {
    return this.connection.keys.sweep(id, 'ledgers');
  }

  /** Groups are numbered in a plan, so those of a sweep that was planned otherwise are made anew. */
  private async regrouped({ id, plan, grouping }: StoredSweep): Promise<boolean> {
    if (grouping === digestGroups(plan)) return false;
    const args = {
      grouping: digestGroups(plan),
      groups: String(plan.groups.length),
      next: randomUUID(),
    };
    await this.connection.change('regroup', id, args);
    return true;
  }
}
