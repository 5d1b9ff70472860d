import { count } from '@libs/common';
import { curveFigure } from '@libs/figures';
import type { Results } from '@libs/sweep';
import { figure, table } from '../../html.js';
import type { Runs } from '../../study.js';
import { findPeak, select } from './claims.js';
import { type SolverStudy, STUDY_APS } from './solver-study.js';

function peaksTable(runs: Runs): string {
  const [stated, lossier] = [runs['ee-vs-aps'].results, runs['path-loss-aps'].results];
  const curves = ['max-ee', 'equal-power'].flatMap((scheme) =>
    ['perfect', 'imperfect'].map((csi) => ({ scheme, csi })),
  );
  const peaks = (results: Results, loss: object): string[] =>
    curves.map(
      (curve) =>
        `M = ${findPeak(select(results, { ...curve, ...loss }), (point) => point.eeWithOutageMbitPerJ ?? NaN).aps}`,
    );
  return table(
    ['Path loss at 1 km', ...curves.map(({ scheme, csi }) => `${scheme}, ${csi}`)],
    [
      [`${stated.spec.pathLossDbAt1Km?.[0] ?? 136} dB, as stated`, ...peaks(stated, {})],
      ...(lossier.spec.pathLossDbAt1Km ?? []).map((pathLossDbAt1Km) => [
        `${pathLossDbAt1Km} dB`,
        ...peaks(lossier, { pathLossDbAt1Km }),
      ]),
    ],
  );
}

export async function sideStudiesHtml(runs: Runs, study: SolverStudy): Promise<string> {
  const drops = (name: string): string => `${count(runs[name].results.spec.drops)} drops a point`;
  const withOutage = { y: 'eeWithOutageMbitPerJ' };
  const { corrected } = study.surrogates;
  return `<h2>Three readings of the QoS of Figure 1</h2>
<p>The paper sets this QoS to the rate under equal power. That can mean each user's own rate, which leaves equal power as the only feasible allocation, or the lowest of those rates. Our Figure 1 takes 1 bit/s/Hz, as Figure 2 does.</p>
${await figure(curveFigure(runs['qos-readings'].results), `qos-readings, ${drops('qos-readings')}. Where a scheme gains nothing, its curve covers that of equal power.`)}

<h2>Sensitivity to path loss</h2>
<p>This shows how the shapes depend on one parameter. It is not an explanation of the paper's curves. Many drops miss the QoS here, and count as 0. The best M on the grid:</p>
${peaksTable(runs)}
${await figure(curveFigure(runs['path-loss-aps'].results, withOutage), `path-loss-aps, ${drops('path-loss-aps')}.`)}
${await figure(curveFigure(runs['path-loss-power'].results, withOutage), `path-loss-power, ${drops('path-loss-power')}.`)}

<h2>EE by iteration</h2>
<p>The printed surrogate puts the tangent of a convex term under a minus sign, where a lower bound needs an upper bound of that term. Our path-following uses the paper's inequality without that last substitution. At the same ${count(corrected.probes)} allocations it lay above the objective at ${corrected.above === 0 ? 'none' : count(corrected.above)}.</p>
${await figure(study.figure, `Mean of ${study.drops} drops with ${STUDY_APS} APs. Step 0 is equal power, where that meets the QoS. Newton, the default solver, takes one Newton step where the others solve a convex problem, and otherwise starts from a better point.`)}`;
}
