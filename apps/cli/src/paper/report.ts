import { VERSION } from '@libs/cellfree';
import { curveFigure, type Figure, renderSvg } from '@libs/report';
import { count, type Results } from '@libs/sweep';
import { type Claim, peakOf, select } from './claims.js';
import { type SolverStudy, STUDY_APS } from './solver-study.js';
import type { PaperResults } from './sweeps.js';

const STYLE = `
body { max-width: 58rem; margin: 0 auto; padding: 2rem 1rem 4rem; font: 1rem/1.55 system-ui, sans-serif; color: #1c2430; background: #fff }
h1 { font-size: clamp(1.3rem, 4vw, 2rem); line-height: 1.2 } h2 { margin-top: 2.5rem }
.pair { display: grid; gap: 1.5rem; grid-template-columns: repeat(auto-fit, minmax(17rem, 1fr)) }
figure { margin: 1rem 0 } figure.small { max-width: 28rem } img { width: 100%; height: auto }
figcaption, small { color: #525c6b; font-size: 0.875rem }
.scroll { overflow-x: auto } table { border-collapse: collapse; width: 100% }
th, td { padding: 0.5rem 0.75rem 0.5rem 0; border-bottom: 1px solid #d9dee5; text-align: left; vertical-align: top }
.holds { color: #11693f } .differs { color: #a33c00 }`;

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

async function figure(drawn: Figure, caption: string, className = ''): Promise<string> {
  const svg = await renderSvg(drawn, drawn.panels.length > 1 ? 'wide' : 'column');
  const source = `data:image/svg+xml;base64,${Buffer.from(svg).toString('base64')}`;
  return `<figure class="${className}"><img alt="${escape(`${drawn.yLabel} against ${drawn.xLabel}`)}" src="${source}"><figcaption>${escape(caption)}</figcaption></figure>`;
}

/** The cells are HTML. */
function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const row = (tag: string, cells: readonly string[]): string =>
    `<tr>${cells.map((cell) => `<${tag}>${cell}</${tag}>`).join('')}</tr>`;
  return `<div class="scroll"><table>${[row('th', header), ...rows.map((cells) => row('td', cells))].join('\n')}</table></div>`;
}

function peaksTable({ 'ee-vs-aps': stated, 'path-loss-aps': lossier }: PaperResults): string {
  const curves = ['max-ee', 'equal-power'].flatMap((scheme) =>
    ['perfect', 'imperfect'].map((csi) => ({ scheme, csi })),
  );
  const peaks = (results: Results, loss: object): string[] =>
    curves.map(
      (curve) =>
        `M = ${peakOf(select(results, { ...curve, ...loss }), (point) => point.eeWithOutageMbitPerJ ?? NaN).aps}`,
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

/** One file that needs nothing else. */
export async function reportHtml(
  results: PaperResults,
  study: SolverStudy,
  claims: readonly Claim[],
): Promise<string> {
  const { spec } = results['ee-vs-aps'];
  const drops = (name: keyof PaperResults): string =>
    `${count(results[name].spec.drops)} drops a point`;
  const withOutage = { y: 'eeWithOutageMbitPerJ' };
  const { corrected } = study.surrogates;
  const verdicts = claims.map(({ claim, measured, rule, holds }) => {
    const verdict = holds ? 'holds' : 'differs';
    return [
      escape(claim),
      `${escape(measured)}<br><small>Holds if: ${escape(rule)}</small>`,
      `<strong class="${verdict}">${verdict}</strong>`,
    ];
  });
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Reproduction report</title>
<style>${STYLE}</style>
<h1>Reproducing “Energy Efficiency in Cell-Free Massive MIMO with Zero-Forcing Precoding Design”</h1>
<p>The paper is by Nguyen, Duong, Ngo and Tourki (arXiv:1704.03288). With its stated parameters, ${claims.filter(({ holds }) => holds).length} of the ${claims.length} claims below hold in this run.
Where our result differs we do not know why, since we do not know what the authors ran.</p>
<p><small>cellfree-sweep ${VERSION}, ${spec.kernel} kernel, seed ${spec.seed}. Each sweep's numbers are in the folder of its name, beside this file.</small></p>

<h2>The two figures</h2>
<div class="pair">
${await figure(curveFigure(results['ee-vs-aps']), `Figure 1 (ee-vs-aps). 16 users, 200 mW, a QoS of 1 bit/s/Hz, ${drops('ee-vs-aps')}.`)}
${await figure(curveFigure(results['ee-vs-power']), `Figure 2 (ee-vs-power). 100 APs, 16 users, a QoS of 1 bit/s/Hz, ${drops('ee-vs-power')}.`)}
</div>

<h2>The claims</h2>
${table(['The paper says', 'Measured in this run', 'Verdict'], verdicts)}

<h2>Three readings of the QoS of Figure 1</h2>
<p>The paper sets this QoS to the rate under equal power. That can mean each user's own rate, which leaves equal power as the only feasible allocation, or the lowest of those rates. Our Figure 1 takes 1 bit/s/Hz, as Figure 2 does.</p>
${await figure(curveFigure(results['qos-readings']), `qos-readings, ${drops('qos-readings')}. Where a scheme gains nothing, its curve covers that of equal power.`)}

<h2>Sensitivity to path loss</h2>
<p>This shows how the shapes depend on one parameter. It is not an explanation of the paper's curves. Many drops miss the QoS here, and count as 0. The best M on the grid:</p>
${peaksTable(results)}
${await figure(curveFigure(results['path-loss-aps'], withOutage), `path-loss-aps, ${drops('path-loss-aps')}.`)}
${await figure(curveFigure(results['path-loss-power'], withOutage), `path-loss-power, ${drops('path-loss-power')}.`)}

<h2>EE by iteration</h2>
<p>The printed surrogate puts the tangent of a convex term under a minus sign, where a lower bound needs an upper bound of that term. Our path-following uses the paper's inequality without that last substitution. At the same ${count(corrected.probes)} allocations it lay above the objective at ${corrected.above === 0 ? 'none' : count(corrected.above)}.</p>
${await figure(study.figure, `Mean of ${study.drops} drops with ${STUDY_APS} APs. Step 0 is equal power, where that meets the QoS. Newton, the default solver, takes one Newton step where the others solve a convex problem, and otherwise starts from a better point.`, 'small')}
</html>
`;
}
