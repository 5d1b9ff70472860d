import type { Study } from '../../study.js';
import { judgeClaims } from './claims.js';
import { sideStudiesHtml } from './sections.js';
import { studySolvers } from './solver-study.js';

const MOST_SOLVER_DROPS = 50;

const byAps = { example: 'ee-vs-aps.yaml', keys: {} };
const byPower = { example: 'ee-vs-power.yaml', keys: {} };
const aps = [20, 30, 40, 60, 80, 100, 140];
const pathLossDbAt1Km = [146, 151, 156];
const qos = ['equal-power', 'equal-power-min', 1];

/** The figures are the two example files. The side studies vary them. */
export const nguyen2017: Study = {
  title: 'Energy Efficiency in Cell-Free Massive MIMO with Zero-Forcing Precoding Design',
  citation: 'Nguyen, Duong, Ngo and Tourki (arXiv:1704.03288)',
  folder: 'paper',
  drops: 200,
  introduction:
    'We use its stated parameters. Where our result differs we do not know why, since we do not know what the authors ran.',
  sweeps: [
    {
      ...byAps,
      name: 'ee-vs-aps',
      figure: { title: 'Figure 1', caption: '16 users, 200 mW, a QoS of 1 bit/s/Hz' },
    },
    {
      ...byPower,
      name: 'ee-vs-power',
      figure: { title: 'Figure 2', caption: '100 APs, 16 users, a QoS of 1 bit/s/Hz' },
    },
    { ...byAps, name: 'qos-readings', keys: { aps, qos }, dropShare: 0.25 },
    { ...byAps, name: 'path-loss-aps', keys: { aps, pathLossDbAt1Km }, dropShare: 0.25 },
    { ...byPower, name: 'path-loss-power', keys: { pathLossDbAt1Km }, dropShare: 0.25 },
  ],
  differences: [
    'Our Figure 1 takes a QoS of 1 bit/s/Hz. The paper takes the rate under equal power, which can be read in two ways.',
    'Our figures come from a Newton solver, which finds the same optima as the algorithms of the paper.',
    'Our path-following maximises a valid lower bound, in place of the printed surrogate.',
  ],
  async examine(runs) {
    const solvers = studySolvers(Math.min(runs['ee-vs-aps'].results.spec.drops, MOST_SOLVER_DROPS));
    return { claims: judgeClaims(runs, solvers), html: await sideStudiesHtml(runs, solvers) };
  },
};
