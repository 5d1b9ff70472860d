import {
  addMultiple,
  addOuter,
  product,
  solve,
  upTo,
  zeroMatrix,
  zeros,
} from './complex-link-algebra.js';
import { type SoundedLink, soundLink } from './sounded-link.js';

const SYMBOLS_PER_DRAW = 6;

/**
 * Sends symbols on the uplink, and gives each user's SINR. The centre adds the outputs of a user's
 * combiners, plainly or with the weights that fit its symbols best by least squares.
 */
export function simulateUplink(
  link: SoundedLink & { readonly uplinkPowerW: number; readonly userPowersW: number[] },
): Record<'added' | 'fitted', number[]> {
  const users = upTo(link.pilots.length);
  const { random, normals, beams, draw } = soundLink(link, link.uplinkPowerW);
  const ofUsers = users.map((k) => upTo(beams.length).filter((b) => beams[b].k === k));
  const energies = ofUsers.map(({ length }) => zeroMatrix(length));
  const wanted = ofUsers.map(({ length }) => zeros(length));
  const sent = link.draws * SYMBOLS_PER_DRAW;

  for (let done = 0; done < link.draws; done++) {
    const { channels, vectors } = draw();
    for (let t = 0; t < SYMBOLS_PER_DRAW; t++) {
      const symbols = users.map(() => [0, 1].map(() => (random() < 0.5 ? 1 : -1) * Math.SQRT1_2));
      const received = channels.map((row) => {
        const sum = normals(link.antennas);
        symbols.forEach(([re, im], k) => {
          const amplitude = Math.sqrt(link.userPowersW[k]);
          addMultiple(sum, amplitude * re, amplitude * im, row[k]);
        });
        return sum;
      });
      ofUsers.forEach((own, k) => {
        const outputs: number[] = [];
        for (const b of own)
          outputs.push(
            ...product(
              vectors[b],
              ([] as number[]).concat(...beams[b].own.map((m) => received[m])),
              -1,
            ),
          );
        addOuter(energies[k], 1 / sent, outputs, outputs);
        addMultiple(wanted[k], symbols[k][0] / sent, -symbols[k][1] / sent, outputs);
      });
    }
  }

  function measureSinr(k: number, weights: number[]): number {
    const [re, im] = product(weights, wanted[k], -1);
    const [total] = product(
      weights,
      energies[k].flatMap((row) => product(row, weights)),
      -1,
    );
    return (re * re + im * im) / (total - re * re - im * im);
  }
  return {
    added: users.map((k) =>
      measureSinr(
        k,
        ofUsers[k].flatMap(() => [1, 0]),
      ),
    ),
    fitted: users.map((k) => measureSinr(k, solve(energies[k], wanted[k]))),
  };
}
