import { addMultiple, power, product, upTo, zeros } from './complex-link-algebra.js';
import { type SoundedLink, soundLink } from './sounded-link.js';

const SYMBOLS_PER_DRAW = 6;

/** Sends symbols on the downlink. A centralised beam is scaled as a whole. */
export function simulateCorrelatedLink(link: SoundedLink & { readonly linkPowersW: number[][] }): {
  sinrs: number[];
  linkPowersW: number[][];
} {
  const { antennas, draws } = link;
  const users = upTo(link.pilots.length);
  const eachLink = (make: () => number): number[][] => link.gains.map(() => users.map(make));
  const { random, normals, beams, draw } = soundLink(link);

  // What each beam does at each user is kept, until its mean power is known.
  const beamPowers = eachLink(() => 0);
  const responses = upTo(draws).map(() => {
    const { channels, vectors } = draw();
    return beams.map(({ k, own }, b) => {
      const [beam, response] = [vectors[b], zeros(users.length)];
      own.forEach((m, block) => {
        const part = beam.slice(2 * antennas * block, 2 * antennas * (block + 1));
        beamPowers[m][k] += power(part) / draws;
        for (const i of users) {
          const [re, im] = product(channels[m][i], part, -1);
          response[2 * i] += re;
          response[2 * i + 1] += im;
        }
      });
      return response;
    });
  });
  const linkPowersW = eachLink(() => 0);
  const amplitudes = beams.map(({ k, own }) => {
    const watts = own.reduce((sum, m) => sum + link.linkPowersW[m][k], 0);
    const scale = watts / own.reduce((sum, m) => sum + beamPowers[m][k], 0);
    for (const m of own) linkPowersW[m][k] = scale * beamPowers[m][k];
    return Math.sqrt(scale);
  });

  const [wanted, total] = [users.map(() => 0), users.map(() => 0)];
  const sent = draws * SYMBOLS_PER_DRAW;
  for (let i = 0; i < sent; i++) {
    const symbols = zeros(users.length).map(() => (random() < 0.5 ? 1 : -1) * Math.SQRT1_2);
    const output = normals(users.length);
    beams.forEach(({ k }, b) => {
      const [re, im] = [amplitudes[b] * symbols[2 * k], amplitudes[b] * symbols[2 * k + 1]];
      addMultiple(output, re, im, responses[i % draws][b]);
    });
    for (const k of users) {
      wanted[k] += (output[2 * k] * symbols[2 * k] + output[2 * k + 1] * symbols[2 * k + 1]) / sent;
      total[k] += (output[2 * k] ** 2 + output[2 * k + 1] ** 2) / sent;
    }
  }
  return { sinrs: users.map((k) => wanted[k] ** 2 / (total[k] - wanted[k] ** 2)), linkPowersW };
}
