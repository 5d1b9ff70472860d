// What the textbook's figures of both directions have in common.
import type { StudySweep } from '../study.js';

export const DCC = 'strongest-per-pilot';

const COMMON = {
  users: 40,
  pilotSymbols: 10,
  propagation: 'umi',
  noiseFigureDb: 7,
  csi: 'imperfect',
  pilotAssignment: 'least-interference',
  clusters: DCC,
  angularSpreadDeg: 15,
  scheme: 'fractional',
  qos: 0,
  keepDrops: true,
  rateCdf: true,
};

const SETUPS = {
  a: { keys: { aps: 400, antennas: 1 }, text: '400 APs of 1 antenna', publishedDrops: 133 },
  b: { keys: { aps: 100, antennas: 4 }, text: '100 APs of 4 antennas', publishedDrops: 142 },
};
export const BOTH = ['a', 'b'] as const;

export function cdf(
  number: string,
  setup: keyof typeof SETUPS,
  subject: string,
  keys: StudySweep['keys'],
): StudySweep {
  return {
    name: `textbook-${number}`,
    publishedDrops: SETUPS[setup].publishedDrops,
    figure: { title: `Figure ${number}`, caption: `${subject}, ${SETUPS[setup].text}` },
    tabulate: ['rate95Likely', 'rateMedian', 'sumRate'],
    keys: { ...COMMON, ...SETUPS[setup].keys, figure: { y: 'rateCdf' }, ...keys },
  };
}

/** The first precoder also with all APs, and then each with clusters. */
export const precoders = (...names: string[]): StudySweep['keys'] => ({
  precoder: [names[0], ...names],
  clusters: ['all', ...names.map(() => DCC)],
  together: ['precoder', 'clusters'],
  figure: { y: 'rateCdf', names: { all: 'all APs', [DCC]: 'clusters' } },
});

export const TEXTBOOK = {
  title: 'Foundations of User-Centric Cell-Free Massive MIMO',
  citation: 'Demir, Björnson and Sanguinetti (arXiv:2108.02541)',
  drops: 40,
};

export const SAMPLING_DIFFERENCES = [
  'We draw only the channel estimates, 1,000 times a drop, and average their errors in closed form. That has the same mean as drawing both, with less noise. Conjugate beamforming is wholly in closed form.',
  'For the shadowing we measure the distance between two users as a chord of the torus, since the shortest distance can give a covariance that is not positive.',
  'The solvers are ours. Any solver of max-min finds the same lowest rate, and we give that rate to every user. max-sum-rate has local optima, so another solver may end at another.',
];
