import { expect, it } from 'vitest';
import { solveDrop, solveNetwork } from '@libs/sdk';
import { seededRandom } from '../support/basics.js';
import { simulateCorrelatedLink } from '../support/correlated-link.js';
import { simulateLink } from '../support/link-level.js';
import { expectWithin, sum } from '../support/numbers.js';
import { simulateUplink } from '../support/uplink-link.js';

const NOISE_W = 290 * 1.380649e-23 * 20e6 * 10 ** 0.9;
const random = seededRandom(3);
const GAINS_DB = Array.from({ length: 10 }, () =>
  Array.from({ length: 4 }, () => -104 - 14 * random()),
);

const beyond = ['zero-forcing', 'conjugate'].flatMap((precoder) =>
  [1, 4].flatMap((antennas) =>
    [4, 2].map((pilotSymbols) => [precoder, antennas, pilotSymbols, 'imperfect', 0.02]),
  ),
);

it.each([
  ['zero-forcing', 1, 4, 'perfect', 0.01],
  ['zero-forcing', 1, 4, 'imperfect', 0.01],
  ['conjugate', 1, 2, 'perfect', 0.02],
  ...beyond.slice(1),
])(
  'symbols sent by %s, with %i antennas, %i pilots for 4 users and %s CSI, have the SINR and AP power of the model',
  (precoder, antennas, pilotSymbols, csi, tolerance) => {
    const options = { precoder, antennas, pilotSymbols, csi, qos: 0.2, realizations: 400_000 };
    const { status, eta, rates, theta, radiatedPowerW } = solveNetwork(GAINS_DB, options);
    expect(status).toBe('solved');
    const measured = simulateLink({
      gains: GAINS_DB.map((row) => row.map((db) => 10 ** (db / 10))),
      antennas,
      precoder,
      pilotSymbols: csi === 'perfect' ? 0 : pilotSymbols,
      pilotPower: 0.1 / NOISE_W,
      powers: eta.map((share) => (share * 0.2) / NOISE_W),
      draws: (tolerance < 0.02 ? 300_000 : 200_000) / antennas,
    });
    const watts = measured.apPowers.map((power) => power * NOISE_W);
    expectWithin(
      tolerance,
      measured.sinrs,
      rates.map((rate) => 2 ** (rate / (1 - pilotSymbols / 200)) - 1),
    );
    expectWithin(
      tolerance,
      watts,
      theta.map((row) => 0.2 * sum(row.map((value, k) => value * eta[k]))),
    );
    expectWithin(tolerance, sum(watts), radiatedPowerW);
  },
);

const NETWORK = {
  apPositions: [
    [0, 0],
    [260, 40],
    [90, 230],
  ],
  userPositions: [
    [60, 70],
    [190, 10],
    [170, 200],
    [10, 150],
  ],
  antennas: 3,
  pilotSymbols: 2,
  angularSpreadDeg: 12,
  userPowerW: 0.1,
  propagation: 'umi',
  shadowingDb: 0,
  wrapAround: false,
  pilotAssignment: 'least-interference',
  clusters: 'gain-share',
  clusterShare: 0.9,
  scheme: 'fractional',
  realizations: 200_000,
};

const toSinrs = ({ rates }) => rates.map((rate) => 2 ** (rate / 0.99) - 1);
const describeLink = (point, solution) => ({
  ...point,
  ...solution,
  gains: solution.gainsDb.map((row) => row.map((db) => 10 ** (db / 10) / NOISE_W)),
  isLocal: point.precoder === 'lp-mmse',
  draws: 50_000,
});

it.each(['p-mmse', 'lp-mmse'])(
  'symbols sent by %s, with clusters, shared pilots and correlated fading, have the SINR of the model',
  (precoder) => {
    const point = { ...NETWORK, precoder };
    const solution = solveDrop(0, point);
    expect(solution.serves.flat()).toContain(false);
    const measured = simulateCorrelatedLink(describeLink(point, solution));
    expectWithin(0.02, measured.sinrs, toSinrs(solution));
    // A local beam is given its watts, while a centralised one shares them among its APs itself.
    if (precoder === 'p-mmse')
      expectWithin(0.02, measured.linkPowersW.map(sum), solution.linkPowersW.map(sum));
  },
);

const UPLINK = {
  ...NETWORK,
  link: 'uplink',
  uplinkPowerW: 0.3,
  riceFactorDb: 2,
  clusterShare: 0.97,
};

it('uplink symbols over a line of sight have the SINR of the model, when p-mmse receives them', () => {
  const point = { ...UPLINK, precoder: 'p-mmse' };
  const solution = solveDrop(0, point);
  expectWithin(0.02, simulateUplink(describeLink(point, solution)).added, toSinrs(solution));
});

it('the outputs of lp-mmse have the SINR of lsfd none when added, and that of optimal when fitted', () => {
  const point = { ...UPLINK, precoder: 'lp-mmse' };
  const [none, optimal] = ['none', 'optimal'].map((lsfd) => solveDrop(0, { ...point, lsfd }));
  expect(sum(toSinrs(optimal))).toBeGreaterThan(1.1 * sum(toSinrs(none)));
  const { added, fitted } = simulateUplink(describeLink(point, none));
  expectWithin(0.02, added, toSinrs(none));
  expectWithin(0.02, fitted, toSinrs(optimal));
});
