/**
 * A downlink at the level of symbols. It knows no formula of the model: even its channel estimator
 * is fitted to simulated pilots. Powers are over the noise.
 */
import { seededRandom } from './basics.js';
import { seededNormals } from './normals.js';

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
  const fillReal = seededNormals(5);
  /** The deviations are those of the real and of the imaginary part. */
  const fillNormal = ({ re, im }: Complex, deviations: Float64Array): void => {
    fillReal(re, deviations);
    fillReal(im, deviations);
  };
  const deviations = Float64Array.from(
    gains.flatMap((row) => Array(antennas).fill(row).flat()),
    (gain) => Math.sqrt(gain / 2),
  );
  const noise = new Float64Array(rows * Math.max(users, pilotSymbols)).fill(Math.SQRT1_2);
  const [channel, heard, beams, original] = [0, 1, 2, 3].map(() => new Complex(rows * users));
  const received = new Complex(rows * pilotSymbols);
  const turns = Array.from({ length: users * pilotSymbols }, (_, i) => {
    const [k, t] = [Math.floor(i / pilotSymbols), i % pilotSymbols];
    return (2 * Math.PI * k * t) / pilotSymbols;
  });
  const [pilots, correlators] = [0, 1].map(() => new Complex(users * pilotSymbols));
  turns.forEach((turn, i) => {
    pilots.re[i] = Math.sqrt(link.pilotPower) * Math.cos(turn);
    pilots.im[i] = Math.sqrt(link.pilotPower) * Math.sin(turn);
    const transposed = (i % pilotSymbols) * users + Math.floor(i / pilotSymbols);
    correlators.re[transposed] = Math.cos(turn);
    correlators.im[transposed] = -Math.sin(turn);
  });

  /** Draws a channel. All users send a row of the DFT matrix, and each antenna correlates with each. */
  const sound = (): void => {
    fillNormal(channel, deviations);
    if (pilotSymbols === 0) {
      heard.re.set(channel.re);
      heard.im.set(channel.im);
      return;
    }
    fillNormal(received, noise);
    addProduct(received, channel, pilots, users);
    heard.re.fill(0);
    heard.im.fill(0);
    addProduct(heard, received, correlators, pilotSymbols);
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

  const [symbols, scaled, output, wanted] = [0, 1, 2, 3].map(() => new Complex(users));
  const [outputPowers, antennaPowers] = [new Float64Array(users), new Float64Array(rows)];
  const amplitudes = Float64Array.from(powers, Math.sqrt);
  for (let draw = 0; draw < draws; draw++) {
    sound();
    for (let i = 0; i < links.length; i++) {
      const scale =
        weights[links[i]] / (link.precoder === 'conjugate' ? meanBeamGains[i % users] : 1);
      beams.re[i] = scale * heard.re[i];
      beams.im[i] = -scale * heard.im[i];
    }
    if (link.precoder === 'zero-forcing') makeDual(beams, original, users);
    for (let symbol = 0; symbol < SYMBOLS_PER_DRAW; symbol++) {
      for (let k = 0; k < users; k++) {
        symbols.re[k] = random() < 0.5 ? Math.SQRT1_2 : -Math.SQRT1_2;
        symbols.im[k] = random() < 0.5 ? Math.SQRT1_2 : -Math.SQRT1_2;
      }
      fillNormal(output, noise);
      for (let k = 0; k < users; k++) {
        scaled.re[k] = amplitudes[k] * symbols.re[k];
        scaled.im[k] = amplitudes[k] * symbols.im[k];
      }
      transmit(beams, scaled, channel, output, antennaPowers);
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
    apPowers: gains.map(
      (_, m) =>
        antennaPowers.subarray(m * antennas, (m + 1) * antennas).reduce((a, b) => a + b) / sent,
    ),
  };
}

/** Adds what each user hears of the symbols to `output`, and what each antenna sends to `powers`. */
function transmit(
  beams: Complex,
  symbols: Complex,
  channel: Complex,
  output: Complex,
  powers: Float64Array,
): void {
  const { re: beamRe, im: beamIm } = beams;
  const { re: symbolRe, im: symbolIm } = symbols;
  const { re: channelRe, im: channelIm } = channel;
  const { re: outputRe, im: outputIm } = output;
  const users = symbolRe.length;
  for (let row = 0; row < powers.length; row++) {
    let re = 0;
    let im = 0;
    for (let k = 0, i = row * users; k < users; k++, i++) {
      re += beamRe[i] * symbolRe[k] - beamIm[i] * symbolIm[k];
      im += beamRe[i] * symbolIm[k] + beamIm[i] * symbolRe[k];
    }
    powers[row] += re * re + im * im;
    for (let k = 0, i = row * users; k < users; k++, i++) {
      const a = channelRe[i];
      const b = channelIm[i];
      outputRe[k] += a * re - b * im;
      outputIm[k] += a * im + b * re;
    }
  }
}

/** to += left·right, where left has `inner` columns. */
function addProduct(to: Complex, left: Complex, right: Complex, inner: number): void {
  const { re: leftRe, im: leftIm } = left;
  const { re: rightRe, im: rightIm } = right;
  const { re: toRe, im: toIm } = to;
  const columns = (rightRe.length / inner) | 0;
  for (let row = 0, out = 0; row < leftRe.length; row += inner) {
    for (let column = 0; column < columns; column++, out++) {
      let re = toRe[out];
      let im = toIm[out];
      for (let i = row, j = column; j < rightRe.length; i++, j += columns) {
        re += leftRe[i] * rightRe[j] - leftIm[i] * rightIm[j];
        im += leftRe[i] * rightIm[j] + leftIm[i] * rightRe[j];
      }
      toRe[out] = re;
      toIm[out] = im;
    }
  }
}

/** Replaces the columns by their dual basis: each is then orthogonal to all the others' originals. */
function makeDual({ re, im }: Complex, original: Complex, users: number): void {
  original.re.set(re);
  original.im.set(im);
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
