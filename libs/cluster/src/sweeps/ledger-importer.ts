import { Injectable } from '@nestjs/common';
import {
  goalOfKey,
  groupsWithKeys,
  type Ledger,
  type KnownDrops,
  pointsWithKey,
  reuse,
} from '@libs/sweep';
import { KeptRepository } from './kept.repository.js';
import { LedgerRepository } from './ledger.repository.js';
import { SweepRepository } from './sweep.repository.js';

export interface Origin {
  /** See `KnownDrops`. */
  readonly isOwn?: boolean;
  /** They count as reused, and not as computed by this sweep. */
  readonly isFound: boolean;
}

/**
 * Puts drops that were computed elsewhere into a sweep: those of another sweep, of a result folder,
 * or of an earlier layout. Doing so twice, or from two servers at once, changes nothing more.
 */
@Injectable()
export class LedgerImporter {
  constructor(
    private readonly sweeps: SweepRepository,
    private readonly ledgers: LedgerRepository,
    private readonly kept: KeptRepository,
  ) {}

  /** With `keepDrops`, only ledgers whose kept drops the sweep already has are taken. */
  async add(id: string, offered: readonly Ledger[], { isOwn, isFound }: Origin): Promise<void> {
    for (let sweep; (sweep = await this.sweeps.find(id));) {
      const offers = new Map<string, KnownDrops[]>();
      for (const ledger of offered) {
        if (pointsWithKey(sweep, ledger.key).length === 0) continue;
        const isKept = sweep.spec.keepDrops && (await this.kept.hasAll(id, ledger));
        offers.set(ledger.key, [...(offers.get(ledger.key) ?? []), { ledger, isKept, isOwn }]);
      }
      const groups = groupsWithKeys(sweep, offers.keys());
      const before = await this.ledgers.readGroups(sweep, groups);
      const changed = new Map<string, Ledger>();
      for (const [key, others] of offers) {
        const ledger = before.get(key);
        const own = ledger ? [{ ledger, isKept: true, isOwn: true }] : [];
        const taken = reuse<KnownDrops>([...own, ...others], goalOfKey(sweep, key))?.ledger;
        if (taken && taken !== ledger) changed.set(key, taken);
      }
      if (changed.size === 0) return;
      if (await this.ledgers.commit(sweep, { groups, before, changed, isFound })) return;
    }
  }
}
