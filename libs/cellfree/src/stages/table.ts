import type { Point } from '../power-control/index.js';
import { type FileName, isFileName } from '../rule-name.js';
import { awake } from './awake.js';
import { beams } from './beams.js';
import { clusters } from './clusters.js';
import { gains } from './gains.js';
import { measure } from './measure.js';
import { pilots } from './pilots.js';
import { positions } from './positions.js';
import { powers } from './powers.js';
import { simulate } from './simulate.js';
import type { Scope, Stage } from './stage.js';

const stages = {
  positions,
  gains,
  awake,
  pilots,
  clusters,
  simulate,
  beams,
  allocate: powers,
  measure,
};

export type StageName = keyof typeof stages;

/** The stages of a drop in their order, each by the name of the user's function for it. */
export const STAGES: Readonly<Record<StageName, Stage>> = stages;
export const STAGE_NAMES = Object.keys(STAGES) as StageName[];

export function isBefore(stage: StageName, later: StageName): boolean {
  return STAGE_NAMES.indexOf(stage) < STAGE_NAMES.indexOf(later);
}

/** The stage whose rule this key of a sweep names. */
export function stageOfKey(key: string): StageName | undefined {
  return STAGE_NAMES.find((name) => STAGES[name].parameter === key);
}

/** How far the parameters go that the built-in rule of a stage reads at this point. */
export function scopeRead(point: Point, stage: StageName): Scope {
  return stage === 'awake' && point.sleep === 'search' ? 'scheme' : STAGES[stage].reads;
}

/** Whether a user's whole model takes the place of this stage at this point. */
export function isReplaced(point: Point, stage: StageName): boolean {
  return STAGES[stage].replaced !== undefined && isFileName(point.model);
}

/** The user's file that a point calls at this stage, if any. A sweep's points carry `measures` too. */
export function fileAt(point: Point, stage: StageName): FileName | undefined {
  const rule = (point as object as Record<string, unknown>)[STAGES[stage].parameter];
  return typeof rule === 'string' && isFileName(rule) && !isReplaced(point, stage)
    ? rule
    : undefined;
}

/** A function of the user's that a point calls. */
export interface Call {
  readonly stage: StageName;
  readonly file: FileName;
}

/** In the order of the stages. */
export function listCalls(point: Point): Call[] {
  const calls: Call[] = [];
  for (const stage of STAGE_NAMES) {
    const file = fileAt(point, stage);
    if (file) calls.push({ stage, file });
  }
  return calls;
}

export function hasUserCode(point: Point): boolean {
  return STAGE_NAMES.some((stage) => fileAt(point, stage));
}

/** The user's file that says whether a drop is feasible, if any. */
export function findJudge(point: Point): FileName | undefined {
  return fileAt(point, 'allocate') ?? fileAt(point, 'simulate');
}
