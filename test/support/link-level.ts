/**
 * A downlink at the level of symbols. It knows no formula of the model: even its channel estimator
 * is fitted to simulated pilots. Powers are over the noise.
 */
import { seededRandom } from './basics.js';

/** A complex matrix, row by row. */
class Complex {
  readonly re: Float64Array;
  readonly im: Float64Array;

  constructor(size: number) {
    this.re = new Float64Array(size);
    this.im = new Float64Array(size);
  }
}

interface Link {
  /** Linear, a row for each AP. */
  readonly gains: number[][];
  readonly antennas: number;
  /** 0 for perfect CSI. */
  readonly pilotSymbols: number;
  readonly pilotPower: number;
  readonly precoder: string;
  /** Of each user's symbols. */
  readonly powers: number[];
  readonly draws: number;
}

const SYMBOLS_PER_DRAW = 4;

export function simulateLink(link: Link): { sinrs: number[]; apPowers: number[] } {
  const { gains, antennas, powers, draws, pilotSymbols } = link;
  const [users, rows] = [powers.length, gains.length * antennas];
  const random = seededRandom(5);
  const fillNormal = (target: Complex, deviations?: Float64Array): void => {
    for (let i = 0; i < target.re.length; i++) {
      let u = 0;
      let v = 0;
      let square = 2;
      while (square >= 1) square = (u = 2 * random() - 1) * u + (v = 2 * random() - 1) * v;
      const scale = Math.sqrt(-Math.log(square) / square) * (deviations?.[i] ?? 1);
      target.re[i] = u * scale;
      target.im[i] = v * scale;
    }
  };
  const deviations = Float64Array.from(
    gains.flatMap((row) => Array(antennas).fill(row).flat()),
    Math.sqrt,
  );
  const [channel, heard, beams] = [0, 1, 2].map(() => new Complex(rows * users));
  const received = new Complex(rows * pilotSymbols);
  const turns = Array.from({ length: users * pilotSymbols }, (_, i) => {
    const [k, t] = [Math.floor(i / pilotSymbols), i % pilotSymbols];
    return (2 * Math.PI * k * t) / pilotSymbols;
  });
  const [cos, sin] = [turns.map(Math.cos), turns.map(Math.sin)];

  /** Draws a channel. All users send a row of the DFT matrix, and each antenna correlates with each. */
  const sound = (): void => {
    fillNormal(channel, deviations);
    heard.re.set(channel.re);
    heard.im.set(channel.im);
    if (pilotSymbols === 0) return;
    fillNormal(received);
    const amplitude = Math.sqrt(link.pilotPower);
    heard.re.fill(0);
    heard.im.fill(0);
    for (let row = 0; row < rows; row++) {
      for (let t = 0; t < pilotSymbols; t++) {
        let re = received.re[row * pilotSymbols + t];
        let im = received.im[row * pilotSymbols + t];
        for (let k = 0, i = row * users, p = t; k < users; k++, i++, p += pilotSymbols) {
          re += amplitude * (channel.re[i] * cos[p] - channel.im[i] * sin[p]);
          im += amplitude * (channel.re[i] * sin[p] + channel.im[i] * cos[p]);
        }
        for (let k = 0, i = row * users, p = t; k < users; k++, i++, p += pilotSymbols) {
          heard.re[i] += re * cos[p] + im * sin[p];
          heard.im[i] += im * cos[p] - re * sin[p];
        }
      }
    }
  };

  // Least squares of the channel on what is heard, over the antennas of each AP.
  const linkOf = (i: number): number => Math.floor(i / users / antennas) * users + (i % users);
  const links = Int32Array.from(deviations, (_, i) => linkOf(i));
  const [cross, energy] = [0, 1].map(() => new Float64Array(gains.length * users));
  for (let draw = 0; draw < draws; draw++) {
    sound();
    for (let i = 0; i < links.length; i++) {
      cross[links[i]] += channel.re[i] * heard.re[i] + channel.im[i] * heard.im[i];
      energy[links[i]] += heard.re[i] ** 2 + heard.im[i] ** 2;
    }
  }
  const weights = cross.map((value, i) => value / energy[i]);
  const meanBeamGains = new Float64Array(users);
  weights.forEach((weight, i) => (meanBeamGains[i % users] += (weight * cross[i]) / draws));

  const [symbols, output, wanted] = [0, 1, 2].map(() => new Complex(users));
  const [outputPowers, apPowers] = [new Float64Array(users), new Float64Array(gains.length)];
  const amplitudes = powers.map(Math.sqrt);
  for (let draw = 0; draw < draws; draw++) {
    sound();
    for (let i = 0; i < links.length; i++) {
      const scale =
        weights[links[i]] / (link.precoder === 'conjugate' ? meanBeamGains[i % users] : 1);
      beams.re[i] = scale * heard.re[i];
      beams.im[i] = -scale * heard.im[i];
    }
    if (link.precoder === 'zero-forcing') makeDual(beams, users);
    for (let symbol = 0; symbol < SYMBOLS_PER_DRAW; symbol++) {
      for (let k = 0; k < users; k++) {
        symbols.re[k] = random() < 0.5 ? Math.SQRT1_2 : -Math.SQRT1_2;
        symbols.im[k] = random() < 0.5 ? Math.SQRT1_2 : -Math.SQRT1_2;
      }
      fillNormal(output);
      for (let row = 0; row < rows; row++) {
        let re = 0;
        let im = 0;
        for (let k = 0, i = row * users; k < users; k++, i++) {
          re += amplitudes[k] * (beams.re[i] * symbols.re[k] - beams.im[i] * symbols.im[k]);
          im += amplitudes[k] * (beams.re[i] * symbols.im[k] + beams.im[i] * symbols.re[k]);
        }
        apPowers[Math.floor(row / antennas)] += re * re + im * im;
        for (let k = 0, i = row * users; k < users; k++, i++) {
          output.re[k] += channel.re[i] * re - channel.im[i] * im;
          output.im[k] += channel.re[i] * im + channel.im[i] * re;
        }
      }
      for (let k = 0; k < users; k++) {
        wanted.re[k] += output.re[k] * symbols.re[k] + output.im[k] * symbols.im[k];
        outputPowers[k] += output.re[k] ** 2 + output.im[k] ** 2;
      }
    }
  }
  const sent = draws * SYMBOLS_PER_DRAW;
  return {
    sinrs: powers.map((_, k) => {
      const signal = (wanted.re[k] / sent) ** 2;
      return signal / (outputPowers[k] / sent - signal);
    }),
    apPowers: Array.from(apPowers, (power) => power / sent),
  };
}

/** Replaces the columns by their dual basis: each is then orthogonal to all the others' originals. */
function makeDual({ re, im }: Complex, users: number): void {
  const original = { re: re.slice(), im: im.slice() };
  for (let k = 0; k < users; k++) {
    for (let step = 0; step < users; step++) {
      // Column k is scaled first, and then taken out of the others.
      const j = (k + step) % users;
      let a = 0;
      let b = 0;
      for (let row = 0; row < re.length; row += users) {
        a += original.re[row + k] * re[row + j] + original.im[row + k] * im[row + j];
        b += original.re[row + k] * im[row + j] - original.im[row + k] * re[row + j];
      }
      for (let row = 0; row < re.length; row += users) {
        const x = re[row + k];
        const y = im[row + k];
        re[row + j] = j === k ? x / a : re[row + j] - (a * x - b * y);
        im[row + j] = j === k ? y / a : im[row + j] - (a * y + b * x);
      }
    }
  }
}
