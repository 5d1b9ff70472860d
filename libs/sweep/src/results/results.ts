import { labelOf, type Plan, type PointLabel, type Skipped } from '../plan/plan.js';
import type { Spec } from '../spec/spec.js';
import { measuresOf, type Measures } from '../summary/measures.js';
import { NO_DROPS } from '../summary/summary.js';
import type { FailureReport } from '../work/failures.js';
import type { Ledger } from '../work/ledger.js';
import { FORMAT_VERSION } from '../stored/journal-format.js';

export const STATES = ['queued', 'running', 'paused', 'completed', 'cancelled', 'failed'] as const;
export type State = (typeof STATES)[number];

export interface ResultPoint extends PointLabel, Measures {}

/** What results.json holds. Nothing in it depends on when, where or in what jobs it was computed. */
export interface Results {
  readonly formatVersion: number;
  /** `partial` is a result folder whose run stopped early. */
  readonly state: State | 'partial';
  readonly spec: Omit<Spec, 'dropsPerJob'>;
  readonly points: readonly ResultPoint[];
  readonly skipped: readonly Skipped[];
}

/** In drops of points. */
export interface Progress {
  readonly done: number;
  readonly total: number;
  readonly perSecond: number | null;
  readonly etaSeconds: number | null;
}

/** What a server says of a sweep. */
export interface Status {
  readonly id: string;
  readonly name: string;
  readonly state: State;
  readonly progress: Progress;
  readonly errors: readonly FailureReport[];
  readonly warnings: readonly string[];
  readonly kernel: Spec['kernel'];
  readonly points: number;
  readonly drops: number;
  readonly precision: number | null;
  readonly createdAt: string;
}

export function isOver(state: State): boolean {
  return state === 'completed' || state === 'cancelled' || state === 'failed';
}

export function progressAt(done: number, total: number, perSecond: number | null): Progress {
  const etaSeconds = done >= total ? 0 : perSecond ? Math.ceil((total - done) / perSecond) : null;
  return { done, total, perSecond, etaSeconds };
}

export function resultsOf(
  spec: Spec,
  plan: Plan,
  ledgers: ReadonlyMap<number, Ledger>,
  state: Results['state'],
): Results {
  const points = new Array<ResultPoint>(plan.points.length);
  plan.networks.forEach((indices, network) => {
    indices.forEach((index, member) => {
      const summary = ledgers.get(network)?.summaries[member] ?? NO_DROPS;
      points[index] = {
        ...labelOf(plan.points[index], plan.columns),
        ...measuresOf(summary, spec),
      };
    });
  });
  const shown: Results['spec'] & { dropsPerJob?: unknown } = { ...spec };
  delete shown.dropsPerJob;
  return { formatVersion: FORMAT_VERSION, state, spec: shown, points, skipped: plan.skipped };
}
