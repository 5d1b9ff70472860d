import { associate } from '../clusters/association.js';
import {
  correlatedCovariances,
  type Covariances,
  isCorrelated,
  uncorrelatedCovariances,
} from '../estimates/covariances.js';
import { hasLineOfSight, splitGains } from '../estimates/line-of-sight.js';
import { linkAngles } from '../gains/angles.js';
import { type Layout, layoutOfGains } from '../gains/layout.js';
import { zeros } from '../linear-algebra.js';
import { type Association, type DropStatistics, noiseW, type UserStatistics } from '../model.js';
import { findBeamPowerW, isUplink, needsLinkMoments } from './direction.js';
import type { NetworkParameters } from './parameters.js';
import type { BeamPowers, Channels, Fading } from './precoder.js';
import { findPrecoder } from './precoders/index.js';

/** From a layout, through the built-in pilots and clusters, to what power control needs. */
export function dropStatistics(
  layout: Layout,
  parameters: NetworkParameters,
  fading: Fading,
): DropStatistics {
  const association = associate(layout.gainsDb, parameters, fading.key);
  return makeSampler(layout, association, parameters, { fading })();
}

export function computeCovariances(
  layout: Layout,
  association: Association,
  parameters: NetworkParameters,
): Covariances {
  if (!isCorrelated(parameters) && !hasLineOfSight(parameters))
    return uncorrelatedCovariances(association, parameters);
  const angles = linkAngles(layout, parameters);
  if (!hasLineOfSight(parameters)) return correlatedCovariances(association, angles, parameters);
  const { scattered, direct } = splitGains(
    association.gain,
    angles,
    parameters,
    noiseW(parameters),
  );
  const rest = { ...association, gain: scattered };
  return isCorrelated(parameters)
    ? { ...correlatedCovariances(rest, angles, parameters), direct }
    : { ...uncorrelatedCovariances(rest, parameters), direct };
}

/**
 * The ergodic bound at full power comes from the same run of the kernel, which halves the time. Not
 * for zero-forcing, whose statistics serve every `uplinkPowerW` and may have a routine of their own.
 */
function findUsualPowers(parameters: NetworkParameters): BeamPowers {
  const combinerWatts = zeros(parameters.users).fill(findBeamPowerW(parameters));
  const isErgodic = isUplink(parameters) && parameters.rateBound === 'ergodic';
  return isErgodic && findPrecoder(parameters).isRegularised
    ? { combinerWatts, sentWatts: combinerWatts }
    : { combinerWatts };
}

/** The statistics of one drop, for beams that are formed for any powers. All use the same draws. */
export type Sampler = (powers?: BeamPowers) => DropStatistics;

export function makeSampler(
  layout: Layout,
  association: Association,
  parameters: NetworkParameters,
  { fading, formBeams }: Pick<Channels, 'fading' | 'formBeams'>,
): Sampler {
  let known: Covariances | undefined;
  const covariances = (): Covariances =>
    (known ??= computeCovariances(layout, association, parameters));
  const precoder = findPrecoder(parameters);
  const usual = findUsualPowers(parameters);
  // Under correlated fading, the error's covariance is the channel's less the estimate's.
  const isSubtracted = isCorrelated(parameters) && parameters.csi === 'imperfect';
  const roundingShare =
    (precoder.roundingShare?.(fading.kernel) ?? 0) + (isSubtracted ? Number.EPSILON : 0);
  const common = { ...association, roundingShare };
  return (powers = usual) => {
    const channels: Channels = {
      ...association,
      parameters,
      fading,
      covariances,
      formBeams,
      ...powers,
    };
    if (!needsLinkMoments(parameters))
      return { coefficients: 'per-user', ...common, ...precoder.perUser(channels) };
    if (!precoder.perLink) throw new RangeError(`${parameters.precoder} has no beam for each link`);
    return { coefficients: 'per-link', ...common, ...precoder.perLink(channels) };
  };
}

/** Theta and gamma of uncorrelated fading with these M×K gains. */
export function precoderStatistics(
  gainsDb: Float64Array,
  parameters: NetworkParameters,
  fading: Fading,
): UserStatistics {
  const perUser = { ...parameters, coefficients: 'per-user' } as const;
  return dropStatistics(layoutOfGains(gainsDb), perUser, fading) as UserStatistics;
}
