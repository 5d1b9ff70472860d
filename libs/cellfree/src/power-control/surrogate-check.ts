import { exp, log1p } from '../elementary.js';
import type { UserStatistics } from '../model.js';
import { type DropKey, Stream } from '../random/stream.js';
import { DownlinkProblem } from './downlink.js';
import type { Conditions } from './parameters.js';
import type { Powers } from './problem.js';

export interface SurrogateCheck {
  readonly probes: number;
  /** At how many the surrogate was above the objective, which a lower bound never is. */
  readonly above: number;
  /** As a share of the objective. */
  readonly mostExcess: number;
}

type Checks = Readonly<Record<'printed' | 'corrected', SurrogateCheck>>;

/** The standard deviation of ln p around the anchor. */
const SPREAD = 0.1;
const ROUNDING = 1e-12;

/**
 * Adds to `earlier` a comparison of the objective F with two surrogates, taken at equal power, at
 * random powers near it: the paper's F⁽ⁿ⁾ as printed, and the bound that path-following uses here.
 */
export function checkSurrogates(
  statistics: UserStatistics,
  point: Conditions,
  key: DropKey,
  probes: number,
  earlier: Checks,
): Checks {
  const problem = new DownlinkProblem(statistics, point);
  const { users, gamma, equalPowers: anchor } = problem;
  const watts = (powers: Powers): number => problem.model.equipmentW(problem.radiatedW(powers));
  const t = watts(anchor);
  /** Σ a − b/x − c·t, given what stands in for p_i/p_k within 1/x. */
  const surrogate = (powers: Powers, ratio: (i: number, k: number) => number): number =>
    problem.sinrs(anchor).reduce((sum, x, k) => {
      let inverseSinr = 1 / powers[k];
      for (let i = 0; i < users; i++) inverseSinr += gamma[k * users + i] * ratio(i, k);
      const [a, b, c] = [
        (2 * log1p(x) + x / (1 + x)) / t,
        (x * x) / (t * (1 + x)),
        log1p(x) / (t * t),
      ];
      return sum + a - b * inverseSinr - c * watts(powers);
    }, 0);

  const stream = Stream.of(key, 'probe', 0);
  let { printed, corrected } = earlier;
  for (let probe = 0; probe < probes; probe++) {
    const p = anchor.map((power) => power * exp(SPREAD * stream.normal()));
    const counted = (check: SurrogateCheck, value: number): SurrogateCheck => {
      const excess = (value * watts(p)) / problem.sumNats(p) - 1;
      return {
        probes: check.probes + 1,
        above: check.above + Number(excess > ROUNDING),
        mostExcess: Math.max(check.mostExcess, excess),
      };
    };
    corrected = counted(
      corrected,
      surrogate(p, (i, k) => p[i] / p[k]),
    );
    printed = counted(
      printed,
      surrogate(
        p,
        (i, k) => (2 * Math.sqrt(anchor[i] * p[i]) - (anchor[i] * p[k]) / anchor[k]) / anchor[k],
      ),
    );
  }
  return { printed, corrected };
}
