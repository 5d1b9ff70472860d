import { associate } from '../clusters/association.js';
import {
  correlatedCovariances,
  type Covariances,
  isCorrelated,
  uncorrelatedCovariances,
} from '../estimates/covariances.js';
import { linkAngles } from '../gains/angles.js';
import { type Layout, layoutOfGains } from '../gains/layout.js';
import type { Association, DropStatistics, UserStatistics } from '../model.js';
import type { NetworkParameters } from './parameters.js';
import type { Channels, Fading } from './precoder.js';
import { findPrecoder } from './precoders/index.js';

/** From a layout, through the built-in pilots and clusters, to what power control needs. */
export function dropStatistics(
  layout: Layout,
  parameters: NetworkParameters,
  fading: Fading,
): DropStatistics {
  const association = associate(layout.gainsDb, parameters, fading.key);
  return computeStatistics(layout, association, parameters, { fading });
}

export function computeCovariances(
  layout: Layout,
  association: Association,
  parameters: NetworkParameters,
): Covariances {
  return isCorrelated(parameters)
    ? correlatedCovariances(association, linkAngles(layout, parameters), parameters)
    : uncorrelatedCovariances(association, parameters);
}

export function computeStatistics(
  layout: Layout,
  association: Association,
  parameters: NetworkParameters,
  { fading, formBeams }: Pick<Channels, 'fading' | 'formBeams'>,
): DropStatistics {
  const covariances = (): Covariances => computeCovariances(layout, association, parameters);
  const channels: Channels = { ...association, parameters, fading, covariances, formBeams };
  const precoder = findPrecoder(parameters);
  if (parameters.coefficients === 'per-user')
    return { coefficients: 'per-user', ...association, ...precoder.perUser(channels) };
  if (!precoder.perLink) throw new RangeError(`${parameters.precoder} has no beam for each link`);
  return { coefficients: 'per-link', ...association, ...precoder.perLink(channels) };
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
