import { log, log1p } from '../../../elementary.js';
import { dot, mapped, zeros } from '../../../linear-algebra.js';
import { type Cost, sumOf } from '../../power-model.js';

/** An aim's value at one allocation, and its derivatives there. A change of 0.01 is one percent. */
export interface Appraisal {
  readonly value: number;
  /** By each user's ln(1 + SINR). */
  readonly perNat: Float64Array;
  /** Minus that by the radiated watts. */
  readonly perWatt: number;
}

export interface Aim {
  /** Whether the aim is to raise the level that every ln SINR must keep above its target's. */
  readonly movesLevel: boolean;
  appraise(sinrs: Float64Array, radiatedW: number, level: number): Appraisal;
}

export const HIGHEST_LEVEL: Aim = {
  movesLevel: true,
  appraise: (sinrs, _, level) => ({ value: level, perNat: zeros(sinrs.length), perWatt: 0 }),
};

/** ln(nats / cost). */
export function highestRatio({ amplifierEfficiency, fixed, perNat }: Cost): Aim {
  return {
    movesLevel: false,
    appraise(sinrs, radiatedW) {
      const nats = mapped(sinrs, log1p);
      const total = sumOf(nats);
      const cost = radiatedW / amplifierEfficiency + fixed + dot(perNat, 0, nats, 0, nats.length);
      return {
        value: log(total / cost),
        perNat: mapped(perNat, (watts) => 1 / total - watts / cost),
        perWatt: 1 / (amplifierEfficiency * cost),
      };
    },
  };
}
