import { mapped, zeros } from '../../../linear-algebra.js';
import { padded } from '../dense.js';
import { Barrier } from './barrier.js';
import { type Direction, Expansion } from './direction.js';
import { type Iterate, type Task, type Variables, visit } from './iterate.js';

/** `centred` is near enough to the barrier's optimum for its gap to shrink. */
export type Progress = 'moved' | 'centred' | 'stuck';

/** A step that promises less than this many gaps ends near the centre, if most of it is taken. */
const NEAR_CENTRE = 5;
const MOST_OF_A_STEP = 0.3;
/** A step that promises less than this share of the gap is not worth taking. */
const AT_CENTRE = 1e-4;
const GAP_SHRINK = 0.05;
/** A step plans to use at most this share of any slack. */
const TO_BOUNDARY = 0.98;
/** A step keeps this share of each planned slack, and of each amplitude. */
const LEAST_KEPT = 0.1;
const SUFFICIENT_GAIN = 1e-4;
const SHORTEST_STEP = 1e-10;
const MOST_CORRECTIONS = 2;

/**
 * A primal-dual interior-point method. Every iterate is strictly feasible, and every step raises
 * the aim plus the barrier.
 */
export class InteriorPoint {
  current: Iterate;
  readonly barrier: Barrier;
  private damping = 0;
  private readonly workspace: Float64Array;

  /** The start must be strictly feasible, with every amplitude above 0. */
  constructor(
    private readonly task: Task,
    start: Variables,
    gap: number,
  ) {
    const { links } = task.problem;
    this.current = visit(task, start);
    this.barrier = new Barrier(links, this.current, gap);
    const size = padded(links.aps + 2 * links.users);
    this.workspace = zeros(size * size);
  }

  step(): Progress {
    const { current, barrier } = this;
    const expansion = new Expansion(this.task, current, barrier);
    const direction = expansion.direction(this.damping, this.workspace);
    if (!direction) return 'stuck';
    const promisedGaps = Math.abs(direction.promised) / barrier.gap;
    if (promisedGaps < AT_CENTRE) return 'centred';

    let longest = 1;
    direction.slackChanges.forEach((change, c) => {
      if (change < 0) longest = Math.min(longest, (-TO_BOUNDARY * current.slacks[c]) / change);
    });
    for (let length = longest; length > SHORTEST_STEP; length /= 2) {
      const next = this.tryStep(direction, length);
      if (!next) continue;
      barrier.follow(current, next, direction.slackChanges, direction.step.amplitudes);
      barrier.addFloors(next);
      this.current = next;
      this.damping = nextDamping(direction.damping, length / longest);
      return promisedGaps <= NEAR_CENTRE && length > MOST_OF_A_STEP ? 'centred' : 'moved';
    }
    return promisedGaps <= NEAR_CENTRE ? 'centred' : 'stuck';
  }

  shrinkGap(): void {
    this.barrier.gap *= GAP_SHRINK;
  }

  /** A straight step leaves a curved boundary, so one that fails is bent back before it is cut. */
  private tryStep(direction: Direction, length: number): Iterate | undefined {
    const { current, barrier } = this;
    const planned = mapped(
      current.slacks,
      (slack, c) => slack + length * direction.slackChanges[c],
    );
    let trial = this.moved(current, direction.step, length);
    for (let corrections = 0; ; corrections++) {
      const { slacks, appraisal } = trial;
      if (slacks.every((slack, c) => slack > LEAST_KEPT * planned[c])) {
        const gain = appraisal.value - current.appraisal.value + barrier.gain(current, trial);
        if (gain > SUFFICIENT_GAIN * length * Math.abs(direction.promised)) return trial;
      }
      if (corrections === MOST_CORRECTIONS) return undefined;
      const shortfalls = mapped(planned, (slack, c) => slack - slacks[c]);
      trial = this.moved(trial, direction.correction(shortfalls), 1);
    }
  }

  private moved(from: Variables, step: Variables, length: number): Iterate {
    const [now, before, change] = [this.current.amplitudes, from.amplitudes, step.amplitudes];
    const amplitudes = zeros(now.length);
    for (let l = 0; l < now.length; l++) {
      const least = LEAST_KEPT * now[l];
      const value = before[l] + length * change[l];
      amplitudes[l] = value < least ? least : value;
    }
    return visit(this.task, { amplitudes, level: from.level + length * step.level });
  }
}

/** As in Levenberg's method: more after a step that had to be cut short, and less otherwise. */
function nextDamping(damping: number, shareTaken: number): number {
  if (shareTaken < MOST_OF_A_STEP) return Math.min(1, Math.max(1e-4, 4 * damping));
  return damping < 1e-6 ? 0 : damping / 8;
}
