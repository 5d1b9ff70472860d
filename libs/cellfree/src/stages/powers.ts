import { isPerLink } from '../beams/direction.js';
import type { DropStatistics } from '../model.js';
import { allocate, type Outcome, outcomeOfWatts, SCHEMES } from '../power-control/index.js';
import { addSleepingRows, dropSleepingRows, listAwake } from '../sleep/rows.js';
import type { Solved } from './drop-outcome.js';
import { awakePoint, type Drop, DropFault } from './drop.js';
import { readReal } from './read-reply.js';
import { takeResult } from './simulate.js';
import type { Reply, Stage, Step } from './stage.js';

const solved = ({ outcome }: Drop): Solved => outcome as Solved;

function readLinkWatts(
  reply: Reply,
  { drop: { awake }, point: { aps, users } }: Step,
): Float64Array {
  const watts = readReal(reply, { shape: [aps, users], words: 'powers with a row for each AP' });
  const stray = watts.findIndex((value, link) => value !== 0 && !awake[Math.floor(link / users)]);
  if (stray < 0) return dropSleepingRows(watts, awake);
  throw new DropFault(
    `the scheme gave ${watts[stray]} W to user ${stray % users} at AP ${Math.floor(stray / users)}, which sleeps`,
  );
}

export const powers: Stage<Outcome> = {
  parameter: 'scheme',
  rules: Object.keys(SCHEMES),
  reads: 'scheme',
  shows: 'scheme',
  purpose: 'Chooses the powers.',
  returns: {
    form: 'array',
    meaning:
      'Radiated watts: K of them per user, or M×K per link. Nothing says that the drop is infeasible.',
  },
  candidate: 'powers',
  gives: {
    powers: {
      meaning: 'The radiated watts: K per user, or M×K per link.',
      shape: ['K'],
      perLinkShape: ['M', 'K'],
      of({ drop, point }) {
        const { linkPowersW, userPowersW } = solved(drop);
        return (isPerLink(point) ? linkPowersW : userPowersW)?.() ?? null;
      },
    },
    rates: {
      meaning: "Each user's rate, in bit/s/Hz.",
      shape: ['K'],
      of: ({ drop }) => solved(drop).rates ?? null,
    },
    eeMbitPerJ: {
      meaning: 'The energy efficiency, in Mbit/J.',
      shape: [],
      of: ({ drop }) => solved(drop).eeMbitPerJ ?? null,
    },
    totalPowerW: {
      meaning: 'The watts that the network draws.',
      shape: [],
      of: ({ drop }) => solved(drop).totalPowerW ?? null,
    },
  },
  builtIn: ({ drop, point }) =>
    allocate(drop.statistics as DropStatistics, awakePoint(drop, point), undefined, drop.sample),
  fromFile(step, ask) {
    const { drop, point } = step;
    const reply = ask();
    if (!reply.arrays) return { status: 'infeasible' };
    const watts = isPerLink(point)
      ? readLinkWatts(reply, step)
      : readReal(reply, {
          shape: [point.users],
          words: 'powers in a flat list, one for each user',
        });
    return outcomeOfWatts(
      drop.statistics as DropStatistics,
      awakePoint(drop, point),
      watts,
      drop.sample,
    );
  },
  accept(outcome, { drop: { awake } }) {
    if (outcome.status === 'failed') {
      // Power control counts only the APs that are awake.
      const aps = listAwake(awake);
      throw new DropFault(outcome.reason.replace(/(?<=\bAP )\d+/g, (m) => String(aps[Number(m)])));
    }
    if (outcome.status === 'infeasible' || !awake.includes(0)) return { outcome };
    const { linkPowersW: ofAwake } = outcome;
    return {
      outcome: { ...outcome, linkPowersW: ofAwake && (() => addSleepingRows(ofAwake(), awake)) },
    };
  },
  replaced: takeResult,
};
