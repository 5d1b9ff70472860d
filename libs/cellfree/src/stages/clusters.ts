import { computeCovariances } from '../beams/statistics.js';
import { formClusters } from '../clusters/association.js';
import { CLUSTER_RULES } from '../clusters/rules.js';
import { unpackErrors } from '../estimates/covariances.js';
import { addSleepingRows, dropSleepingRows } from '../sleep/rows.js';
import { awakePoint, DropFault } from './drop.js';
import { describeLink, readMask } from './read-reply.js';
import type { Stage } from './stage.js';

/** Of 16 bytes each. */
const MOST_COVARIANCE_ENTRIES = 20_000_000;

function isServed(serves: Uint8Array, user: number, users: number): boolean {
  for (let link = user; link < serves.length; link += users) if (serves[link]) return true;
  return false;
}

export const clusters: Stage<Uint8Array> = {
  parameter: 'clusters',
  rules: Object.keys(CLUSTER_RULES),
  reads: 'network',
  shows: 'cost',
  purpose: 'Chooses the APs that serve each user.',
  returns: {
    form: 'array',
    meaning:
      'M×K booleans: true where the AP serves the user. Each user needs an AP that is awake.',
  },
  candidate: 'serves',
  gives: {
    serves: {
      meaning: 'Whether the AP serves the user.',
      shape: ['M', 'K'],
      of: ({ drop }) => addSleepingRows(drop.association.serves, drop.awake),
    },
    errorCovariance: {
      meaning:
        'Complex: the covariance of the error of each estimate, over the noise power in watts.',
      shape: ['M', 'K', 'N', 'N'],
      isComplex: true,
      isLarge: true,
      has: ({ point: { aps, users, antennas } }) =>
        aps * users * antennas * antennas <= MOST_COVARIANCE_ENTRIES,
      of({ drop, point }) {
        const covariances = computeCovariances(
          drop.network,
          drop.association,
          awakePoint(drop, point),
        );
        return addSleepingRows(unpackErrors(covariances), drop.awake);
      },
    },
  },
  builtIn: ({ drop: { association }, point }) =>
    formClusters(association.gain, association.pilots, point),
  fromFile({ drop: { awake }, point: { aps, users } }, ask) {
    const wanted = { shape: [aps, users], words: 'booleans with a row for each AP' };
    const serves = readMask(ask(), wanted, (link) => describeLink(link, users));
    const stray = serves.findIndex(
      (isServing, link) => isServing > awake[Math.floor(link / users)],
    );
    if (stray < 0) return dropSleepingRows(serves, awake);
    throw new DropFault(
      `AP ${Math.floor(stray / users)} sleeps, and so cannot serve user ${stray % users}`,
    );
  },
  accept(serves, { drop, point: { users } }) {
    for (let k = 0; k < users; k++)
      if (!isServed(serves, k, users))
        throw new DropFault(`user ${k} has no AP, and needs at least one`);
    return { association: { ...drop.association, serves } };
  },
};
