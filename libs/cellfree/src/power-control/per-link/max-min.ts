import { log1p } from '../../elementary.js';
import { zeros } from '../../linear-algebra.js';
import { sinrSystem } from '../feasibility.js';
import { fractionalAmplitudes, USUAL_FRACTIONAL } from '../fractional.js';
import { eeMbitPerJ, type Solution, STALLED } from '../solution.js';
import { equalise, trimTo } from '../solvers/equalise.js';
import { Margin } from './margin.js';
import { alongBeams, perUser } from './per-user.js';
import type { LinkProblem } from './problem.js';

/** The search ends once the highest common SINR is known to this share. */
const GAP_TOLERANCE = 1e-6;
/** Where rounding ends the search early, a wider gap than this is a failure. */
const ROUNDING_TOLERANCE = 1e-4;

/** The highest rate that all users get at once. Each gets no more power than that takes on its beam. */
export function maxMinPerLink(problem: LinkProblem): Solution {
  const margin = new Margin(problem, zeros(problem.links.users).fill(1));
  const isWithin = (share: number): boolean => margin.high <= margin.low * (1 + share);
  margin.narrow(() => isWithin(GAP_TOLERANCE), 2 * GAP_TOLERANCE);
  if (!isWithin(ROUNDING_TOLERANCE)) return STALLED;
  offerSimplerSchemes(problem, margin);

  const best = alongBeams(problem, problem.withoutBlocked(margin.amplitudes));
  const powers = best.amplitudesOf(trimTo(best.problem, margin.low, best.powers));
  return {
    status: 'solved',
    powers,
    history: [...margin.history, eeMbitPerJ(problem, powers)],
    optimalityGap: Math.max(0, log1p(margin.high) / Math.min(...problem.nats(powers)) - 1),
  };
}

/** Where one of them is optimal, it is better than the search by up to the gap. */
function offerSimplerSchemes(problem: LinkProblem, margin: Margin): void {
  margin.offer(fractionalAmplitudes(problem, USUAL_FRACTIONAL.perLinkExponent));
  const simpler = perUser(problem);
  const sinrs = zeros(problem.links.users).fill(margin.low);
  const least = sinrSystem(simpler.problem, sinrs)?.(sinrs);
  if (least && simpler.problem.peakLoad(least) <= 1) {
    margin.offer(simpler.amplitudesOf(equalise(simpler.problem).powers));
  }
}
