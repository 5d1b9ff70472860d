import { describe, expect, it } from 'vitest';
import { toEntries, rateSource, readFigure, resolveSpec, makeSweep } from '@libs/sweep';
import { inventedResults as invented } from '../../../../test/support/invented-results.js';
import { checkFigure, sweepFigure } from './choose.js';

const draw = (sweeps, settings = {}) =>
  sweepFigure(
    [sweeps].flat().map((results, i) => ({ results, origin: `folder-${i}` })),
    readFigure(settings),
  );
const xsOf = ({ samples }) => [...new Set(samples.map(({ x }) => Number(x)))];
const ONE_CURVE = { csi: 'perfect', scheme: 'max-ee' };

describe('where', () => {
  const results = invented({ aps: [20, 40, 60, 80], apPowerW: ['-10 dBm', '10 dBm', '23 dBm'] });

  it.each([
    ['aps=40', [40]],
    ['M=20,80', [20, 80]],
    ['aps=40:20:200', [40, 60, 80]],
    ['aps=30..60', [40, 60]],
    ['aps=..40', [20, 40]],
  ])('%s keeps the APs %j', async (where, aps) => {
    expect(xsOf(await draw(results, { x: 'aps', where }))).toEqual(aps);
  });

  it.each([
    ['23', [23]],
    ['-10', [-10]],
    ['10 mW', [10]],
    ['0.01', [10]],
    ['-10, 10 dBm', [-10, 10]],
  ])('takes a power of %s in the unit of the axis, or in any other', async (text, dbm) => {
    expect(xsOf(await draw(results, { x: 'apPowerW', where: { apPowerW: text } }))).toEqual(dbm);
  });

  it('that leaves one value of the x axis moves the axis to what still varies', async () => {
    const figure = await draw(results, { where: ['aps=40', 'csi=IPCE'] });
    expect(figure.xLabel).toBe('AP power limit (dBm)');
    expect(figure.series).toEqual(['equal-power', 'max-ee']);
    expect(figure.notes).toContain('For Access points: 40, imperfect CSI.');
  });

  it.each([
    ['aps=50', 'no point has aps "50"; its values are 20, 40, 60, 80'],
    ['aps=20,50', 'no point has aps "50"'],
    ['apPowerW=5', 'its values are -10, 10, 23 (dBm)'],
    ['users=3', 'its values are 16'],
    ['schem=max-ee', 'did you mean scheme?'],
  ])('refuses %s', async (where, message) => {
    await expect(draw(results, { where })).rejects.toThrow(message);
  });
});

describe('several sweeps', () => {
  const sweep = (more) => invented({ aps: [20, 40], ...ONE_CURVE, ...more });
  const site = (x) => ({ users: 1, userPositions: [[x, 0]], name: `site ${x}` });

  it.each([
    [{ users: 4 }, { users: 8 }, ['Users: 4', 'Users: 8']],
    [{}, { precoder: 'conjugate' }, ['zero-forcing', 'conjugate']],
    [{}, { apPowerW: '30 dBm' }, ['AP power limit: 23.01 dBm', 'AP power limit: 30 dBm']],
    [{}, { seed: 7 }, ['seed 1', 'seed 7']],
    [{ name: 'a' }, { name: 'b' }, ['a', 'b']],
    [site(1), site(2), ['site 1', 'site 2']],
    [{}, {}, ['folder-0', 'folder-1']],
  ])('%j and %j are labelled by what differs', async (first, second, labels) => {
    const figure = await draw([sweep(first), sweep(second)]);
    expect(figure.series).toEqual(labels);
    expect(figure.samples).toHaveLength(4);
  });

  it('that continue one grid give one curve, in order', async () => {
    const figure = await draw([sweep({ aps: [60, 80] }), sweep({})]);
    expect(figure.series).toHaveLength(1);
    expect(figure.samples.map(({ x }) => x)).toEqual([20, 40, 60, 80]);
  });
});

describe('axes', () => {
  it('a legend has the unit that was given, and few digits for a log range', async () => {
    const sweep = { aps: [20, 30, 40, 50], ...ONE_CURVE };
    expect((await draw(invented({ ...sweep, apPowerW: ['17 dBm', '23 dBm'] }))).series).toEqual([
      'AP power limit: 17 dBm',
      'AP power limit: 23 dBm',
    ]);
    expect((await draw(invented({ ...sweep, qos: 'logspace(-1, 0, 3)' }))).series[1]).toBe(
      'QoS: 0.3162 bit/s/Hz',
    );
  });

  it('are logarithmic where values span decades, unless told otherwise', async () => {
    const results = invented({ apPowerW: 'logspace(-3, 0, 7)', ...ONE_CURVE }, (point) => ({
      radiatedPowerW: 50 * point.apPowerW,
    }));
    expect(await draw(results)).toMatchObject({ xScale: 'log', yScale: 'linear' });
    expect(await draw(results, { y: 'radiatedPowerW', xScale: 'linear' })).toMatchObject({
      xScale: 'linear',
      yScale: 'log',
    });
    await expect(draw(results, { xScale: 'log', xRange: '0:1' })).rejects.toThrow('above 0');
  });

  it('with a measure as x, a curve runs along the parameter and may turn back', async () => {
    const sumRates = { 20: 5, 40: 9, 60: 7 };
    const results = invented({ aps: [60, 20, 40], ...ONE_CURVE }, ({ aps }) => ({
      sumRate: sumRates[aps],
    }));
    const figure = await draw(results, { x: 'sumRate' });
    expect(figure.samples.map(({ x }) => x)).toEqual([5, 9, 7]);
    expect(figure.notes[0]).toBe('Along each curve: Access points from 20 to 60.');
  });
});

describe('a series', () => {
  const results = invented({
    aps: [20, 40, 60],
    users: [4, 8],
    scheme: ['equal-power', 'max-ee', 'max-min'],
  });
  const stylesOf = ({ samples }) => new Map(samples.map(({ row, style }) => [row.index, style]));

  it('has its colour and marker from the scheme, and its dash from the CSI', async () => {
    for (const { row, style } of (await draw(results)).samples) {
      const colour = ['equal-power', 'max-ee', 'max-min'].indexOf(row.point.scheme);
      expect(style).toEqual({ colour, shape: colour, dash: +(row.point.csi === 'imperfect') });
    }
  });

  it.each([
    { where: 'scheme=max-min' },
    { where: ['csi=imperfect', 'scheme=max-ee,max-min'] },
    { where: ['csi=imperfect', 'scheme=max-ee', 'users=8'] },
    { where: 'aps=40', y: 'sumRate' },
    { series: 'scheme' },
    { series: 'csi', where: 'scheme=max-min' },
    { x: 'sumRate', hide: 'perfect CSI, equal-power' },
  ])('keeps its style with %j', async (settings) => {
    const whole = stylesOf(await draw(results));
    for (const [row, style] of stylesOf(await draw(results, settings)))
      expect(style).toEqual(whole.get(row));
  });

  it('on which the x axis has no effect is a level line, and one in every panel', async () => {
    const sweep = invented({
      aps: [20, 40],
      csi: 'perfect',
      scheme: ['max-ee', 'fractional'],
      fractionalKappa: [0, 0.5, 1],
    });
    const ofMaxEe = ({ samples }) => samples.filter(({ row }) => row.point.scheme === 'max-ee');
    const level = ofMaxEe(await draw(sweep, { where: 'aps=20' }));
    expect(level.map(({ x, row }) => [x, row.index])).toEqual([0, 0.5, 1].map((x) => [x, 0]));
    const panels = await draw(sweep, { x: 'aps', series: 'scheme' });
    expect(panels.panels).toHaveLength(3);
    expect(ofMaxEe(panels)).toHaveLength(6);
  });
});

describe('a figure section', () => {
  const figure = {
    y: 'sumRate',
    yLabel: 'Throughput',
    yRange: [0, 50],
    where: { csi: 'perfect' },
    names: { 'max-ee': 'Proposed' },
    font: 'serif',
    note: false,
  };
  const results = invented({ aps: [20, 40], figure });

  it('gives the defaults', async () => {
    expect(await draw(results)).toMatchObject({
      yLabel: 'Throughput',
      yRange: [0, 50],
      series: ['equal-power', 'Proposed'],
      font: 'serif',
      notes: [],
    });
  });

  it('does not lend its label and range to another measure, and its filter can be lifted', async () => {
    const other = await draw(results, { y: 'minRate', where: 'CSI=*' });
    expect(other).toMatchObject({ yLabel: 'Lowest user rate (bit/s/Hz)', yRange: undefined });
    expect(other.series).toContain('imperfect CSI, Proposed');
  });

  it('warns of a name that nothing has', async () => {
    const { warnings } = await draw(invented({ aps: [20, 40] }), { names: 'max-e=A', hide: 'B' });
    expect(warnings).toEqual(['hide: no series is called "B"', 'names: nothing is called "max-e"']);
  });

  it.each([
    [{ y: 'sumRat' }, /^figure: y must be one of .*did you mean sumRate\?/],
    [{ y: 'rateCdf' }, /rateCdf: true/],
    [{ series: 'users' }, /series must be one of csi, scheme/],
    [{ where: { aps: 30 } }, /its values are 20, 40/],
  ])('of %j is refused before the sweep runs', async (figure, message) => {
    const { spec } = resolveSpec({ entries: toEntries({ aps: [20, 40], figure }) });
    await expect(checkFigure(makeSweep({ spec }))).rejects.toThrow(message);
  });
});

it('the 95%-likely rate is the one that 5% of users do not exceed', async () => {
  const results = invented({ ...ONE_CURVE, users: 2, keepDrops: true });
  const drops = Array.from({ length: 49 }, (_, i) => ['solved', 9, 9, 9, 9, 9, 98 - i, i + 1]);
  const kept = () => [{ drops: [['infeasible'], ['failed'], ...drops] }];
  const rates = rateSource({ spec: results.spec, plan: results }, new Map(), kept);
  const { samples, remarks } = await sweepFigure([{ results, rates }], { y: 'rateCdf' });
  // The rates are 0, 0, 1, 2, … 98.
  expect(samples.find(({ marker }) => marker === 'filled')).toMatchObject({ x: 3, y: 0.05 });
  expect(remarks).toEqual(['3.00']);
});

describe("a section's label and range of x", () => {
  const figure = { xLabel: 'Number of APs', xRange: [0, 80] };
  const sweep = (more = {}) =>
    invented({ aps: [20, 40, 60], apPowerW: ['17 dBm', '23 dBm'], figure: { ...figure, ...more } });

  it.each([{ where: 'aps=40' }, { series: 'aps' }, { x: 'apPowerW' }])(
    'are dropped when %j moves the axis',
    async (given) =>
      expect(await draw(sweep(), given)).toMatchObject({
        xLabel: 'AP power limit (dBm)',
        xRange: undefined,
      }),
  );

  it.each([{ x: 'aps' }, { x: 'M' }, { x: 'auto' }, { where: 'aps=20,40' }])(
    'hold, like its series, when %j leaves the axis',
    async (given) =>
      expect(await draw(sweep({ series: 'apPowerW' }), given)).toMatchObject({
        ...figure,
        series: [expect.stringContaining('17'), expect.stringContaining('23')],
      }),
  );
});
