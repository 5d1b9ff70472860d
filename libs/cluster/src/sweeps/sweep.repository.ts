import { randomBytes, randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { type KernelName, NUMERICS_VERSION } from '@libs/cellfree';
import { LIMITS } from '@libs/common';
import {
  digestFamily,
  type FailureReport,
  fitsFormat2,
  type Goal,
  type Plan,
  planSweepInTurns,
  revisedSpec,
  sha256,
  type Spec,
  type State,
  upgradedSpec,
} from '@libs/sweep';
import { Connection, awaitReplies } from '../redis/connection.js';
import {
  digestGroups,
  HEAD_FIELDS,
  listFileSets,
  parseHead,
  type StoredSweep,
  type SweepHead,
} from './stored-sweep.js';

const ID = /^[0-9a-f]{12}$/;

export interface Creation {
  readonly warnings: readonly string[];
  readonly idempotencyKey?: string;
  /** Reuse nothing from other sweeps. */
  readonly fresh?: boolean;
  readonly paused?: boolean;
  /** What a sweep that is moved from an earlier layout keeps. */
  readonly moved?: { readonly id: string; readonly numerics: number; readonly createdMs: number };
}

/** Sweeps and their states. */
@Injectable()
export class SweepRepository {
  /** The points of a sweep never change, so they are expanded once. */
  private readonly plans = new LRUCache<string, { spec: Spec; plan: Plan }>({
    maxSize: 3 * LIMITS.points,
    sizeCalculation: ({ plan }) => 100 + plan.points.length + plan.skipped.length,
    // All who ask at once share one expansion, even if another sweep pushes it out meanwhile.
    ignoreFetchAbort: true,
    fetchMethod: async (id) => {
      const text = await this.connection.redis.hget(this.connection.keys.sweep(id), 'spec');
      if (text === null) return undefined;
      const spec = upgradedSpec(JSON.parse(text) as Spec);
      return { spec, plan: await planSweepInTurns(spec) };
    },
  });

  constructor(private readonly connection: Connection) {}

  /** The sweep's id. Nothing if the idempotency key belongs to a different sweep. */
  async create(
    spec: Spec,
    plan: Plan,
    { warnings, idempotencyKey, fresh, paused, moved }: Creation,
  ): Promise<string | undefined> {
    const id = moved?.id ?? randomBytes(6).toString('hex');
    const text = JSON.stringify(spec);
    const { name, kernel, drops, precision = '' } = spec;
    const values = {
      spec: text,
      name,
      kernel,
      drops,
      precision,
      numerics: moved?.numerics ?? NUMERICS_VERSION,
      points: plan.points.length,
      groups: plan.groups.length,
      grouping: digestGroups(plan),
      family: digestFamily(spec),
      auto: kernel === 'auto' ? 1 : '',
      keepDrops: spec.keepDrops ? 1 : '',
      schemes: JSON.stringify(spec.schemeDigests ?? {}),
      fileSets: JSON.stringify(listFileSets(spec, plan)),
      isNewer: fitsFormat2(spec) ? '' : 1,
      searching: fresh ? '' : 1,
      done: 0,
      spared: 0,
      warnings: JSON.stringify(warnings),
      revision: randomUUID(),
      ...(moved && { createdMs: moved.createdMs }),
    };
    const fields = Object.fromEntries(
      Object.entries(values).map(([field, value]) => [field, String(value)]),
    );
    const keys =
      idempotencyKey === undefined
        ? []
        : [this.connection.keys.named('idempotency', sha256(idempotencyKey))];
    const answer = (await this.connection.change(
      'create',
      id,
      { fields, digest: sha256(text), state: paused ? 'paused' : 'queued' },
      keys,
    )) as string | null;
    if (answer === id) this.plans.set(id, { spec, plan });
    return answer ?? undefined;
  }

  /** Those of the sweeps that exist. */
  async heads(ids: readonly string[]): Promise<SweepHead[]> {
    const { redis, keys } = this.connection;
    const valid = ids.filter((id) => ID.test(id));
    if (valid.length === 0) return [];
    const batch = redis.pipeline().time();
    for (const id of valid) batch.hmget(keys.sweep(id), ...HEAD_FIELDS);
    const [[seconds, microseconds], ...rows] =
      await awaitReplies<[string[], ...(string | null)[][]]>(batch);
    const nowMs = Number(seconds) * 1000 + Number(microseconds) / 1000;
    return valid.flatMap((id, i) => parseHead(id, rows[i], nowMs) ?? []);
  }

  /** The sweep with this id; or else all with this name or whose id starts so, the newest first. */
  async called(text: string): Promise<SweepHead[]> {
    const exact = await this.heads([text]);
    if (exact.length > 0 || text === '') return exact;
    const { redis, keys } = this.connection;
    const ids = await redis.zrevrange(keys.shared('sweeps'), 0, -1);
    const names = await awaitReplies<(string | null)[]>(
      redis.pipeline(ids.map((id) => ['hget', keys.sweep(id), 'name'])),
    );
    const name = text.normalize();
    return this.heads(ids.filter((id, i) => id.startsWith(text) || names[i]?.normalize() === name));
  }

  async find(id: string): Promise<StoredSweep | undefined> {
    const head = (await this.heads([id])).at(0);
    return head && this.expand(head);
  }

  async expand(head: SweepHead): Promise<StoredSweep | undefined> {
    const expanded = await this.plans.fetch(head.id);
    if (!expanded) return undefined;
    const { drops, precision, kernel } = head;
    return {
      ...head,
      plan: expanded.plan,
      spec: revisedSpec(expanded.spec, { drops, precision, kernel }),
    };
  }

  /** The newest first. */
  async page(offset: number, limit: number): Promise<{ heads: SweepHead[]; total: number }> {
    const { redis, keys } = this.connection;
    const all = keys.shared('sweeps');
    const [ids, total] = await awaitReplies<[string[], number]>(
      redis
        .pipeline()
        .zrevrange(all, offset, offset + limit - 1)
        .zcard(all),
    );
    return { heads: await this.heads(ids), total };
  }

  /** Those that are queued or running, the oldest first. */
  async active(): Promise<SweepHead[]> {
    const heads = await this.heads(
      await this.connection.redis.smembers(this.connection.keys.shared('active')),
    );
    return heads.sort((a, b) => a.createdAt.localeCompare(b.createdAt));
  }

  async errors(id: string): Promise<FailureReport[]> {
    const reports = await this.connection.redis.hgetall(this.connection.keys.sweep(id, 'errors'));
    // Jobs before drops.
    return Object.keys(reports)
      .sort()
      .map((field) => JSON.parse(reports[field]) as FailureReport);
  }

  /** Changes the state if it is one of `from`. Returns the state that it found. */
  async move(id: string, from: readonly State[], to: State): Promise<State | undefined> {
    return (
      ((await this.connection.change('control', id, { from, to })) as State | null) ?? undefined
    );
  }

  /** False if the sweep's goal is no longer the one in `head`. */
  async extend(head: SweepHead, goal: Pick<Goal, 'drops' | 'precision'>): Promise<boolean> {
    const args = {
      oldDrops: String(head.drops),
      oldPrecision: String(head.precision ?? ''),
      drops: String(goal.drops),
      precision: String(goal.precision ?? ''),
      next: randomUUID(),
    };
    return (await this.connection.change('extend', head.id, args)) === 1;
  }

  async settleKernel(id: string, kernel: KernelName): Promise<void> {
    await this.connection.change('settle-kernel', id, { kernel });
  }

  async endSearch(id: string): Promise<void> {
    await this.connection.change('end-search', id);
  }

  async delete(id: string): Promise<void> {
    await this.connection.change('delete', id);
    this.plans.delete(id);
  }
}
