import { columnSums, indexOfLeast } from '../linear-algebra.js';
import { random } from './random.js';
import type { PilotContext, PilotRule } from './rule.js';
import { sharingUsers } from './sharing.js';

/** Ngo et al. (2017): the worst-off user moves to the quietest pilot, until it is on that one. */
export const greedy: PilotRule = {
  assign(context) {
    const { users, pilotSymbols } = context;
    const pilots = random.assign(context);
    const totalGain = columnSums(context.snrPerW, users);
    for (let move = 0; move < users; move++) {
      const worst = indexOfLeast(conjugateSinrs(context, pilots, totalGain));
      const heard = new Float64Array(pilotSymbols);
      for (let i = 0; i < users; i++) if (i !== worst) heard[pilots[i]] += totalGain[i];
      const quietest = indexOfLeast(heard);
      if (heard[quietest] >= heard[pilots[worst]]) break;
      pilots[worst] = quietest;
    }
    return pilots;
  },
  mostSharing: (users, pilotSymbols) => random.mostSharing(users, pilotSymbols),
};

/**
 * With uncorrelated fading, and every AP at its limit. Of estimates with the variances v,
 * a_mi² = ρ·v_mi / Σ_j v_mj, μ_mki = √(N·v_mk) on a shared pilot, and σ²_mki = β_mk.
 */
function conjugateSinrs(
  { snrPerW, users, antennas, pilotSymbols, userPowerW, apPowerW }: PilotContext,
  pilots: Int32Array,
  totalGain: Float64Array,
): Float64Array {
  const energy = userPowerW * pilotSymbols;
  const sharing = sharingUsers(pilots);
  const received = new Float64Array(pilotSymbols);
  const deviations = new Float64Array(users);
  const coherent = new Float64Array(users * users);
  for (let row = 0; row < snrPerW.length; row += users) {
    received.fill(1);
    for (let k = 0; k < users; k++) received[pilots[k]] += energy * snrPerW[row + k];
    let total = 0;
    for (let k = 0; k < users; k++) {
      deviations[k] = snrPerW[row + k] * Math.sqrt(energy / received[pilots[k]]);
      total += deviations[k] * deviations[k];
    }
    if (total === 0) continue;
    const scale = Math.sqrt((antennas * apPowerW) / total);
    for (let k = 0; k < users; k++) {
      for (const i of sharing[k]) coherent[k * users + i] += scale * deviations[k] * deviations[i];
    }
  }
  return totalGain.map((gain, k) => {
    const power = (i: number): number => coherent[k * users + i] * coherent[k * users + i];
    const disturbance = (sum: number, i: number): number => (i === k ? sum : sum + power(i));
    return power(k) / sharing[k].reduce(disturbance, 1 + apPowerW * gain);
  });
}
