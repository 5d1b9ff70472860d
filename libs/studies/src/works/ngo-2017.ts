import type { Comparison, PublishedValue, Study } from '../study.js';

const sweep = 'ngo-2017';
const SHADOWINGS = ['independent', 'two-component'];
/** Half of the 20 MHz goes to the uplink. */
const MBPS_PER_RATE = 10;

/** Pilots, scheme, and the 95%-likely Mbit/s under each model of shadowing. */
const PUBLISHED = [
  ['greedy', 'max-min', [14, 8.12]],
  ['greedy', 'equal-power', [5.46, 1.58]],
  ['random', 'max-min', [12.7, 6.95]],
] as const;

const values = PUBLISHED.flatMap(([pilotAssignment, scheme, throughputs]) =>
  SHADOWINGS.map((shadowing, i): PublishedValue => ({
    what: `95%-likely Mbit/s: ${pilotAssignment}, ${scheme}, ${shadowing}`,
    published: throughputs[i],
    source: { text: 'as others quote it', isSecondary: true },
    at: { sweep, pilotAssignment, scheme, shadowing },
    measure: 'rate95Likely',
    factor: MBPS_PER_RATE,
  })),
);

function beats(claim: string, better: readonly string[], worse: readonly string[]): Comparison {
  const at = ([pilotAssignment, scheme]: readonly string[], shadowing: string) =>
    ({ sweep, pilotAssignment, scheme, shadowing }) as const;
  return {
    claim,
    source: { text: 'the abstract', isSecondary: false },
    measure: 'minRate',
    ratio: 1,
    pairs: SHADOWINGS.map((shadowing) => [
      `${better.join(' with ')} over ${worse.join(' with ')}, ${shadowing}`,
      at(better, shadowing),
      at(worse, shadowing),
    ]),
  };
}

export const ngo2017: Study = {
  title: 'Cell-Free Massive MIMO Versus Small Cells',
  citation: 'Ngo, Ashikhmin, Yang, Larsson and Marzetta (arXiv:1602.08232)',
  drops: 400,
  introduction:
    'This is its downlink: conjugate beamforming with a power for each link. Its throughput in Mbit/s is 10 times our rate in bit/s/Hz. The published values are from secondary sources, and we have not checked them against the paper.',
  sweeps: [
    {
      name: sweep,
      publishedDrops: 200,
      figure: { title: 'User rates', caption: '100 APs, 40 users, 20 pilots' },
      tabulate: ['rate95Likely', 'rateMedian', 'minRate'],
      keys: {
        aps: 100,
        users: 40,
        pilotSymbols: 20,
        propagation: 'three-slope',
        shadowing: SHADOWINGS,
        csi: 'imperfect',
        precoder: 'conjugate',
        coefficients: 'per-link',
        pilotAssignment: ['greedy', 'random'],
        scheme: ['max-min', 'equal-power'],
        keepDrops: true,
        rateCdf: true,
        figure: { y: 'rateCdf', series: ['scheme', 'pilotAssignment'], size: 'double' },
      },
    },
  ],
  values,
  comparisons: [
    beats('Assigning pilots helps', ['greedy', 'max-min'], ['random', 'max-min']),
    beats(
      'Power control matters more than assigning pilots',
      ['random', 'max-min'],
      ['greedy', 'equal-power'],
    ),
  ],
  differences: [
    'The uplink and the small cells are left out.',
    'Our rates give all data symbols to the downlink. The factor of 10 halves them, as the paper does.',
    'The published size of 200 drops is that of the authors’ code. The expected ranges rest on it.',
    'Their code sends pilots at 200 mW, and we at 100 mW.',
    'Our greedy assignment starts from random pilots, and stops when the worst user has no better pilot, or after 40 moves. It finds that user under equal power. The authors’ code makes 4 moves.',
    'Under two-component shadowing we measure the distance between two nodes as a chord of the torus, since the shortest distance can give a covariance that is not positive.',
    'We solve max-min through its dual, which proves the gap above. The authors’ code bisects over cone programs, which have the same optimum, but its bisection is coarse. With that, random pilots give 12.41 Mbit/s (12.10 to 13.04), which covers the published 12.70, and the published 6.95 is at the edge of the sampling error. The 5.46 is unexplained.',
  ],
};
