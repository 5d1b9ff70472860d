import type { TopLevelSpec } from 'vega-lite';
import type { Figure } from './figure.js';
import { legend } from './legend.js';
import { FONT, type Part, seriesLayers, type Size, SIZES, wrap } from './style.js';

const MOST_TICKS_AT_SAMPLES = 6;

function xEncoding({ xScale, samples }: Figure, tickCount: number): Part {
  const values = [...new Set(samples.map(({ x }) => x))];
  if (xScale === 'category')
    return {
      field: 'x',
      type: 'nominal',
      scale: { domain: values },
      axis: { labelAngle: 0, labelOverlap: true },
    };
  const isWhole = values.every(Number.isInteger);
  const ticks =
    values.length <= MOST_TICKS_AT_SAMPLES
      ? { values }
      : { tickCount, ...(isWhole && { tickMinStep: 1 }) };
  const isLarge = values.some((value) => Number(value) >= 1e5);
  return {
    field: 'x',
    type: 'quantitative',
    scale: { type: xScale, zero: false, nice: false, padding: 7 },
    axis: {
      ...ticks,
      format: isLarge ? '.4~s' : '.6~r',
      labelFlush: false,
      labelOverlap: 'greedy',
      labelSeparation: 3,
    },
  };
}

function plot(figure: Figure, size: Size, width: number): Part {
  const { font, height, panelsAcross } = SIZES[size];
  const { line, markers, colour } = seriesLayers(font);
  const panels = figure.panels.length;
  const columns =
    panels === 4 ? 2 : size === 'column' && panels < 4 ? 1 : Math.min(panels, panelsAcross);
  const panelWidth = (width - (columns - 1) * 1.3 * font) / columns;
  const panelHeight = panels > 1 ? Math.min(0.68 * height, 0.95 * panelWidth) : height;
  const isCategory = figure.xScale === 'category';
  const x = xEncoding(figure, Math.max(3, Math.round(panelWidth / (4.5 * font))));

  const views = figure.panels.map((label, panel) => {
    const [isLeft, isBottom] = [panel % columns === 0, panel + columns >= panels];
    const y = {
      type: 'quantitative',
      title: isLeft ? wrap(figure.yLabel, 0.87 * panelHeight, font) : null,
      scale: figure.yDomain
        ? { domain: figure.yDomain }
        : { zero: false, nice: false, padding: font },
      axis: { tickCount: 5, labels: isLeft, ticks: isLeft },
    };
    const band = {
      mark: isCategory
        ? { type: 'rule', strokeWidth: font / 7 }
        : { type: 'area', opacity: 0.2, invalid: 'break-paths-show-domains' },
      encoding: {
        y: { ...y, field: 'low' },
        y2: { field: 'high' },
        [isCategory ? 'stroke' : 'fill']: colour,
      },
    };
    return {
      data: {
        values: figure.samples
          .filter((sample) => sample.panel === panel)
          .map((sample) => ({ low: null, high: null, ...sample })),
      },
      ...(label && {
        title: {
          text: wrap(label, panelWidth, font),
          fontSize: font,
          fontWeight: 'normal',
          frame: 'group',
        },
      }),
      width: panelWidth,
      height: panelHeight,
      encoding: {
        x: { ...x, title: isBottom ? wrap(figure.xLabel, panelWidth, font) : null },
        y: { ...y, field: 'y' },
        ...(isCategory && { xOffset: { field: 'series', type: 'nominal' } }),
      },
      layer: [band, ...(isCategory ? [] : [line]), ...markers],
    };
  });
  return {
    concat: views,
    columns,
    spacing: 0.7 * font,
    resolve: { scale: { x: 'shared', y: 'shared' } },
  };
}

/** The one chart definition: files, the dashboard and the report all draw this. */
export function chartDefinition(figure: Figure, size: Size): TopLevelSpec {
  const { font, width } = SIZES[size];
  const inner = width - 5.2 * font;
  const axis = {
    labelFontSize: font,
    titleFontSize: font,
    titleFontWeight: 'normal',
    titlePadding: font / 2,
    tickSize: font / 3,
    gridColor: '#e6e6e6',
    gridWidth: 0.6,
    domain: false,
    tickColor: '#777777',
  };
  const definition: Part = {
    background: 'white',
    padding: font / 2,
    spacing: 0.7 * font,
    config: {
      font: `${FONT}, Helvetica, Arial, sans-serif`,
      axis,
      view: { stroke: '#777777', strokeWidth: 0.7 },
      aria: false,
    },
    vconcat: [plot(figure, size, inner), legend(figure, size, inner)],
  };
  return definition as unknown as TopLevelSpec;
}
