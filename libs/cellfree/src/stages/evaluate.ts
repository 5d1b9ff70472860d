import { LIMITS } from '@libs/common';
import { isPerLink } from '../beams/direction.js';
import { SCHEMES, type Point, USUAL_FRACTIONAL } from '../power-control/index.js';
import { reportsOtherRates } from '../power-control/uplink/traits.js';
import { modelSkipReason } from '../skip-reason.js';
import type { NamedArray } from './arrays.js';
import { type Drop, DropFault } from './drop.js';
import type { Step } from './stage.js';
import { fileAt, STAGE_NAMES, type StageName, STAGES } from './table.js';

/** What a user's function passes to `drop.evaluate`. */
export interface Candidate {
  readonly arrays: readonly NamedArray[];
  readonly scheme?: string;
  readonly isMatlab: boolean;
}

const place = (stage: StageName): number => STAGE_NAMES.indexOf(stage);
const ARGUMENTS = STAGE_NAMES.flatMap((name) => STAGES[name].candidate ?? []);

/** The point with the candidate's scheme, whose own keys are at their defaults. */
function candidatePoint(point: Point, { arrays, scheme = 'equal-power' }: Candidate): Point {
  const unknown = arrays.find(({ name }) => name !== 'realizations' && !ARGUMENTS.includes(name));
  if (unknown)
    throw new DropFault(
      `it takes ${ARGUMENTS.join(', ')}, scheme and realizations, got ${unknown.name}`,
    );
  if (!Object.hasOwn(SCHEMES, scheme))
    throw new DropFault(`scheme must be one of ${STAGES.allocate.rules.join(', ')}, got ${scheme}`);
  const given = arrays.find(({ name }) => name === 'realizations')?.values ?? [point.realizations];
  const [realizations] = given;
  if (
    given.length !== 1 ||
    !Number.isInteger(realizations) ||
    realizations < 1 ||
    realizations > LIMITS.realizations
  )
    throw new DropFault(
      `realizations must be a whole number from 1 to ${LIMITS.realizations}, got ${realizations}`,
    );
  const { perLinkExponent, perUserExponent, kappa } = USUAL_FRACTIONAL;
  return {
    ...point,
    realizations,
    scheme: scheme as Point['scheme'],
    solver: 'newton',
    fractionalExponent: isPerLink(point) ? perLinkExponent : perUserExponent,
    fractionalKappa: kappa,
  };
}

/**
 * Takes a candidate through to its outcome, for the user's function of stage `caller`. An invalid
 * one throws a DropFault. One on which our own rules give up has a failed outcome.
 */
export function evaluate(caller: StageName, from: Step, candidate: Candidate): Step {
  if (place(caller) < place('awake')) throw new DropFault('it needs the gains, which come later');
  if (fileAt(from.point, 'simulate'))
    throw new DropFault('it needs our beams and powers, and the model is a file');
  if (fileAt(from.point, 'beams') && reportsOtherRates(from.point))
    throw new DropFault(
      `with ergodic or allocated it needs new beams from your file ${from.point.precoder}, which it does not call; use a built-in combiner`,
    );
  const point = candidatePoint(from.point, candidate);
  // The candidate's APs are given, or were chosen before.
  const reason = modelSkipReason(point.sleep === 'search' ? { ...point, sleep: 'none' } : point);
  if (reason) throw new DropFault(reason);
  const givenAt = (stage: StageName): NamedArray | undefined =>
    candidate.arrays.find(({ name }) => name === STAGES[stage].candidate);
  const resampled = point.realizations === from.point.realizations ? 'allocate' : 'beams';
  const first = Math.min(
    place(caller),
    place(resampled),
    ...STAGE_NAMES.filter(givenAt).map(place),
  );
  const isTrial = place(caller) <= place('clusters');
  const fading = { ...from.fading, key: { ...from.fading.key, isTrial } };

  let drop: Drop = { ...from.drop, outcome: undefined };
  for (const name of STAGE_NAMES.slice(first, place('allocate') + 1)) {
    const step = { ...from, drop, point, fading };
    drop = { ...drop, ...tryStage(name, step, givenAt(name), candidate.isMatlab) };
    if (drop.outcome) break;
  }
  return { ...from, drop, point };
}

function tryStage(
  name: StageName,
  step: Step,
  given: NamedArray | undefined,
  isMatlab: boolean,
): Partial<Drop> {
  const stage = STAGES[name];
  if (given) {
    const reply = { arrays: [given], subject: `${given.name} has`, isMatlab };
    return stage.accept(
      stage.fromFile(step, () => reply),
      step,
    );
  }
  const file = fileAt(step.point, name);
  if (file) {
    const wayOut = stage.candidate
      ? `pass ${stage.candidate}`
      : 'only powers can be tried, from allocate on';
    throw new DropFault(
      `${stage.parameter} is your file ${file}, which it does not call; ${wayOut}`,
    );
  }
  try {
    return stage.builtIn ? stage.accept(stage.builtIn(step), step) : {};
  } catch (error) {
    if (!(error instanceof DropFault)) throw error;
    return { outcome: { status: 'failed', reason: error.message } };
  }
}
