import { exp, log } from '../../elementary.js';
import type { Powers } from '../problem.js';
import type { Solved } from '../solution.js';
import type { Solver } from '../solvers/index.js';
import { type LocalOptimum, localOptimum } from '../solvers/local-optimum.js';
import type { Ratio } from '../solvers/ratio.js';
import { type Anchor, boundRatio } from './bound.js';
import { type Box, levelsOf, narrowBox, wholeBox } from './box.js';
import { relax } from './relaxation.js';

/** The search ends at this gap. */
const GAP_TOLERANCE = 1e-6;
/** A gap below this is not worth a narrower box. */
const NEGLIGIBLE_GAP = 1e-9;
/** A ratio must be higher by this share to be another optimum, and not the same one rounded. */
const LEAST_GAIN = 1e-10;
/** A cut keeps this share of a range, in logarithms, on both of its sides. */
const LEAST_SHARE = 0.2;
/** A range that starts at 0 is cut at this share of its end, or of an SNR of 1 if that is less. */
const FIRST_CUT = 0.1;

interface Node {
  readonly box: Box;
  readonly bound: number;
  readonly powers: Powers;
  /** The user whose range adds most to the bound. */
  readonly loosest: number;
}

/**
 * Proves how far a local optimum can be from the global one. While the solver's boxes last, it cuts the box
 * with the highest bound in two, and climbs from any better allocation that it meets.
 */
export function branchAndBound(ratio: Ratio, solver: Solver, local: LocalOptimum): Solved {
  const search = new Search(ratio, solver, local);
  for (let boxes = 2; boxes <= solver.mostBoxes && search.canGoOn(); boxes += 2) search.branch();
  const gap = search.gap();
  const { powers, history } = search.best;
  return { status: 'solved', powers, history, optimalityGap: Number.isFinite(gap) ? gap : null };
}

class Search {
  /** In rising order of their bounds. */
  private readonly open: Node[] = [];
  private readonly hasProof: boolean;
  private value: number;

  constructor(
    private readonly ratio: Ratio,
    private readonly solver: Solver,
    public best: LocalOptimum,
  ) {
    this.value = ratio.at(best.powers);
    const whole = wholeBox(ratio.problem);
    this.hasProof = whole !== undefined;
    if (!whole) return;
    const first = this.nodeOf(whole, best, Infinity);
    const isTight = ratio.gap(this.value, first.bound) < NEGLIGIBLE_GAP;
    const narrow = isTight ? undefined : narrowBox(ratio.problem, whole.low, whole.high);
    this.open.push(narrow ? this.nodeOf(narrow, best, first.bound) : first);
  }

  gap(): number {
    if (!this.hasProof) return Infinity;
    return this.ratio.gap(this.value, this.open.at(-1)?.bound ?? this.value);
  }

  canGoOn(): boolean {
    return this.open.length > 0 && this.gap() > GAP_TOLERANCE;
  }

  branch(): void {
    const { problem } = this.ratio;
    const parent = this.open.pop() as Node;
    const { low, high } = parent.box;
    const k = parent.loosest;
    const cut = chooseCut(low[k], high[k], levelsOf(problem, parent.powers)[k]);
    const halves = [
      { ...parent.box, high: high.with(k, cut) },
      narrowBox(problem, low.with(k, cut), high),
    ];
    for (const box of halves) {
      if (!box) continue;
      const anchor = relax(
        this.ratio,
        this.ratio.objectiveAt(this.best.powers),
        box,
        parent.powers,
      );
      this.climbIfBetter(anchor.powers);
      this.keep(this.nodeOf(box, anchor, parent.bound));
    }
  }

  private nodeOf(box: Box, anchor: Anchor, knownBound: number): Node {
    const { ratio, slacks } = boundRatio(this.ratio, this.value, box, anchor);
    const loosest = Math.max(0, slacks.indexOf(Math.max(...slacks)));
    return { box, bound: Math.min(ratio, knownBound), powers: anchor.powers, loosest };
  }

  private keep(node: Node): void {
    if (node.bound <= this.value) return;
    this.open.splice(this.open.findLastIndex(({ bound }) => bound <= node.bound) + 1, 0, node);
  }

  private climbIfBetter(powers: Powers): void {
    if (!(this.ratio.at(powers) > this.value * (1 + LEAST_GAIN))) return;
    const found = localOptimum(this.ratio, this.solver, powers.slice());
    if (found.status === 'failed') return;
    this.best = { ...found, history: [...this.best.history, ...found.history] };
    this.value = this.ratio.at(found.powers);
  }
}

/** Near the relaxed optimum, where a cut takes the chord's whole error away. */
function chooseCut(low: number, high: number, level: number): number {
  if (low === 0) return FIRST_CUT * Math.min(high, 1 / FIRST_CUT);
  const width = log(high / low);
  const share = width > 0 ? log(level / low) / width : 0;
  return low * exp(width * Math.max(LEAST_SHARE, Math.min(1 - LEAST_SHARE, share)));
}
