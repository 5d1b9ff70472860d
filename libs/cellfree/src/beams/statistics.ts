import { associate } from '../clusters/association.js';
import {
  correlatedCovariances,
  isCorrelated,
  uncorrelatedCovariances,
} from '../estimates/covariances.js';
import { linkAngles } from '../gains/angles.js';
import { type Layout, layoutOfGains } from '../gains/layout.js';
import type { DropStatistics, UserStatistics } from '../model.js';
import type { NetworkParameters } from './parameters.js';
import type { Channels, Fading } from './precoder.js';
import { PRECODERS } from './precoders/index.js';

/** From a layout, through pilots, clusters and estimates, to what power control needs. */
export function dropStatistics(
  layout: Layout,
  parameters: NetworkParameters,
  fading: Fading,
): DropStatistics {
  const association = associate(layout.gainsDb, parameters, fading.key);
  const channels: Channels = {
    ...association,
    parameters,
    fading,
    covariances: () =>
      isCorrelated(parameters)
        ? correlatedCovariances(association, linkAngles(layout, parameters), parameters)
        : uncorrelatedCovariances(association, parameters),
  };
  const precoder = PRECODERS[parameters.precoder];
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
