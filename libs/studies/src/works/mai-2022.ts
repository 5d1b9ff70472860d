import type { Study } from '../study.js';

const sweep = 'mai-2022';

export const mai2022: Study = {
  title:
    'Energy Efficiency Maximization in Large-Scale Cell-Free Massive MIMO: A Projected Gradient Approach',
  citation: 'Mai, Ngo and Tran (IEEE Transactions on Wireless Communications, 2022)',
  drops: 100,
  introduction:
    "This is the setting of the authors' code, tranlenam/EEMax-large-scale-cell-free-Massive-MIMO on GitHub: conjugate beamforming with a power for each link. The one published value is where the convergence plot that comes with that code ends. It is of one drop with 200 APs, and is not from the paper.",
  sweeps: [
    {
      name: sweep,
      publishedDrops: 1,
      figure: { title: 'Energy efficiency', caption: '40 users, 1 W, a QoS of 1 bit/s/Hz' },
      tabulate: ['eeMbitPerJ', 'sumRate', 'radiatedPowerW'],
      keys: {
        aps: [150, 200, 300, 400],
        users: 40,
        propagation: 'three-slope',
        csi: 'imperfect',
        precoder: 'conjugate',
        coefficients: 'per-link',
        scheme: ['max-ee', 'equal-power'],
        qos: 1,
        apPowerW: 1,
        userPowerW: 0.2,
        amplifierEfficiency: 0.4,
        staticW: 0,
        backhaulFixedW: 0.825,
        keepDrops: true,
      },
    },
  ],
  values: [
    {
      what: 'Mbit/J: max-ee, 200 APs',
      published: 5.52,
      source: { text: "read by eye from a plot in the authors' repository", isSecondary: true },
      at: { sweep, aps: 200, scheme: 'max-ee' },
      measure: 'eeMbitPerJ',
    },
  ],
  differences: [
    "The published value is of one drop, which we cannot draw again, since it comes from MATLAB's random numbers. Ours is a mean over drops.",
    "The authors' code holds the QoS by a penalty, so a user may fall slightly short, and the plotted value includes that penalty. We hold it as a constraint, and count a drop that cannot meet it as infeasible.",
    'Their code takes accelerated projected gradient steps until ten of them gain under 0.1%. Our solver is another, with another stopping rule, so we do not draw their convergence plot. Both find a local optimum.',
    'The other numbers of APs, and equal power, are our additions, with no published value here.',
  ],
};
