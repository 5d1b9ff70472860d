import { count } from '@libs/common';
import { describeFailure, failedDrops, type Ledger, type Sweep } from '@libs/sweep';

const MOST_SHOWN = 5;

/** Warns of the first failed drop of each point, as soon as it is known. */
export class FailureLog {
  private readonly points = new Set<number>();
  private readonly reasons = new Set<string>();

  constructor(
    private readonly sweep: Sweep,
    private readonly warn: (message: string) => void,
  ) {}

  note(ledgers: Iterable<Ledger>): void {
    for (const [point, failure] of failedDrops(this.sweep, ledgers)) {
      const isNew = this.points.size < this.points.add(point).size;
      if (!isNew || this.points.size > MOST_SHOWN) continue;
      // One traceback is enough for one fault.
      const [firstLine] = failure.reason.split('\n');
      const isFirst = this.reasons.size < this.reasons.add(firstLine).size;
      this.warn(describeFailure(isFirst ? failure : { ...failure, reason: firstLine }));
    }
  }

  close(): void {
    if (this.points.size > MOST_SHOWN)
      this.warn(`${count(this.points.size)} points have failed drops; see the column "failed"`);
  }
}
