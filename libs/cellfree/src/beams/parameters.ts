import type { ChannelParameters } from './precoder.js';
import type { PrecoderName } from './precoders/index.js';
import type { FileName } from '../rule-name.js';

/** All that the statistics of a drop depend on. */
export interface NetworkParameters extends ChannelParameters {
  readonly precoder: PrecoderName | FileName;
  /** Where a user's file forms its beams. `null` for a built-in precoder. */
  readonly processing: 'centralised' | 'local' | null;
  readonly coefficients: 'per-user' | 'per-link';
  readonly link: 'downlink' | 'uplink';
  readonly uplinkPowerW: number;
  /** It changes no statistic, but tells that the ergodic bound will be asked for. */
  readonly rateBound: 'hardening' | 'ergodic';
}
