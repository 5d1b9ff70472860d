import {
  allocate,
  checkSurrogates,
  drawLayout,
  loadKernel,
  precoderStatistics,
  type SurrogateCheck,
  type UserStatistics,
} from '@libs/cellfree';
import type { Figure } from '@libs/figures';
import { toEntries, localKernel, planSweep, resolveSpec } from '@libs/sweep';

export const STUDY_APS = 40;
const STEPS_SHOWN = 8;
const PROBES_PER_DROP = 20;

const METHODS = [
  { label: 'Dinkelbach, perfect CSI', csi: 'perfect', solver: 'paper' },
  { label: 'path-following, imperfect CSI', csi: 'imperfect', solver: 'paper' },
  { label: 'Newton, perfect CSI', csi: 'perfect', solver: 'newton' },
  { label: 'Newton, imperfect CSI', csi: 'imperfect', solver: 'newton' },
];

export interface SolverStudy {
  readonly drops: number;
  /** Mean EE by step. */
  readonly figure: Figure;
  /** For Dinkelbach and for path-following: the most steps that a drop took to be within 0.1%. */
  readonly mostSteps: readonly [number, number];
  readonly surrogates: Readonly<Record<'printed' | 'corrected', SurrogateCheck>>;
}

/** Looks inside the solvers, which a sweep's summaries do not. */
export function studySolvers(drops: number): SolverStudy {
  const kernel = loadKernel(localKernel('auto'));
  const none = { probes: 0, above: 0, mostExcess: 0 };
  const surrogates = { printed: none, corrected: none };
  // Both solvers get the same drops.
  const byCsi = new Map<string, UserStatistics[]>();
  const histories = METHODS.map(({ csi, solver }, method) => {
    const { spec } = resolveSpec({
      entries: toEntries({ aps: STUDY_APS, scheme: 'max-ee', csi, solver }),
    });
    const [point] = planSweep(spec).points;
    const keys = Array.from({ length: drops }, (_, drop) => ({ seed: spec.seed, drop }));
    const all =
      byCsi.get(csi) ??
      keys.map((key) => precoderStatistics(drawLayout(key, point).gainsDb, point, { key, kernel }));
    byCsi.set(csi, all);
    return all.flatMap((statistics, drop) => {
      if (method === 1)
        Object.assign(
          surrogates,
          checkSurrogates(statistics, point, keys[drop], PROBES_PER_DROP, surrogates),
        );
      const outcome = allocate(statistics, point, 'equal-power');
      return outcome.status === 'solved' ? [outcome.history] : [];
    });
  });

  const at = (history: number[], step: number): number =>
    history[Math.min(step, history.length - 1)];
  const stepsToSettle = (history: number[]): number =>
    history.findIndex((ee) => ee >= 0.999 * at(history, Infinity));
  const samples = histories.flatMap((all, series) =>
    Array.from({ length: STEPS_SHOWN + 1 }, (_, x) => ({
      x,
      y: all.reduce((sum, history) => sum + at(history, x), 0) / all.length,
      series,
      panel: 0,
      marker: 'filled' as const,
    })),
  );
  const [dinkelbach, pathFollowing] = histories.map((all) => Math.max(...all.map(stepsToSettle)));
  return {
    drops,
    figure: {
      xLabel: 'Step',
      yLabel: 'Energy efficiency (Mbit/J)',
      xScale: 'linear',
      series: METHODS.map(({ label }) => label),
      panels: [''],
      samples,
      notes: [],
    },
    mostSteps: [dinkelbach, pathFollowing],
    surrogates,
  };
}
