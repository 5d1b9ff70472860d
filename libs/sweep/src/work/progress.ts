import { goalOf, keyOf, type Sweep } from '../plan/sweep.js';
import { emptyLedger, type Ledger, type Ledgers, missingDrops, totalDrops } from './ledger.js';

/** How far some rows of the results are, in drops of points. Rows that share a key all count. */
export interface Completion {
  readonly rows: number;
  readonly done: number;
  readonly total: number;
  readonly isFinished: boolean;
}

export function ledgerOf(sweep: Sweep, point: number, ledgers: Ledgers): Ledger {
  const key = keyOf(sweep, point);
  return ledgers.get(key) ?? emptyLedger(key);
}

export function progressOfGroup(sweep: Sweep, group: number, ledgers: Ledgers): Completion {
  const { groups, duplicates, digests } = sweep.plan;
  let [rows, done, total, isFinished] = [0, 0, 0, true];
  for (const point of groups[group]) {
    const [ledger, goal] = [ledgerOf(sweep, point, ledgers), goalOf(sweep, point)];
    const copies = duplicates.get(digests[point])?.length ?? 1;
    rows += copies;
    done += copies * ledger.summary.drops;
    total += copies * totalDrops(ledger, goal);
    isFinished &&= missingDrops(ledger, goal).length === 0;
  }
  return { rows, done, total, isFinished };
}

export function progressOfSweep(sweep: Sweep, ledgers: Ledgers): Completion {
  const groups = sweep.plan.groups.map((_, group) => progressOfGroup(sweep, group, ledgers));
  return {
    rows: sweep.plan.points.length,
    done: groups.reduce((sum, { done }) => sum + done, 0),
    total: groups.reduce((sum, { total }) => sum + total, 0),
    isFinished: groups.every(({ isFinished }) => isFinished),
  };
}
