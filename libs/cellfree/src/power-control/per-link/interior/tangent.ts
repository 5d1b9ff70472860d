import { dot, mapped, zeros } from '../../../linear-algebra.js';
import { addScaled } from '../dense.js';
import type { Amplitudes, Links, Reception } from '../links.js';

/**
 * A number for each of the 2K + M directions in which the amplitudes a reach the objective and the
 * constraints: the gradients of ln signal, of ½·ln disturbance, and of half an AP's watts.
 */
export interface Parts {
  readonly signal: Float64Array;
  readonly disturbance: Float64Array;
  readonly ap: Float64Array;
}

/** The first derivatives at one allocation. */
export class Tangent {
  constructor(
    readonly links: Links,
    readonly amplitudes: Amplitudes,
    readonly reception: Reception,
  ) {}

  /** The sum of the gradients, each times its weight. */
  combine(weights: Parts): Float64Array {
    const { links, amplitudes } = this;
    const { signal, disturbance, leaked } = this.reception;
    const { ap, row } = links;
    const prices = mapped(disturbance, (total, k) => weights.disturbance[k] / total);
    const byRow = links.gather(prices);
    const sum = zeros(links.count);
    links.beams.forEach(({ start, size, leaks }, i) => {
      const own = weights.signal[i] / signal[i];
      for (let l = start; l < start + size; l++) {
        sum[l] = own * links.signal[l] + amplitudes[l] * (weights.ap[ap[l]] + byRow[row[l]]);
      }
      for (const { index, victim, mean } of leaks) {
        addScaled(sum, start, prices[victim] * leaked[index], mean, 0, size);
      }
    });
    return sum;
  }

  /** The product of each gradient with a step. */
  project(step: Float64Array): Parts {
    const { links, amplitudes, reception } = this;
    const { row } = links;
    const byRow = zeros(links.rows);
    for (let l = 0; l < step.length; l++) byRow[row[l]] += amplitudes[l] * step[l];
    const disturbance = links.spread(byRow, zeros(links.users));
    const signal = zeros(links.users);
    links.beams.forEach(({ start, size, leaks }, i) => {
      signal[i] = dot(links.signal, start, step, start, size) / reception.signal[i];
      for (const { index, victim, mean } of leaks) {
        disturbance[victim] += reception.leaked[index] * dot(mean, 0, step, start, size);
      }
    });
    for (let k = 0; k < links.users; k++) disturbance[k] /= reception.disturbance[k];
    return { signal, disturbance, ap: links.sumByAp(byRow) };
  }
}
