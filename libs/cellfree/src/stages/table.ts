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
  const rule = (point as Partial<Record<Stage['parameter'], unknown>>)[STAGES[stage].parameter];
  return typeof rule === 'string' && isFileName(rule) && !isReplaced(point, stage)
    ? rule
    : undefined;
}
