import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { checkFigure } from '@libs/figures';
import { runInFolder } from '@libs/local';
import { planSweep, resolveSpec, makeSweep } from '@libs/sweep';
import { collectFindings } from '../../libs/studies/src/findings.js';
import { STUDIES } from '../../libs/studies/src/studies.js';
import { reportHtml } from '../../libs/studies/src/report.js';
import { findPoint, readRun, readStudySweep } from '../../libs/studies/src/sweep-run.js';
import { scratchFolder } from '../support/basics.js';
import { Cluster } from '../support/cluster.js';
import { cellfree, outputOf } from '../support/processes.js';

function planned(sweep, drops) {
  const { spec, warnings } = resolveSpec(readStudySweep(sweep, drops));
  return { spec, warnings, plan: planSweep(spec) };
}

const textOf = (html) => html.replace(/base64,[^"]*/g, '');

it.each(Object.entries(STUDIES))(
  'all points of %s can run and be drawn, and each of its claims names one',
  async (_, { sweeps, drops, values = [], comparisons = [] }) => {
    const all = Object.fromEntries(sweeps.map((sweep) => [sweep.name, planned(sweep, drops)]));
    for (const { name, tabulate } of sweeps) {
      const { spec, warnings, plan } = all[name];
      expect([...warnings, ...plan.skipped]).toEqual([]);
      expect(spec.keepDrops || !tabulate).toBe(true);
      await checkFigure(makeSweep({ spec }, plan));
    }
    const pairs = comparisons.flatMap(({ pairs }) => pairs.flatMap(([, ...both]) => both));
    for (const { sweep, ...wanted } of [...values.map(({ at }) => at), ...pairs]) {
      expect(all[sweep].spec.keepDrops).toBe(true);
      expect(() => findPoint(all[sweep].plan, wanted)).not.toThrow();
    }
  },
);

it('no two studies have a sweep of one name', () => {
  const names = Object.values(STUDIES).flatMap(({ sweeps }) => sweeps.map(({ name }) => name));
  expect(new Set(names).size).toBe(names.length);
});

it('a study that is only data gets its verdicts, its gap and its report', async () => {
  const keys = { aps: 8, users: 4, pilotSymbols: 2, csi: 'imperfect', precoder: 'conjugate' };
  const sweep = {
    name: 'own',
    publishedDrops: 10,
    figure: { title: 'Figure 9', caption: 'Small' },
    tabulate: ['rateMedian'],
    keys: { ...keys, qos: 0, scheme: ['max-min', 'max-sum-rate'], keepDrops: true },
  };
  const { spec, plan } = planned(sweep, 30);
  const folder = scratchFolder();
  const { results } = await runInFolder(folder, { spec, plan }, { threads: 1 });
  const [fair, greedy] = sweep.keys.scheme.map((scheme) => ({ sweep: 'own', scheme }));
  const source = { text: '<hearsay>', isSecondary: true };
  const value = { what: 'Tenfold sum', source, at: fair, measure: 'sumRate', factor: 10 };
  const comparison = { claim: 'It is better', source, ratio: 1, pairs: [['it', fair, greedy]] };
  const { sumRate } = results.points[0];
  const { sumRate: mostSumRate } = results.points[1];
  const study = {
    title: 'Own',
    citation: 'us',
    drops: 30,
    introduction: '',
    sweeps: [sweep],
    values: [10, 1].map((factor) => ({ ...value, published: factor * sumRate })),
    comparisons: [
      { ...comparison, measure: 'minRate' },
      { ...comparison, measure: 'sumRate' },
      { ...comparison, measure: 'sumRate', ratio: sumRate / mostSumRate },
    ],
    differences: ['It is smaller.'],
  };
  const run = readRun(sweep, plan, folder);
  const findings = await collectFindings(study, { own: run });
  expect(findings.values.map(({ holds }) => holds)).toEqual([true, false]);
  expect(findings.claims.map(({ holds }) => holds)).toEqual([true, false, undefined]);
  const report = textOf(await reportHtml('own', study, [run], findings));
  for (const text of [
    'secondary source: &#60;hearsay&#62;',
    'spec.yaml --set solver=global',
    'cellfree reproduce own --drops published --out',
    '<li>It is smaller.</li>',
  ])
    expect(report).toContain(text);
  expect(report).not.toMatch(/NaN|undefined|Infinity/);
});

it('a study goes on through a server from the drops of a local run', async () => {
  const cluster = await Cluster.start();
  const [{ api }] = await Promise.all([cluster.server(), cluster.worker()]);
  const cwd = scratchFolder();
  const read = (...path) => readFileSync(join(cwd, 'results/ngo-2017', ...path), 'utf8');
  await outputOf(cellfree(['reproduce', 'ngo-2017', '--drops', 8], { cwd }));
  const args = ['reproduce', 'ngo-2017', '--drops', 9, '--server', api.url];
  const printed = await outputOf(cellfree(args, { cwd }));
  expect(JSON.parse(read('ngo-2017/provenance.json'))).toMatchObject({ dropsFound: 8 * 8 });
  expect(readdirSync(join(cwd, 'results/ngo-2017/ngo-2017'))).toEqual(
    expect.arrayContaining(['figure.png', 'figure.pdf', 'drops.csv']),
  );
  const [, ours] = /greedy, equal-power, independent +5\.46\* +([\d.]+)/.exec(printed);
  const { rate95Likely } = JSON.parse(read('ngo-2017/results.json')).points.find(
    ({ pilotAssignment, scheme, shadowing }) =>
      `${pilotAssignment} ${scheme} ${shadowing}` === 'greedy equal-power independent',
  );
  expect(Number(ours)).toBeCloseTo(10 * rate95Likely, 1);
  expect(textOf(read('report.html'))).not.toMatch(/NaN|undefined|Infinity/);
});

it.each([
  [['ngo-2071'], /Allowed choices are nguyen-2017, ngo-2017/],
  [['--drops', 'published'], /does not say how many drops/],
  [['textbook', '--drops', 'all'], /whole number from 8 .* or "published"/],
  [['mai-2022', '--out', 'mine'], /mine holds other files, such as notes.txt/],
  [['mai-2022', '--out', 'mine/notes.txt'], /is a file, not a folder/],
])('reproduce %j is refused, and writes nothing', async (args, message) => {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, 'mine'));
  for (const name of ['.gitkeep', 'notes.txt']) writeFileSync(join(cwd, 'mine', name), '');
  const { status, stderr } = await cellfree(['reproduce', ...args], { cwd });
  expect(status).not.toBe(0);
  expect(stderr).toMatch(message);
  expect(readdirSync(cwd, { recursive: true })).toHaveLength(3);
});
