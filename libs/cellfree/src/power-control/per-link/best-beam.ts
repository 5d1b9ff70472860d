import { dot, mapped, zeros } from '../../linear-algebra.js';
import { BeamCost, product } from './beam-cost.js';
import { addScaled } from './dense.js';
import type { Beam } from './links.js';

const MOST_STEPS = 50;
const SHORTEST_STEP = 1e-6;

export interface BestBeam {
  readonly amplitudes: Float64Array;
  /** No amplitudes that are not negative have a higher signal² / cost. */
  readonly gain: number;
}

/**
 * The amplitudes with the most signal for the cost Σ a²/ease + Σ price·(leak·a)². For any y, the
 * gain is at most ‖y‖² + Σ ease·max(0, signal − Σ y·√price·leak)². Newton's method finds the least.
 */
export function bestBeam(
  beam: Beam,
  signal: Float64Array,
  ease: Float64Array,
  userPrices: Float64Array,
): BestBeam {
  const { start, size, leaks } = beam;
  const at = (y: Float64Array): BestBeam & { y: Float64Array } => {
    const rest = zeros(size);
    addScaled(rest, 0, 1, signal, start, size);
    leaks.forEach(({ victim, mean }, j) => {
      addScaled(rest, 0, -y[j] * Math.sqrt(userPrices[victim]), mean, 0, size);
    });
    for (let l = 0; l < size; l++) if (rest[l] < 0) rest[l] = 0;
    const amplitudes = product(rest, 0, ease);
    return { y, amplitudes, gain: dot(rest, 0, amplitudes, 0, size) + dot(y, 0, y, 0, y.length) };
  };
  let best = at(zeros(leaks.length));
  for (let steps = 0; steps < MOST_STEPS && leaks.length > 0; steps++) {
    const { amplitudes, y, gain } = best;
    const used = zeros(size);
    for (let l = 0; l < size; l++) if (amplitudes[l] > 0) used[l] = ease[l];
    const goal = new BeamCost(beam, used, userPrices).shadow(signal, start);
    best = at(goal);
    if (best.amplitudes.every((value, l) => value > 0 === amplitudes[l] > 0)) break;
    for (let length = 0.5; best.gain > gain && length > SHORTEST_STEP; length /= 2) {
      best = at(mapped(y, (from, j) => from + length * (goal[j] - from)));
    }
  }
  return best;
}
