import { hash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import {
  type CallResult,
  DropFault,
  isBefore,
  type NamedArray,
  type Part,
  STAGE_NAMES,
  type StageName,
  STAGES,
  type Step,
  USER_WORD,
} from '@libs/cellfree';
import { show } from '@libs/common';
import { makeAnswerer, packFields } from './answers.js';
import {
  describeEnd,
  endHost,
  findHost,
  type Host,
  isFromOutside,
  limitMs,
  type RunSettings,
} from './hosts.js';
import {
  encode,
  type Frame,
  type FrameArray,
  inGroup,
  type Reply,
  type Request,
} from './process/frames.js';
import type { Ended } from './process/relay.js';
import type { UserFile } from './user-file.js';
import type { Usage } from './usage.js';

const MOST_KEPT = 100;

/** The fields that are the answer of a stage. A change of one in a later stage has no effect. */
const DECIDED_BY = new Map(
  STAGE_NAMES.flatMap((name) => {
    const { candidate } = STAGES[name];
    return candidate && candidate !== 'powers' ? [[candidate, name] as const] : [];
  }),
);

/** One call of a user's function. */
export interface Call {
  readonly stage: StageName;
  readonly step: Step;
  readonly part?: Part;
  /** As the function sees them. */
  readonly point: object;
  readonly options: object;
  /** It is told what the call used. */
  readonly usage?: Usage;
}

/** 31 bits, which every library's generator takes. Results depend on it, so it must not change. */
export function stageSeed(
  { seed, drop }: Step['drop']['key'],
  stage: StageName,
  part: readonly number[] = [],
): number {
  const words = [seed, drop, ...(stage === 'allocate' ? [] : [stage]), ...part];
  return hash('sha256', words.join(':'), 'buffer').readUInt32BE() >>> 1;
}

/** For each host, the step whose arrays it has, and what else it was sent of that. */
const sent = new WeakMap<Host, { step: Step; values: object; later: string[] }>();

function buildRequest(
  host: Host,
  { stage, step, part, point, options }: Call,
): [Request, FrameArray[]] {
  const arrays = part
    ? [...inGroup('part', part.fields), ...inGroup('argument', [part.argument])]
    : [];
  let known = sent.get(host);
  const isSameDrop = part !== undefined && known?.step === step;
  if (!known || !isSameDrop) {
    const packed = packFields(
      stage,
      step,
      (name, { isLarge }) => !isLarge || host.matlab?.words.has(name) === true,
    );
    arrays.push(...inGroup('drop', packed.arrays), ...inGroup('kept', step.drop.kept));
    known = { step, values: packed.values, later: packed.later };
    if (part) sent.set(host, known);
    else sent.delete(host);
  }
  const { key } = step.drop;
  const values = {
    ...known.values,
    stage,
    point,
    options,
    number: key.drop,
    seed: stageSeed(key, stage, part?.numbers),
  };
  const { form } = STAGES[stage].returns;
  return [
    {
      kind: 'call',
      stage,
      form,
      isSameDrop,
      values,
      later: known.later,
      watched: [...DECIDED_BY.keys()],
    },
    arrays,
  ];
}

/** Sends a call, and answers the host's questions until it replies. */
function converse(
  host: Host,
  call: Call,
  settings: RunSettings,
): Frame<Reply> | Ended | 'timeout' | 'out of turn' {
  const id = ++host.requests;
  const budget = { leftMs: limitMs(settings) };
  const answer = makeAnswerer(call.stage, call.step, host.matlab);
  let frame = encode(id, ...buildRequest(host, call));
  for (;;) {
    const heard = host.process.exchange(frame, budget);
    if (heard === 'timeout' || 'exitStatus' in heard) return heard;
    if (heard.id !== id) return 'out of turn';
    const { header } = heard;
    if (header.kind !== 'question') return { ...heard, header };
    const startedMs = performance.now();
    frame = encode(id, ...answer({ ...heard, header }));
    budget.leftMs -= performance.now() - startedMs;
    if (budget.leftMs <= 0) return 'timeout';
  }
}

function checkKept(kept: readonly NamedArray[]): readonly NamedArray[] {
  const bad = kept.find(({ name }) => !USER_WORD.test(name));
  if (bad)
    throw new DropFault(
      `keep takes a name of up to 55 letters, digits and underscores, which starts with a letter, got ${show(bad.name)}`,
    );
  if (kept.length > MOST_KEPT)
    throw new DropFault(`a function may keep ${MOST_KEPT} values, got ${kept.length}`);
  return kept;
}

function warnOfChanges(file: string, stage: StageName, changed: readonly string[]): string[] {
  return changed.flatMap((field) => {
    const owner = DECIDED_BY.get(field);
    if (!owner || !isBefore(owner, stage)) return [];
    return `${file} changes drop.${field} in ${stage}, which has no effect on the results; to choose it, write the function ${owner}, and name the file under ${STAGES[owner].parameter}`;
  });
}

function attempt(file: UserFile, call: Call, settings: RunSettings, mayRetry: boolean): CallResult {
  const host = findHost(file, [call.stage], settings);
  let reply: ReturnType<typeof converse> | undefined;
  try {
    reply = converse(host, call, settings);
  } finally {
    if (typeof reply !== 'object' || 'exitStatus' in reply) {
      host.process.kill();
      endHost(file.path);
    }
  }
  host.checkDeclared();
  const fail = (words: string): never => {
    throw new DropFault(words, true);
  };
  if (reply === 'timeout')
    return fail(`${file.name} gave no answer within the limit of ${settings.timeoutSeconds} s`);
  if (reply === 'out of turn')
    return fail(`${file.name} answered another request than the one that it was given`);
  if ('exitStatus' in reply) {
    if (isFromOutside(reply) && mayRetry) return attempt(file, call, settings, false);
    return fail(`${file.name} crashed: ${describeEnd(reply)}`);
  }
  const { header, arrays } = reply;
  const named = Object.keys(call.options).filter((word) => host.matlab?.words.has(word));
  call.usage?.add(host, host.matlab ? { ...header, options: named } : header);
  if (header.kind !== 'returned')
    return fail(header.kind === 'failed' ? header.reason : `${file.name} did not answer`);
  const group = (name: FrameArray['group']): FrameArray[] =>
    arrays.filter((array) => array.group === name);
  return {
    arrays: header.isNothing ? null : group('returned'),
    records: group('record'),
    kept: checkKept(group('kept')),
    warnings: warnOfChanges(file.name, call.stage, host.matlab?.assigned ?? header.changed),
  };
}

/** Runs a call again, once for each stage and set of options. Records may differ, as a run time does. */
function repeatsItself(
  file: UserFile,
  call: Call,
  settings: RunSettings,
  first: CallResult,
): boolean {
  const { repeated } = findHost(file, [], settings);
  if (repeated.size === repeated.add(JSON.stringify([call.stage, call.options])).size) return true;
  try {
    const { arrays, kept } = attempt(file, call, settings, true);
    return isDeepStrictEqual([arrays, kept], [first.arrays, first.kept]);
  } catch (error) {
    if (!(error instanceof DropFault)) throw error;
    return false;
  }
}

/** A fault in this drop throws a DropFault, and a file that cannot run at all an InputError. */
export function callFunction(file: UserFile, call: Call, settings: RunSettings = {}): CallResult {
  // In a replay, the terminal may be gone.
  const result = attempt(file, call, settings, !settings.isInteractive);
  if (
    !settings.checksState ||
    call.step.drop.key.drop !== 0 ||
    repeatsItself(file, call, settings, result)
  )
    return result;
  const warning = `${file.name}: ${call.stage} gave another answer when drop 0 was run again, so its results may depend on earlier drops, and on the number of threads; keep no state between calls, and make each generator inside the function, from drop.seed`;
  return { ...result, warnings: [...result.warnings, warning] };
}
