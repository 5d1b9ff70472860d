import { expect, it } from 'vitest';
import { runSweep } from '@libs/api';
import { rateSource } from '@libs/sweep';
import { curveFigure } from './chart/curves.js';
import { rateCdfFigure } from './chart/rate-cdf.js';
import { renderSvg } from './chart/render.js';
import { resultsCsv } from './csv.js';
import { resultsMat } from './mat.js';

it('CSV keeps text that starts like a formula as text, negative numbers as numbers, and null empty', () => {
  const points = [{ a: '=1+1', b: '@x', c: '-2', d: -2, e: null, f: false, g: 'x,"y"' }];
  expect(resultsCsv({ points })).toBe(`a,b,c,d,e,f,g\n'=1+1,'@x,'-2,-2,,false,"x,""y"""\n`);
});

it('a column of the MAT file is laid out as the level 5 format says', () => {
  const file = resultsMat({
    spec: { name: 'n' },
    state: 'completed',
    points: [{ aps: 20 }, { aps: null }],
  });
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const column = [
    words(14, 72),
    words(6, 8, 6, 0),
    words(5, 8, 2, 1),
    words(1, 3),
    Buffer.from('aps\0\0\0\0\0'),
    words(9, 16),
  ];
  expect(file.toString('latin1', 124, 128)).toBe('\x00\x01IM');
  expect(file.subarray(-80, -16)).toEqual(Buffer.concat(column));
  expect([file.readDoubleLE(file.length - 16), file.readDoubleLE(file.length - 8)]).toEqual([
    20,
    NaN,
  ]);
});

it('a figure has units, bands, panels for a further parameter, and marks means over only some drops', async () => {
  const results = await runSweep({
    aps: [8, 10],
    users: 4,
    apPowerW: [0.1, 0.2, 0.4],
    qos: 0.5,
    drops: 20,
    realizations: 32,
  });
  const figure = curveFigure(results);
  expect(figure).toMatchObject({
    xLabel: 'AP power limit (W)',
    yLabel: 'Energy efficiency (Mbit/J)',
  });
  expect([figure.series.length, figure.panels.length]).toEqual([4, 2]);
  expect(figure.samples).toMatchObject(
    results.points.map((point) => ({
      x: point.apPowerW,
      y: point.eeMbitPerJ,
      low: point.eeCi95Low,
      high: point.eeCi95High,
      marker: point.infeasible > 0 ? 'open' : 'filled',
    })),
  );
  const svg = await renderSvg(figure);
  expect(svg).toContain('Open markers');
  expect(new Set(svg.match(/stroke-dasharray="[^"]*"/g)).size).toBeGreaterThanOrEqual(4);
});

it('the 95%-likely rate is the one that 5% of users do not exceed', async () => {
  const results = {
    state: 'completed',
    spec: { keepDrops: true },
    points: [{ users: 2, infeasible: 1 }],
  };
  const drops = Array.from({ length: 49 }, (_, i) => ['solved', 9, 9, 9, 9, 9, 98 - i, i + 1]);
  const kept = () => [{ drops: [['infeasible'], ['failed'], ...drops] }];
  const rates = rateSource({ spec: results.spec, plan: results }, new Map(), kept);
  const { samples, series } = await rateCdfFigure(results, rates);
  // The rates are 0, 0, 1, 2, … 98.
  expect(samples.filter(({ marker }) => marker === 'filled')).toMatchObject([{ x: 3, y: 0.05 }]);
  expect(series).toEqual(['All users (3.00)']);
});
