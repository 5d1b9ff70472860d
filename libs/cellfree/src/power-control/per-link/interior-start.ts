import { mapped } from '../../linear-algebra.js';
import { type Failed, INFEASIBLE, type Infeasible } from '../solution.js';
import type { Amplitudes } from './links.js';
import { Margin } from './margin.js';
import type { LinkProblem } from './problem.js';

/**
 * SINR targets within this share of the edge of feasibility are lowered to that far inside it.
 * Twice that is the most that a user can lose, which is under 6e-7 bit/s/Hz.
 */
const EDGE = 2e-7;
/** A user without a QoS keeps this share of its SINR at equal power, so that it can come back. */
const LEAST_SINR_SHARE = 1e-12;
/** A start has this share of the margin that there may be, or of `AMPLE_MARGIN`. */
const MARGIN_SHARE = 0.3;
const AMPLE_MARGIN = 0.5;

export interface InteriorStart {
  readonly status: 'feasible';
  readonly targets: Float64Array;
  /** All above 0, with room at every AP and every target. */
  readonly amplitudes: Amplitudes;
}

/** Finds an allocation that meets the QoS with room to spare, or a proof that none meets it. */
export function interiorStart(problem: LinkProblem): InteriorStart | Infeasible | Failed {
  const needed = problem.sinrTargets;
  if (needed.includes(Infinity)) return INFEASIBLE;
  const wanted = mapped(problem.sinrs(problem.equalPowers), (sinr, k) =>
    Math.max(needed[k], LEAST_SINR_SHARE * Math.min(1, sinr)),
  );
  const margin = new Margin(problem, wanted, needed);
  margin.narrow(() => {
    const { low, high } = margin;
    const enough = Math.max(EDGE, MARGIN_SHARE * Math.min(AMPLE_MARGIN, high - 1));
    return high < 1 || high < low * (1 + EDGE) || low > 1 + enough;
  });
  if (margin.high < 1) return INFEASIBLE;
  if (!(margin.low * (1 + EDGE) >= 1)) {
    return { status: 'failed', reason: 'the solver could not tell whether the QoS can be met' };
  }

  const lowering = Math.min(1, margin.low / (1 + EDGE));
  const targets = mapped(wanted, (target) => lowering * target);
  // An SINR falls no faster than the power, so the APs and the users get half of the room each.
  const scale = 1 / Math.sqrt(Math.sqrt(Math.min(2, margin.low / lowering)));
  for (let share = (1 - scale) / 2; ; share /= 8) {
    const amplitudes = problem.inside(margin.amplitudes, scale, share);
    const hasRoom = problem.sinrs(amplitudes).every((sinr, k) => sinr * scale > targets[k]);
    if (hasRoom || share === 0) return { status: 'feasible', targets, amplitudes };
  }
}
