import { join } from 'node:path';
import { gapAdvice, isPerLink } from '@libs/cellfree';
import { count } from '@libs/common';
import { escape, table } from './html.js';
import type { SweepRun } from './study.js';

function gapText(gaps: readonly (number | null)[]): string {
  const proven = gaps.filter((gap) => gap !== null);
  if (proven.length === 0) return 'no proof';
  const largest = Math.max(...proven);
  const text = largest < 1e-4 ? largest.toExponential(1) : `${(100 * largest).toFixed(2)}%`;
  const rest = gaps.length - proven.length;
  return rest === 0 ? text : `${text}; no proof at ${rest} of ${gaps.length} points`;
}

/** The points of a sweep that optimise, by their scheme. */
function optimisers({ plan, results }: SweepRun): Map<string, SweepRun['results']['points']> {
  const names = plan.points.map(
    (point) => `${point.scheme}, ${isPerLink(point) ? 'per-link' : 'per-user'}`,
  );
  const optimising = new Set(names.filter((name) => name.startsWith('max-')));
  return new Map(
    [...optimising].map((name) => [name, results.points.filter((_, i) => names[i] === name)]),
  );
}

function collectAdvice({ sweep, folder, plan, results }: SweepRun): string[] {
  const advice = results.points
    .map(({ optimalityGap, drops, infeasible }, i) =>
      infeasible < drops ? gapAdvice(plan.points[i], optimalityGap) : undefined,
    )
    .find(Boolean);
  if (!advice) return [];
  const command = `cellfree run ${join(folder, 'spec.yaml')} --set solver=global`;
  return [
    `<p>In ${escape(`${sweep.name}, ${advice}`)}, though slowly with many users: <code>${escape(command)}</code></p>`,
  ];
}

/** The section of a report on how far its optima are proven. */
export function optimalitySection(runs: readonly SweepRun[]): string {
  const rows = runs.flatMap((run) =>
    [...optimisers(run)].map(([name, points]) => [
      escape(run.sweep.name),
      escape(name),
      ...(['drops', 'infeasible', 'failed'] as const).map((column) =>
        count(points.reduce((sum, point) => sum + point[column], 0)),
      ),
      gapText(
        points.filter((each) => each.infeasible < each.drops).map((each) => each.optimalityGap),
      ),
    ]),
  );
  if (rows.length === 0) return '';
  return [
    '<h2>How good the optima are</h2>',
    '<p>In every drop, the global optimum is proven to be at most 1 + <code>optimalityGap</code> times ours. Where there is no proof, ours is a local optimum. Drops are summed over the points.</p>',
    table(['Sweep', 'Scheme', 'Drops', 'Infeasible', 'Failed', 'Largest optimalityGap'], rows),
    ...runs.flatMap(collectAdvice),
  ].join('\n');
}
