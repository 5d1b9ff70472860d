import type { Comparison, Selection, Study } from '../study.js';
import { BOTH, cdf, DCC, precoders, SAMPLING_DIFFERENCES, TEXTBOOK } from './textbook-setting.js';

const EXPONENTS = [-0.5, 0, 0.5];
const SCHEMES = ['fractional', 'max-min', 'max-sum-rate'];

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
  ...TEXTBOOK,
  introduction:
    "These are its downlink figures, in the setting of the authors' code: 40 users, 10 pilots and an angular spread of 15°. We do not have its printed curves, so no published number stands beside ours: compare the figures with your copy. In a run of the authors' code in Octave, its sum rates were within 1.4% of ours. The claims are from an earlier paper by two of its authors, on the same scalable precoders.",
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
      ...cdf('7.2a', 'b', 'Fractional power control under p-mmse', {
        precoder: 'p-mmse',
        fractionalExponent: [0.5, 0.5, -0.5, -0.5, -0.5],
        fractionalKappa: [1, 0.5, 1, 0.5, 0],
        together: ['fractionalExponent', 'fractionalKappa'],
        figure: { y: 'rateCdf', series: ['fractionalExponent', 'fractionalKappa'] },
      }),
      publishedDrops: 1400,
    },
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
    'The genie-aided rates are left out, and the uplink is the study textbook-uplink.',
    'The “Equal” curve of Figure 7.2 is left out. In the authors’ code it gives each user apPowerW / pilotSymbols, which is not our equal-power. In Figure 7.3 that curve is υ = 0.',
    'The authors’ solver for the sum rate stops early, and ours goes on to a local optimum.',
    "With all APs, fractional shares the power of each AP among all users, by the same formula as with clusters. Every user then counts against every AP's limit, so a centralised precoder radiates less than with clusters, and its rates can be lower. The authors' code gives the same order of those curves.",
    ...SAMPLING_DIFFERENCES,
  ],
};
