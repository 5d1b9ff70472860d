import type { NamedArray } from '@libs/cellfree';
import {
  type Answer,
  encode,
  type Frame,
  type FrameArray,
  inGroup,
  type Question,
  type Request,
} from '../process/frames.js';
import { BadValue, flatten, isRecord, toRows, type Value } from './arrays.js';
import { receiveNow, send } from './channel.js';

type CallRequest = Extract<Request, { kind: 'call' }>;
type Fields = Record<string, unknown>;

/** The arrays of the last drop, which its next call may share. */
let known: FrameArray[] = [];

/** An array becomes rows when it is first read, since most functions read only a few. */
function defineLazily(target: Fields, name: string, load: () => unknown): void {
  const set = (value: unknown): unknown =>
    Object.defineProperty(target, name, {
      value,
      enumerable: true,
      configurable: true,
      writable: true,
    })[name];
  Object.defineProperty(target, name, {
    enumerable: true,
    configurable: true,
    get: () => set(load()),
    set,
  });
}

function toFields(
  values: object,
  arrays: readonly NamedArray[],
  later: readonly string[] = [],
  fetch?: (name: string) => unknown,
): Fields {
  const fields: Fields = { ...values };
  for (const name of later) defineLazily(fields, name, () => fetch?.(name));
  for (const array of arrays) defineLazily(fields, array.name, () => toRows(array));
  return fields;
}

function flattenArgument(method: string, name: string, value: unknown): NamedArray {
  try {
    return flatten(String(name), value);
  } catch (error) {
    if (!(error instanceof BadValue)) throw error;
    throw new TypeError(
      `${method} takes numbers in rows of one length for ${name}, got ${error.message}`,
      { cause: error },
    );
  }
}

/** One call of the user's function: its drop, and what the function does with that. */
export class Call {
  readonly drop: Fields;
  readonly arguments: Value[];
  /** The options that the function has read. */
  readonly options = new Set<string>();
  isOver = false;
  private readonly left = new Map<string, FrameArray>();
  private candidates = 0;

  constructor(private readonly request: Frame<CallRequest>) {
    const { header, arrays } = request;
    if (!header.isSameDrop)
      known = arrays.filter(({ group }) => group === 'drop' || group === 'kept');
    const own = [...known, ...arrays.filter(({ group }) => group === 'part')];
    const options = {};
    for (const [word, value] of Object.entries(header.values.options as object))
      defineLazily(options, word, () => (this.options.add(word), value as unknown));
    const kept = toFields(
      {},
      own.filter(({ group }) => group === 'kept'),
    );
    this.drop = toFields(
      { ...header.values, options, kept },
      own.filter(({ group }) => group !== 'kept'),
      header.later,
      (name) => {
        const { arrays: fetched } = this.ask({ names: [name] });
        known.push(...fetched);
        return toRows(fetched[0]);
      },
    );
    const leave = (group: 'record' | 'kept', array: NamedArray): void =>
      void this.left.set(`${group} ${array.name}`, { ...array, group });
    Object.defineProperties(this.drop, {
      record: {
        value: (name: string, value: unknown) =>
          leave('record', flattenArgument('record', name, value)),
      },
      keep: {
        value: (name: string, value: unknown) =>
          leave('kept', flattenArgument('keep', name, (kept[name] = value))),
      },
      evaluate: { value: (candidate: unknown = {}) => this.evaluate(candidate) },
    });
    this.arguments = arrays.filter(({ group }) => group === 'argument').map(toRows);
  }

  /** Its records, and what it kept. */
  get arrays(): FrameArray[] {
    return [...this.left.values()];
  }

  listChanged(): string[] {
    const isChanged = (array: FrameArray): boolean => {
      const { value } = Object.getOwnPropertyDescriptor(this.drop, array.name) as {
        value?: unknown[];
      };
      return value !== undefined && String(value) !== (toRows(array) as unknown[]).join();
    };
    const { watched } = this.request.header;
    return known.flatMap((array) =>
      array.group === 'drop' && watched.includes(array.name) && isChanged(array) ? array.name : [],
    );
  }

  private evaluate(given: unknown): Fields {
    if (!isRecord(given)) throw new TypeError('evaluate takes an object, such as { pilots }');
    const { scheme, ...rest } = given as Fields & { scheme?: string };
    const arrays = Object.entries(rest).flatMap(([name, value]) =>
      value === undefined || value === null ? [] : flattenArgument('evaluate', name, value),
    );
    const candidate = ++this.candidates;
    const ask = (...names: string[]): ReturnType<Call['ask']> =>
      this.ask({ names, candidate, scheme: scheme ?? undefined }, inGroup('candidate', arrays));
    const { values, later, arrays: first } = ask();
    return toFields(values, first, later, (name) => {
      const found = ask(name).arrays.find((array) => array.name === name);
      return found ? toRows(found) : null;
    });
  }

  private ask(
    question: Omit<Question, 'kind'>,
    given: FrameArray[] = [],
  ): Omit<Extract<Answer, { kind: 'answer' }>, 'arrays'> & Pick<Frame<Answer>, 'arrays'> {
    if (this.isOver)
      throw new Error('this drop is over; read its arrays before the function returns');
    send(encode(this.request.id, { kind: 'question', ...question }, given));
    const { header, arrays } = receiveNow<Answer>();
    if (header.kind === 'refusal') throw new RangeError(header.reason);
    return { ...header, arrays };
  }
}

/** Makes `Math.random` repeat for a seed, so that a drop is the same wherever it runs (splitmix32). */
export function seedMathRandom(seed: number): void {
  let state = seed;
  Math.random = () => {
    state = (state + 0x9e3779b9) | 0;
    let word = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    word = Math.imul(word ^ (word >>> 15), 0x735a2d97);
    return ((word ^ (word >>> 15)) >>> 0) / 0x1_0000_0000;
  };
}
