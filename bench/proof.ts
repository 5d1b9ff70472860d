import { allocate, packagePath, SOLVERS } from '@libs/cellfree';
import { planSweep, readSweepFile, resolveSpec } from '@libs/sweep';
import { DownlinkProblem } from '../libs/cellfree/src/power-control/downlink.js';
import { branchAndBound } from '../libs/cellfree/src/power-control/proof/branch-and-bound.js';
import { climbFromStart } from '../libs/cellfree/src/power-control/solvers/maximise-ratio.js';
import { Ratio } from '../libs/cellfree/src/power-control/solvers/ratio.js';
import { pointOf, statisticsOf } from '../test/support/points.js';
import { median, percent, report, short } from './measure.js';

const SEARCH_DROPS = 20;
const CLOSED_GAP = 1e-5;

export function benchProof(): void {
  benchDefaultProof();
  benchSearch();
}

/** The steps of `max-ee` are called one by one, so that the proof can be timed on its own. */
function benchDefaultProof(): void {
  const { spec } = resolveSpec(readSweepFile(packagePath('examples', 'ee-vs-aps.yaml')));
  const rows: string[][] = [];
  let proofMs = 0;
  const started = performance.now();
  for (const point of planSweep(spec).points.filter(({ scheme }) => scheme === 'max-ee')) {
    let largest = 0;
    for (let drop = 0; drop < spec.drops; drop++) {
      const problem = new DownlinkProblem(statisticsOf(point, drop), point);
      const ratio = new Ratio(problem, problem.model.watts);
      const local = climbFromStart(ratio, SOLVERS.newton);
      if (local.status !== 'solved') continue;
      const before = performance.now();
      const { optimalityGap } = branchAndBound(ratio, SOLVERS.newton, local);
      proofMs += performance.now() - before;
      largest = Math.max(largest, optimalityGap ?? Infinity);
    }
    rows.push([String(point.aps), point.csi, largest.toExponential(1)]);
  }
  const share = percent(proofMs / (performance.now() - started - proofMs));
  report(
    `The proof on ee-vs-aps.yaml, to which it adds ${share}`,
    ['M', 'CSI', 'largest gap'],
    rows,
  );
}

/** Shared pilots and a low QoS, where local optima are common. */
function benchSearch(): void {
  const rows = [4, 6, 8, 10, 12, 16].flatMap((users) =>
    [0, 0.02].map((qos) => {
      const network = { aps: 20, antennas: 8, users, pilotSymbols: users / 2, qos };
      const point = pointOf({ ...network, precoder: 'conjugate', scheme: 'max-sum-rate' });
      const gaps: number[] = [];
      let improved = 0;
      const before = process.cpuUsage();
      for (let drop = 0; drop < SEARCH_DROPS; drop++) {
        const statistics = statisticsOf(point, drop);
        const local = allocate(statistics, point);
        const best = allocate(statistics, { ...point, solver: 'global' });
        if (local.status !== 'solved' || best.status !== 'solved') continue;
        gaps.push(best.optimalityGap ?? Infinity);
        improved += Number(best.sumRate > local.sumRate * (1 + CLOSED_GAP));
      }
      const ms = process.cpuUsage(before).user / 1000 / SEARCH_DROPS;
      const closed = gaps.filter((gap) => gap < CLOSED_GAP).length;
      const shown = [median(gaps), Math.max(...gaps)].map((gap) => gap.toExponential(0));
      return [users, qos, `${closed} of ${gaps.length}`, ...shown, improved, short(ms)];
    }),
  );
  report(
    'solver: global on max-sum-rate, 20 APs of 8 antennas, conjugate, two users on each pilot',
    ['K', 'QoS', 'closed', 'median gap', 'largest gap', 'above the default', 'ms a drop'],
    rows,
  );
}
