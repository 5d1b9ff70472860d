import { judgeSolution, type Outcome } from '../outcome.js';
import type { Scheme } from '../schemes/scheme.js';
import type { Solution } from '../solution.js';
import type { Solver } from '../solvers/index.js';
import { hasOptimalWeights, reportsOtherRates } from './traits.js';
import type { Uplink } from './uplink.js';

function chooseWatts(uplink: Uplink, scheme: Scheme, solver: Solver): Solution {
  if (scheme.withWeights && hasOptimalWeights(uplink.point))
    return scheme.withWeights(uplink, solver);
  const problem = uplink.fixReceiver();
  const solution = scheme.perUser(problem, solver);
  return solution.status === 'solved'
    ? { ...solution, powers: problem.toWatts(solution.powers) }
    : solution;
}

/** The history ends at the EE that is reported. A proof holds only for the rates that a solver saw. */
function judgeUplink(uplink: Uplink, solve: () => Solution): Outcome {
  const outcome = judgeSolution(uplink, solve);
  if (outcome.status !== 'solved') return outcome;
  return {
    ...outcome,
    history: outcome.history.with(-1, outcome.eeMbitPerJ),
    optimalityGap: reportsOtherRates(uplink.point) ? null : outcome.optimalityGap,
  };
}

export function allocateUplink(uplink: Uplink, scheme: Scheme, solver: Solver): Outcome {
  return judgeUplink(uplink, () => chooseWatts(uplink, scheme, solver));
}

export function judgeUplinkWatts(uplink: Uplink, watts: Float64Array): Outcome {
  return judgeUplink(uplink, () => ({
    status: 'solved',
    powers: watts,
    history: [NaN],
    optimalityGap: null,
  }));
}
