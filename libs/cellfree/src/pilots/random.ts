import { exp, log } from '../elementary.js';
import { Stream } from '../random/stream.js';
import type { PilotRule } from './rule.js';

/** So few drops hardly move a mean by being left out of it. */
const RARE = 1e-3;

export const random: PilotRule = {
  assign: ({ key, users, pilotSymbols }) =>
    new Int32Array(users).map((_, k) => pilotSymbols * Stream.of(key, 'pilot', k).uniform()),

  /** The count on one pilot is binomial, and some pilot reaches n with at most τu times its chance. */
  mostSharing(users, pilotSymbols) {
    let logChance = -users * log(pilotSymbols);
    let tail = 0;
    for (let n = users; n > 1; n--) {
      tail += exp(logChance);
      if (pilotSymbols * tail >= RARE) return n;
      logChance += log((n * (pilotSymbols - 1)) / (users - n + 1));
    }
    return 1;
  },
};
