import {
  countFromOne,
  DropFault,
  evaluate,
  type Field,
  listPresentFields,
  type NamedArray,
  readField,
  scalar,
  type StageName,
  type Step,
} from '@libs/cellfree';
import type { MatlabText } from './matlab-text.js';
import {
  type Answer,
  type Frame,
  type FrameArray,
  inGroup,
  type Question,
} from './process/frames.js';

/** Fields of a drop as they are sent. Those in `later` wait until they are asked for. */
export interface Packed {
  readonly values: Record<string, string | null>;
  readonly later: string[];
  readonly arrays: NamedArray[];
}

export function packFields(
  stage: StageName,
  step: Step,
  isSent: (name: string, field: Field) => boolean,
): Packed {
  const packed: Packed = { values: {}, later: [], arrays: [] };
  for (const [name, field] of listPresentFields(stage, step)) {
    const value = isSent(name, field) ? readField(name, field, step) : undefined;
    if (value === undefined) packed.later.push(name);
    else if (value === null || typeof value === 'string') packed.values[name] = value;
    else packed.arrays.push(value);
  }
  return packed;
}

/** An evaluation always has these, though they may be NaN. */
const RESULTS = ['rates', 'eeMbitPerJ', 'totalPowerW'];

function packEvaluation(step: Step, isSent: (name: string, field: Field) => boolean): Packed {
  const { outcome, statistics } = step.drop;
  const solved = outcome?.status === 'solved' ? outcome : undefined;
  const { users } = step.point;
  const { values, later, arrays } = packFields(
    solved ? 'measure' : statistics ? 'allocate' : 'beams',
    step,
    (name, field) => !RESULTS.includes(name) && isSent(name, field),
  );
  const reason = outcome?.status === 'failed' ? outcome.reason : null;
  return {
    values: { ...values, status: outcome?.status ?? null, reason },
    later: later.filter((name) => !RESULTS.includes(name)),
    arrays: [
      ...arrays,
      { name: 'rates', shape: [users], values: solved?.rates ?? new Float64Array(users).fill(NaN) },
      scalar('eeMbitPerJ', solved?.eeMbitPerJ ?? NaN),
      scalar('totalPowerW', solved?.totalPowerW ?? NaN),
      scalar('qosMet', solved?.qosMet ?? false),
    ],
  };
}

/** Gives a function that answers what a host asks during one call. */
export function makeAnswerer(
  stage: StageName,
  step: Step,
  matlab?: MatlabText,
): (question: Frame<Question>) => [Answer, FrameArray[]] {
  // An array of an older candidate is found by evaluating that again, so a long search holds nothing.
  let last: { candidate: number; step: Step } | undefined;
  function pack({ header: { names, candidate, scheme }, arrays }: Frame<Question>): Packed {
    if (candidate === undefined) return packFields(stage, step, (name) => names.includes(name));
    if (last?.candidate !== candidate)
      last = {
        candidate,
        step: evaluate(stage, step, { arrays, scheme, isMatlab: matlab !== undefined }),
      };
    return packEvaluation(
      last.step,
      (name, { shape }) =>
        shape.length === 0 || names.includes(name) || matlab?.words.has(name) === true,
    );
  }
  return (question) => {
    try {
      const { values, later, arrays } = pack(question);
      return [{ kind: 'answer', values, later }, inGroup('drop', arrays)];
    } catch (error) {
      if (!(error instanceof DropFault)) throw error;
      const reason = `evaluate: ${error.message.replace('must return', 'must be')}`;
      return [{ kind: 'refusal', reason: matlab ? countFromOne(reason) : reason }, []];
    }
  };
}
