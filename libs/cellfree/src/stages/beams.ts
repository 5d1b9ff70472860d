import type { Batch, FormBeams } from '../beams/precoder.js';
import { findPrecoder, PRECODERS } from '../beams/precoders/index.js';
import { isUplink } from '../beams/direction.js';
import { makeSampler, type Sampler } from '../beams/statistics.js';
import { addSleepingRows, dropSleepingRows, listAwake } from '../sleep/rows.js';
import { scalar, type Values } from './arrays.js';
import { blameFile } from './blame.js';
import { awakePoint, type Drop, DropFault } from './drop.js';
import { checkShape } from './read-reply.js';
import type { Ask, Stage, Step } from './stage.js';
import { STATISTICS_FIELDS } from './statistics-fields.js';

/** Its square must fit a sum. */
const LARGEST_ENTRY = 1e140;

function prepare({ drop, point, fading }: Step, formBeams?: FormBeams): Sampler {
  const awake = awakePoint(drop, point);
  const reason = awake === point ? undefined : findPrecoder(point).skipReason?.(awake);
  if (reason) throw new DropFault(`${awake.aps} APs are awake in this drop, and ${reason}`, true);
  return makeSampler(drop.network, drop.association, awake, { fading, formBeams });
}

function toComplex(real: Values): Float64Array {
  const pairs = new Float64Array(2 * real.length);
  real.forEach((value, at) => (pairs[2 * at] = value));
  return pairs;
}

/** A beam counts only where the AP serves the user, so only there it must be a number. */
function checkEntries(beams: Float64Array, { ap }: Batch, { drop, point }: Step): void {
  const { serves } = drop.association;
  const { users, antennas } = point;
  for (let at = 0; at < beams.length; at++) {
    if (Math.abs(beams[at]) <= LARGEST_ENTRY) continue;
    const k = (at >> 1) % users;
    const m = ap ?? Math.floor(at / (2 * antennas * users)) % (serves.length / users);
    if (serves[m * users + k])
      throw new DropFault(
        `the beam of AP ${listAwake(drop.awake)[m]} for user ${k} has the entry ${beams[at]}, and must be finite`,
      );
  }
}

function askBeams(step: Step, ask: Ask, batch: Batch): Float64Array {
  const { awake } = step.drop;
  const { aps, antennas, users } = step.point;
  const { estimates, realizations, number } = batch;
  const ap = batch.ap === undefined ? undefined : listAwake(awake)[batch.ap];
  const shape = [realizations, ...(ap === undefined ? [aps] : []), antennas, users];
  const values = ap === undefined ? addSleepingRows(estimates, awake, realizations) : estimates;
  const reply = ask({
    numbers: ap === undefined ? [number] : [number, ap],
    argument: { name: 'estimates', shape, values, isComplex: true },
    fields: [
      ...(ap === undefined
        ? []
        : [{ ...scalar('ap', 0), values: Int32Array.of(ap), isIndex: true }]),
      ...(isUplink(step.point)
        ? [{ name: 'combinerWatts', shape: [users], values: batch.combinerWatts }]
        : []),
    ],
  });
  const given = checkShape(reply, reply.arrays?.at(0), {
    shape,
    words: 'beams, in the shape of the estimates',
  });
  const pairs = given.isComplex ? (given.values as Float64Array) : toComplex(given.values);
  const beams = ap === undefined ? dropSleepingRows(pairs, awake, realizations) : pairs;
  checkEntries(beams, batch, step);
  return beams;
}

/** The statistics before any powers are chosen, and the way to those for other powers. */
type Answer = Required<Pick<Drop, 'statistics' | 'sample'>>;

function sampleFile(step: Step, ask: Ask): Answer {
  const sample = prepare(step, (batch) => askBeams(step, ask, batch));
  const sampleLater: Sampler = (powers) => {
    try {
      return sample(powers);
    } catch (error) {
      // The stage that runs now is another, whose own file must not get the blame.
      throw error instanceof DropFault ? blameFile(error, step.point.precoder) : error;
    }
  };
  return { statistics: sample(), sample: sampleLater };
}

export const beams: Stage<Answer> = {
  parameter: 'precoder',
  rules: Object.keys(PRECODERS),
  reads: 'network',
  shows: 'limits',
  purpose: 'Forms the beams from the channel estimates of some realizations.',
  returns: { form: 'array', meaning: 'Complex beams, in the shape of `estimates`.' },
  gives: STATISTICS_FIELDS,
  builtIn(step) {
    const sample = prepare(step);
    return { statistics: sample(), sample };
  },
  fromFile: sampleFile,
  accept({ statistics, sample }) {
    if (statistics.coefficients === 'per-user' && statistics.fault)
      return { statistics, outcome: { status: 'failed', reason: statistics.fault } };
    return { statistics, sample };
  },
  replaced: () => ({}),
};
