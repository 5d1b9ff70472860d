import { expect, it } from 'vitest';
import { curveFigure } from '@libs/figures';
import { runSweep } from '@libs/sdk';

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
    panels: ['Access points: 8', 'Access points: 10'],
  });
  expect(figure.series).toHaveLength(4);
  expect(figure.samples.toSorted((a, b) => a.row.index - b.row.index)).toMatchObject(
    results.points.map((point) => ({
      x: point.apPowerW,
      y: point.eeMbitPerJ,
      low: point.eeCi95Low,
      high: point.eeCi95High,
      marker: point.infeasible > 0 ? 'open' : 'filled',
    })),
  );
  expect(figure.notes).toContain('Open markers: feasible drops only.');
});
