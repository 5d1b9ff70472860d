import { makeCopier } from '../base/records.js';
import type { Skipped } from '../plan/plan.js';
import { labelOf, type PointLabel } from '../plan/points.js';
import { statedSpec } from '../plan/stated.js';
import type { Sweep } from '../plan/sweep.js';
import type { Spec } from '../spec/spec.js';
import { listUserMeasures, makeMeasurer, type Measures } from '../summary/measures.js';
import type { FailureReport } from '../work/failures.js';
import type { Ledgers } from '../work/ledger.js';
import { ledgerOf } from '../work/progress.js';
import { countDrops } from '../summary/summary.js';

/** Of results.json. Adding a field or a column leaves it as it is. */
export const RESULTS_VERSION = 1;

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
  /** For each of the user's own measures and each point, the drops that have a value of it. */
  readonly measureDrops?: Readonly<Record<string, readonly number[]>>;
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
  /** What was known already, and reused: the points with any such drops, and those drops. */
  readonly pointsFound: number;
  readonly dropsFound: number;
}

export function isOver(state: State): boolean {
  return state === 'completed' || state === 'cancelled' || state === 'failed';
}

export function progressAt(done: number, total: number, perSecond: number | null): Progress {
  const etaSeconds = done >= total ? 0 : perSecond ? Math.ceil((total - done) / perSecond) : null;
  return { done, total, perSecond, etaSeconds };
}

export function buildResults(sweep: Sweep, ledgers: Ledgers, state: Results['state']): Results {
  const { spec, plan } = sweep;
  const summaries = plan.points.map((_, point) => ledgerOf(sweep, point, ledgers).summary);
  const own = listUserMeasures(summaries);
  const measure = makeMeasurer(spec, own);
  const fill = (index: number, row: Record<string, unknown>): ResultPoint => {
    const point = plan.points[index];
    return measure(
      summaries[index],
      point,
      Object.assign(row, labelOf(point, plan.columns)),
    ) as ResultPoint;
  };
  const copyFirst = makeCopier<unknown>({ ...fill(0, {}) });
  const points = plan.points.map((_, index) => fill(index, copyFirst()));
  const counts = own.map(
    (name) => [name, summaries.map((each) => countDrops(each, name))] as const,
  );
  const shown: Results['spec'] & { dropsPerJob?: unknown } = { ...statedSpec(spec, plan) };
  delete shown.dropsPerJob;
  return {
    formatVersion: RESULTS_VERSION,
    state,
    spec: shown,
    points,
    skipped: plan.skipped,
    ...(own.length > 0 && { measureDrops: Object.fromEntries(counts) }),
  };
}
