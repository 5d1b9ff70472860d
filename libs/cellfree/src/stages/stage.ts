import type { Fading } from '../beams/precoder.js';
import type { Site } from '../model.js';
import type { Point } from '../power-control/index.js';
import type { NamedArray, Values } from './arrays.js';
import type { Drop } from './drop.js';

/** Each parameter is in one of these. A stage depends on one of them, and on all before it. */
export const SCOPES = ['placement', 'gains', 'network', 'limits', 'cost', 'scheme'] as const;
export type Scope = (typeof SCOPES)[number];

/** A stage is about to run on this. */
export interface Step {
  readonly drop: Drop;
  readonly point: Point;
  readonly fading: Fading;
  readonly site?: Site;
}

/** A value that the user's functions find in `drop`. */
export interface Field {
  readonly meaning: string;
  /** In numbers of APs, users and antennas. Per link and on the uplink, the next two hold if given. */
  readonly shape: readonly ('M' | 'K' | 'N' | 2)[];
  readonly perLinkShape?: Field['shape'];
  readonly uplinkShape?: Field['shape'];
  readonly isComplex?: boolean;
  readonly isIndex?: boolean;
  /** It costs most of a call, and is sent only to a function that reads it. */
  readonly isLarge?: boolean;
  /** Whether this drop has it; by default, always. */
  readonly has?: (step: Step) => boolean;
  readonly of: (step: Step) => Values | number | string | null;
}

/** What a user's function returned. */
export interface Reply {
  /** Null for nothing. */
  readonly arrays: readonly NamedArray[] | null;
  /** As in "pilots returned". */
  readonly subject: string;
  /** It counts from 1, and does not tell a vector from a matrix of one row or column. */
  readonly isMatlab: boolean;
  /** For an answer that is allowed, but is more likely a slip. */
  readonly warn?: (words: string) => void;
}

/** What differs between several calls of a function in one drop. */
export interface Part {
  /** They go into its seed. */
  readonly numbers: readonly number[];
  readonly argument: NamedArray;
  readonly fields: readonly NamedArray[];
}

/** Calls the user's function of a stage. */
export type Ask = (part?: Part) => Reply;

/** One step of the model. A built-in rule or a user's file gives its answer, and both pass `accept`. */
export interface Stage<Answer = unknown> {
  /** The key of a sweep that names its rule. */
  readonly parameter: keyof Point | 'measures';
  readonly rules: readonly string[];
  /** How far the parameters go that its built-in rules read, and those that a user's function sees. */
  readonly reads: Scope;
  readonly shows: Scope;
  /** What a user's function does, and what it returns: one array, two, or numbers by name. */
  readonly purpose: string;
  readonly returns: { readonly form: 'array' | 'pair' | 'names'; readonly meaning: string };
  /** The argument of `evaluate` that gives a candidate for its answer. */
  readonly candidate?: string;
  /** What the functions of later stages know from it. */
  readonly gives: Readonly<Record<string, Field>>;
  /** Without this, the stage does nothing unless it is a file. */
  builtIn?(step: Step): Answer;
  fromFile(step: Step, ask: Ask): Answer;
  /** Checks an answer, and gives what it adds to the drop. */
  accept(answer: Answer, step: Step): Partial<Drop>;
  /** If a user's whole model takes its place: what happens instead. */
  replaced?(step: Step): Partial<Drop>;
}

export function isWithin(scope: Scope, last: Scope): boolean {
  return SCOPES.indexOf(scope) <= SCOPES.indexOf(last);
}
