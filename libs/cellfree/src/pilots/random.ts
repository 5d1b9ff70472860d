import { exp, log } from '../elementary.js';
import { Stream } from '../random/stream.js';
import type { PilotRule } from './rule.js';

/** A chance in one drop that even the longest sweep is unlikely to meet. */
const NEGLIGIBLE = 1e-12;

export const random: PilotRule = {
  assign: ({ key, users, pilotSymbols }) =>
    new Int32Array(users).map((_, k) => pilotSymbols * Stream.of(key, 'pilot', k).uniform()),

  /** Some pilot has n users or more with a chance of at most τu·C(K, n)/τuⁿ. */
  mostSharing(users, pilotSymbols) {
    let logChance = log(pilotSymbols);
    for (let n = 1; n <= users; n++) {
      logChance += log((users - n + 1) / (n * pilotSymbols));
      if (exp(logChance) < NEGLIGIBLE) return n - 1;
    }
    return users;
  },
};
