/** With `--idle-exit`, a worker that has worked sits out an outage of this long. */
const LONGEST_OUTAGE_S = 600;

/** Decides when a worker with `--idle-exit` leaves. Time in an outage is not idleness. */
export class Idleness {
  private idleSince: number;
  private workableAt: number;
  private hasBeenWorkable = false;

  /** Times are in seconds. */
  constructor(
    private readonly limit: number,
    now: number,
  ) {
    this.idleSince = this.workableAt = now;
  }

  /** `idle` is the time since the last job, and `isOutage` whether jobs could not come now. */
  verdict(now: number, idle: number, isOutage: boolean): 'stay' | 'idle' | 'give up' {
    if (isOutage) {
      this.idleSince = now;
      const patience = this.hasBeenWorkable ? Math.max(this.limit, LONGEST_OUTAGE_S) : this.limit;
      return now - this.workableAt >= patience ? 'give up' : 'stay';
    }
    this.workableAt = now;
    this.hasBeenWorkable = true;
    return Math.min(idle, now - this.idleSince) >= this.limit ? 'idle' : 'stay';
  }
}
