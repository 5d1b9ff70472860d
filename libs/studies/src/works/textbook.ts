import type { Comparison, Selection, Study, StudySweep } from '../study.js';

const DCC = 'strongest-per-pilot';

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
const BOTH = ['a', 'b'] as const;
const EXPONENTS = [-0.5, 0, 0.5];
const SCHEMES = ['fractional', 'max-min', 'max-sum-rate'];

function cdf(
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
const precoders = (...names: string[]): StudySweep['keys'] => ({
  precoder: [names[0], ...names],
  clusters: ['all', ...names.map(() => DCC)],
  together: ['precoder', 'clusters'],
  figure: { y: 'rateCdf', names: { all: 'all APs', [DCC]: 'clusters' } },
});

/** In both setups: a precoder with clusters, over another curve of the same figure. */
function pairs(
  number: string,
  precoder: string,
  other: string,
  clusters: string,
): Comparison['pairs'] {
  return BOTH.map((setup) => {
    const sweep: Selection = { sweep: `textbook-${number}${setup}` };
    return [
      `${precoder} over ${other}${clusters === 'all' ? ' with all APs' : ' with clusters'} in ${number}${setup}`,
      { ...sweep, precoder, clusters: DCC },
      { ...sweep, precoder: other, clusters },
    ];
  });
}

const source = {
  text: 'the abstract of Björnson and Sanguinetti, “Scalable Cell-Free Massive MIMO Systems” (arXiv:1908.03119)',
  isSecondary: true,
};

export const textbook: Study = {
  title: 'Foundations of User-Centric Cell-Free Massive MIMO',
  citation: 'Demir, Björnson and Sanguinetti (arXiv:2108.02541)',
  drops: 40,
  introduction:
    "These are its downlink figures, in the setting of the authors' code: 40 users, 10 pilots and an angular spread of 15°. We do not have its printed curves, so no published number stands beside ours: compare the figures with your copy. The claims are from an earlier paper by two of its authors, on the same scalable precoders.",
  sweeps: [
    ...BOTH.map((setup) =>
      cdf(`6.3${setup}`, setup, 'Centralised precoders', precoders('mmse', 'p-mmse', 'p-rzf')),
    ),
    ...BOTH.map((setup) =>
      cdf(`6.5${setup}`, setup, 'Local precoders', {
        ...precoders('l-mmse', 'lp-mmse', 'conjugate'),
        coefficients: 'per-link',
      }),
    ),
    {
      ...cdf('7.2', 'b', 'Power control under p-mmse', { precoder: 'p-mmse', scheme: SCHEMES }),
      publishedDrops: 1400,
    },
    {
      ...cdf('7.3', 'b', 'Power control under lp-mmse', {
        precoder: 'lp-mmse',
        scheme: SCHEMES,
        fractionalExponent: EXPONENTS,
        figure: {
          y: 'rateCdf',
          series: ['scheme', 'fractionalExponent'],
          names: EXPONENTS.map((value) => `${value}=υ = ${value}`),
        },
      }),
      publishedDrops: 1400,
    },
  ],
  comparisons: [
    {
      claim: 'Scalable precoders come close to the best unscalable ones (read as within 10%)',
      source,
      measure: 'sumRate',
      ratio: 0.9,
      pairs: ['all', DCC].flatMap((clusters) => [
        ...pairs('6.3', 'p-mmse', 'mmse', clusters),
        ...pairs('6.5', 'lp-mmse', 'l-mmse', clusters),
      ]),
    },
    {
      claim: 'They beat conjugate beamforming',
      source,
      measure: 'sumRate',
      ratio: 1,
      pairs: pairs('6.5', 'lp-mmse', 'conjugate', DCC),
    },
  ],
  differences: [
    'The uplink, the genie-aided rates and the “equal” curve of Figure 7.2 are left out.',
    "With all APs, fractional shares the power of each AP among all users, by the same formula as with clusters. Every user then counts against every AP's limit, so a centralised precoder radiates less than with clusters, and its rates can be lower. We have not checked those curves against the book or its code.",
    'We draw only the channel estimates, 1,000 times a drop, and average their errors in closed form. That has the same mean as drawing both, with less noise. Conjugate beamforming is wholly in closed form.',
    'For the shadowing we measure the distance between two users as a chord of the torus, since the shortest distance can give a covariance that is not positive.',
    'The solvers are ours. Any solver of max-min finds the same lowest rate, and we give that rate to every user. max-sum-rate has local optima, so another solver may end at another.',
  ],
};
