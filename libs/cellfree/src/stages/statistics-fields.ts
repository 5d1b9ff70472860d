import { isPerLink, isUplink } from '../beams/direction.js';
import { columnSums } from '../linear-algebra.js';
import { type DropStatistics, type LinkStatistics, noiseW, type UserStatistics } from '../model.js';
import { type Point, sinrTargets } from '../power-control/index.js';
import type { FixedReceiver } from '../power-control/uplink/receiver.js';
import { receiveAtFullPower } from '../power-control/uplink/uplink.js';
import { addSleepingRows } from '../sleep/rows.js';
import { awakePoint } from './drop.js';
import type { Field } from './stage.js';
import { isFileName } from '../rule-name.js';

const isReplaced = ({ model }: Point): boolean => isFileName(model);
const findLimitW = (point: Point): number =>
  isUplink(point) ? point.uplinkPowerW : point.apPowerW;

function buildIdentity({ signal: { length }, interference }: FixedReceiver): Float64Array {
  return interference.map((_, at) => Number(at % (length + 1) === 0));
}

/** Theta and gamma are for a unit of received signal, and these for a radiated watt. */
function perUser(
  meaning: string,
  shape: Field['shape'],
  of: (statistics: UserStatistics, total: Float64Array, noise: number) => Float64Array,
  ofUplink: (receiver: FixedReceiver) => Float64Array,
): Field {
  return {
    meaning: `Per user: ${meaning}`,
    shape,
    uplinkShape: shape.map(() => 'K'),
    has: ({ point }) => !isReplaced(point) && !isPerLink(point),
    of({ drop, point }) {
      if (isUplink(point))
        return ofUplink(receiveAtFullPower(drop.statistics as DropStatistics, point));
      const statistics = drop.statistics as UserStatistics;
      const values = of(statistics, columnSums(statistics.theta, point.users), noiseW(point));
      return shape[0] === 'M' ? addSleepingRows(values, drop.awake) : values;
    },
  };
}

function perLink(
  meaning: string,
  shape: Field['shape'],
  of: (statistics: LinkStatistics) => Float64Array,
): Field {
  return {
    meaning: `Per link: ${meaning}`,
    shape,
    isLarge: shape.length > 2,
    has: ({ point }) => !isReplaced(point) && isPerLink(point),
    of: ({ drop }) => addSleepingRows(of(drop.statistics as LinkStatistics), drop.awake),
  };
}

/** M×K×K, of which `put` writes the entries of a served link, K apart from `first`. */
function spreadLinks(
  { serves, sharing: { length: users } }: LinkStatistics,
  put: (out: Float64Array, first: number, link: number, users: number) => void,
): Float64Array {
  const out = new Float64Array(serves.length * users);
  for (let link = 0; link < serves.length; link++)
    if (serves[link]) put(out, (link - (link % users)) * users + (link % users), link, users);
  return out;
}

function spreadMeans(statistics: LinkStatistics, means: Float64Array): Float64Array {
  return spreadLinks(statistics, (out, first, link, users) =>
    statistics.sharing[link % users].forEach(
      (k, nth) => (out[first + k * users] = means[statistics.meanAt[link] + nth]),
    ),
  );
}

/** What power control knows of a drop. */
export const STATISTICS_FIELDS: Readonly<Record<string, Field>> = {
  apPowerW: {
    meaning: 'The most watts that one AP may radiate, or on the uplink one user.',
    shape: [],
    of: ({ point }) => findLimitW(point),
  },
  limitW: {
    meaning: 'The limit on share @ watts, which is apPowerW.',
    shape: [],
    of: ({ point }) => findLimitW(point),
  },
  coefficients: {
    meaning: '`per-user` or `per-link`. A drop has the fields of only that kind.',
    shape: [],
    has: ({ point }) => !isReplaced(point),
    of: ({ point }) => (isPerLink(point) ? 'per-link' : 'per-user'),
  },
  sinrTargets: {
    meaning: 'The QoS, as the least SINR of each user.',
    shape: ['K'],
    has: ({ point }) => !isReplaced(point),
    of: ({ drop, point }) =>
      drop.statistics ? sinrTargets(drop.statistics, awakePoint(drop, point)) : null,
  },
  signal: perUser(
    "a user's signal over the noise, for each of its watts.",
    ['K'],
    (_, total, noise) => total.map((sum) => 1 / (sum * noise)),
    ({ signal }) => signal,
  ),
  interference: perUser(
    'what each watt of user i (column) adds to the noise of user k (row).',
    ['K', 'K'],
    ({ gamma }, total, noise) =>
      gamma.map((value, at) => value * (1 / (total[at % total.length] * noise))),
    ({ interference }) => interference,
  ),
  share: perUser(
    "the part of a user's watts that each AP radiates. On the uplink it is the K×K identity.",
    ['M', 'K'],
    ({ theta }, total) => theta.map((value, link) => value / total[link % total.length]),
    buildIdentity,
  ),
  linkMean: perLink(
    "at (m, k, i), the real part of the mean of what AP m's beam for user i brings user k.",
    ['M', 'K', 'K'],
    (statistics) => spreadMeans(statistics, statistics.mean),
  ),
  linkMeanImag: perLink('its imaginary part.', ['M', 'K', 'K'], (statistics) =>
    spreadMeans(statistics, statistics.meanImag),
  ),
  linkVariance: perLink('its variance.', ['M', 'K', 'K'], (statistics) =>
    spreadLinks(statistics, (out, first, link, users) => {
      const row = statistics.varianceRow[link] * users;
      for (let k = 0; k < users; k++) out[first + k * users] = statistics.variance[row + k];
    }),
  ),
  beamPower: perLink(
    "the beam's mean power before it was scaled.",
    ['M', 'K'],
    ({ beamPower }) => beamPower,
  ),
};
