import { log1p } from '../../elementary.js';
import { mapped, zeros } from '../../linear-algebra.js';
import { noiseW } from '../../model.js';
import { DownlinkProblem } from '../downlink.js';
import type { Powers } from '../problem.js';
import type { Amplitudes } from './links.js';
import type { LinkProblem } from './problem.js';

export interface PerUser {
  readonly problem: DownlinkProblem;
  /** Those of the beams that it was made from. */
  readonly powers: Powers;
  amplitudesOf(powers: Powers): Amplitudes;
}

/** The problem that is left when each user's amplitudes keep the proportions of `beams`. */
export function alongBeams(whole: LinkProblem, beams: Amplitudes): PerUser {
  const { links, point, model } = whole;
  const { gain, pilots, serves } = whole.statistics;
  const { signal, gamma } = links.couple(beams);
  const noise = noiseW(point);
  const theta = zeros(serves.length);
  const unit = links.scaled(
    beams,
    mapped(signal, (own) => 1 / own),
  );
  for (let l = 0; l < unit.length; l++) theta[links.cell[l]] = (unit[l] * unit[l]) / noise;
  // A QoS that equal power sets is that of equal power on each link.
  const qos =
    typeof point.qos === 'string'
      ? Array.from(whole.sinrTargets, (target) => model.ratePerNat * log1p(target))
      : point.qos;
  return {
    problem: new DownlinkProblem(
      { coefficients: 'per-user', gain, pilots, serves, theta, gamma },
      { ...point, qos },
    ),
    powers: mapped(signal, (own) => own * own),
    amplitudesOf: (powers) => links.scaled(unit, mapped(powers, Math.sqrt)),
  };
}

/** The problem of the same drop with `coefficients: per-user`. */
export function perUser(whole: LinkProblem): PerUser {
  return alongBeams(whole, mapped(whole.ofLinks(whole.statistics.beamPower), Math.sqrt));
}
