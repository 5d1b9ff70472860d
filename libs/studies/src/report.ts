import { VERSION } from '@libs/cellfree';
import { counted } from '@libs/common';
import { sweepFigure } from '@libs/figures';
import { isParameter, MEASURES, PARAMETERS } from '@libs/sweep';
import { type Findings, intervalText, valueText, verdictOf } from './findings.js';
import { escape, figure, page, table } from './html.js';
import { optimalitySection } from './optimality.js';
import { estimate } from './sampling.js';
import type { Source, Study, SweepRun } from './study.js';

export const sourceText = ({ text, isSecondary }: Source): string =>
  isSecondary ? `secondary source: ${text}` : text;

const note = (text: string): string => `<br><small>${escape(text)}</small>`;
const whole = (text: string): string => `<span class="whole">${text}</span>`;
const verdict = (holds: boolean | undefined): string =>
  `<strong class="${verdictOf(holds)}">${verdictOf(holds)}</strong>`;

function introduction(study: Study, runs: readonly SweepRun[], findings: Findings): string {
  const all = [...findings.values, ...findings.claims];
  const [holding, open] = [true, undefined].map(
    (state) => all.filter(({ holds }) => holds === state).length,
  );
  const { kernel, seed } = runs[0].results.spec;
  return `<p>${escape(`By ${study.citation}. ${study.introduction}`)}</p>
<p>Claims that hold in this run: ${holding} of ${all.length}.${open > 0 ? ` The drops are too few to judge ${open}.` : ''} Nothing was tuned toward a claim.</p>
<p><small>cellfree-sweep ${VERSION}, ${kernel} kernel, seed ${seed}. Each sweep's numbers are in the folder of its name, beside this file.</small></p>`;
}

async function figuresSection(runs: readonly SweepRun[]): Promise<string> {
  const figures: string[] = [];
  for (const run of runs) {
    if (!run.sweep.figure) continue;
    const { title, caption } = run.sweep.figure;
    const drops = counted(run.results.spec.drops, 'drop');
    const text = `${title} (${run.sweep.name}). ${caption}, ${drops} a point.`;
    figures.push(await figure(await sweepFigure([run]), text));
  }
  return `<h2>The figures</h2>\n<div class="figures">\n${figures.join('\n')}\n</div>`;
}

function valuesSection({ values }: Findings): string {
  if (values.length === 0) return '';
  const rows = values.map(({ what, published, source, ours, expected, holds }) => [
    escape(what),
    `${published}${note(sourceText(source))}`,
    valueText(ours),
    whole(intervalText(ours)),
    whole(intervalText(expected)),
    verdict(holds),
  ]);
  return `<h2>The published values</h2>
<p>A published value has a sampling error too. It holds if, as printed, it lies in the expected range: where a run of our model at the published size would fall 19 times in 20.</p>
${table(['Value', 'Published', 'Ours', 'Our 95% interval', 'Expected range', 'Verdict'], rows)}`;
}

function claimsSection({ claims }: Findings): string {
  if (claims.length === 0) return '';
  const rows = claims.map(({ claim, source, measured, rule, holds }) => [
    escape(claim) + (source ? note(sourceText(source)) : ''),
    escape(measured) + note(`Holds if: ${rule}`),
    verdict(holds),
  ]);
  return `<h2>The claims</h2>\n${table(['The paper says', 'Measured in this run', 'Verdict'], rows)}`;
}

async function pointsTable({ sweep, plan, results, dropsOf }: SweepRun): Promise<string> {
  const { name, figure: shown, tabulate = [] } = sweep;
  const { points } = results;
  const varying = plan.columns.filter(
    (key) => new Set(points.flatMap((each) => each[key] ?? [])).size > 1,
  );
  const rows: string[][] = [];
  for (const [index, point] of points.entries()) {
    const drops = await dropsOf(index);
    const found = tabulate.map((measure) => estimate(drops, measure));
    rows.push([
      ...varying.map((key) => escape(String(point[key] ?? '–'))),
      ...found.map((each) => valueText(each) + whole(note(intervalText(each)))),
    ]);
  }
  const header = [
    ...varying.map((key) => (isParameter(key) ? PARAMETERS[key].label : key)),
    ...tabulate.map((measure) => MEASURES[measure].label ?? measure),
  ];
  return `<h3>${escape(shown?.title ?? name)}</h3>\n${table(header.map(escape), rows)}`;
}

async function pointsSection(runs: readonly SweepRun[]): Promise<string> {
  const tables: string[] = [];
  for (const run of runs) if (run.sweep.tabulate) tables.push(await pointsTable(run));
  if (tables.length === 0) return '';
  return `<h2>Our values</h2>
<p>Under each is its 95% interval. The users of one drop are not independent, so every interval comes from the spread between drops: by Student's t for a mean, and by Woodruff's method for a percentile.</p>
${tables.join('\n')}`;
}

function differencesSection({ differences }: Study): string {
  const items = differences.map((text) => `<li>${escape(text)}</li>`);
  return `<h2>Differences of model and method</h2>\n<ul>\n${items.join('\n')}\n</ul>`;
}

/** How to run a study at the size of its work, if that is known. */
export function publishedSizeCommand(name: string, { sweeps, drops }: Study): string | undefined {
  if (sweeps.some(({ publishedDrops }) => publishedDrops === undefined)) return undefined;
  // A folder cannot go back to fewer drops.
  const isSmaller = sweeps.some(
    ({ publishedDrops = 0, dropShare = 1 }) => publishedDrops < drops * dropShare,
  );
  return `cellfree reproduce ${name} --drops published${isSmaller ? ` --out results/${name}-published` : ''}`;
}

function sizeSection(name: string, study: Study): string {
  const command = publishedSizeCommand(name, study);
  const sizes = study.sweeps.map(
    (sweep) => `${counted(sweep.publishedDrops ?? 0, 'drop')} for ${sweep.name}`,
  );
  const text = command
    ? `That is ${escape(sizes.join(', '))}. Run it with <code>${escape(command)}</code>.`
    : 'The work does not say how many drops it took. <code>--drops</code> sets ours.';
  return `<h2>The published size</h2>\n<p>${text}</p>`;
}

export async function reportHtml(
  name: string,
  study: Study,
  runs: readonly SweepRun[],
  findings: Findings,
): Promise<string> {
  return page(`Reproducing “${study.title}”`, [
    introduction(study, runs, findings),
    await figuresSection(runs),
    valuesSection(findings),
    claimsSection(findings),
    findings.html,
    await pointsSection(runs),
    optimalitySection(runs),
    differencesSection(study),
    sizeSection(name, study),
  ]);
}
