import { count, counted } from '@libs/common';
import type { FigureSettings } from '@libs/sweep';
import { sweepFigure } from '../chart/choose.js';
import { chartDefinition } from '../chart/draw/definition.js';
import { layOut } from '../chart/draw/page.js';
import { isVisible } from '../chart/draw/shapes.js';
import type { Dot } from '../chart/draw/strokes.js';
import { shareOf } from '../chart/draw/ticks.js';
import { toSvg } from '../chart/draw/vega.js';
import type { DrawnSweep, Figure, Row } from '../chart/figure.js';
import { buildSpace } from '../chart/select/dimensions.js';
import { Naming } from '../chart/select/naming.js';
import { isCdf, mergeSettings } from '../chart/select/settings.js';
import { brief, type Picture, type Spot } from './picture.js';

/** In a figure of more dots, only those with a marker are spots. */
const MOST_SPOTS = 1000;

function valueLine(label: string, value: number, low?: number, high?: number): string {
  const interval =
    low === undefined || high === undefined ? '' : `, 95% from ${brief(low)} to ${brief(high)}`;
  return `${label}: ${brief(value)}${interval}`;
}

function dropsLine({ point: { drops, infeasible, failed } }: Row): string {
  return [
    counted(drops, 'drop'),
    ...(infeasible > 0 ? [`${count(infeasible)} infeasible`] : []),
    ...(failed > 0 ? [`${count(failed)} failed`] : []),
  ].join(', ');
}

/** The figure as the dashboard shows it. Hidden series stay in its legend. */
export async function figureView(
  sweeps: readonly DrawnSweep[],
  given: FigureSettings,
): Promise<Picture> {
  const settings = mergeSettings(sweeps[0].results.spec.figure, given);
  const figure: Figure = await sweepFigure(sweeps, given);
  const page = layOut(figure, figure.size ?? 'column', { namesHidden: true });
  const [{ dimensions }, naming] = [buildSpace(sweeps), new Naming(settings.names)];
  // A parameter on the x axis is in the title already.
  const hasMeasureAsX = isCdf(settings) || (page.hasBars && page.hasLines);
  const isSpot = (dot: Dot): boolean =>
    (figure.samples.length <= MOST_SPOTS || dot.marker !== 'none') && isVisible(page, dot);

  const curves = page.panels.flatMap((panel) => panel.strokes.map(({ runs }) => ({ panel, runs })));
  const spots = curves.flatMap(({ panel, runs }, group) =>
    runs
      .flat()
      .filter(isSpot)
      .flatMap(({ row, ...dot }): Spot[] => {
        if (!row) return [];
        const lines = [
          valueLine(figure.yLabel, dot.y, dot.low, dot.high),
          ...(hasMeasureAsX ? [valueLine(figure.xLabel, Number(dot.x), dot.xLow, dot.xHigh)] : []),
          dropsLine(row),
        ];
        const x = panel.x + panel.width * shareOf(page.x, page.x.at(dot));
        const y = panel.y + panel.height * (1 - shareOf(page.y, dot.y));
        const title = naming.describe(row, dimensions) || sweeps[row.sweep].results.spec.name;
        return [{ x, y, group, title, lines, sweep: row.sweep, point: row.index }];
      }),
  );
  const { legend } = page;
  return {
    svg: await toSvg(chartDefinition(page), 1),
    width: page.width,
    height: page.height,
    description: `${figure.yLabel} against ${figure.xLabel}`,
    spots,
    entries: legend.entries
      .filter(({ series }) => figure.series[series] !== '')
      .map(({ series, isHidden, x, y, width, height }) => ({
        name: figure.series[series],
        isHidden,
        x: legend.x + x,
        y: legend.y + y,
        width,
        height,
      })),
  };
}
