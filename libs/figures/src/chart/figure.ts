import type { AxisRange, FigureSettings, RateSource, ResultPoint, Results } from '@libs/sweep';

/** A sweep to draw. */
export interface DrawnSweep {
  readonly results: Results;
  readonly rates?: RateSource;
  /** Its folder or id, which tells it from another of the same name. */
  readonly origin?: string;
}

/** A point of one of the sweeps of a figure. */
export interface Row {
  /** Its place among the rows of all the sweeps. */
  readonly id: number;
  readonly sweep: number;
  /** Its place in its own sweep. */
  readonly index: number;
  readonly point: ResultPoint;
}

export type Look = Pick<FigureSettings, 'size' | 'font' | 'legend'>;

/** What to draw, with no word on how. */
export interface Figure extends Look {
  readonly xLabel: string;
  readonly yLabel: string;
  readonly xScale: 'linear' | 'log' | 'category';
  readonly yScale?: 'linear' | 'log';
  readonly xRange?: AxisRange;
  readonly yRange?: AxisRange;
  /** In the order of the legend, and of the page. */
  readonly series: readonly string[];
  readonly panels: readonly string[];
  /** For each series, what its entry in the legend adds in brackets. */
  readonly remarks?: readonly string[];
  /** Series that are named but not drawn. */
  readonly hidden?: readonly number[];
  /** Those of a curve are joined in this order. */
  readonly samples: readonly Sample[];
  /** Intervals are bars, since a band needs a curve that runs from left to right. */
  readonly hasBars?: boolean;
  /** What stands in a panel that has no value. */
  readonly whenEmpty?: string;
  readonly notes: readonly string[];
  /** For whoever asked for the figure, not for its reader. */
  readonly warnings?: readonly string[];
}

/** Indices into the lists of colours, markers and dashes. */
export interface Style {
  readonly colour: number;
  readonly shape: number;
  readonly dash: number;
}

export interface Place {
  /** Indices into the figure's lists. */
  readonly series: number;
  readonly panel: number;
  /** By default, the index of the series chooses all of it. */
  readonly style?: Style;
}

export interface Sample extends Place {
  readonly x: number | string;
  /** Null leaves a gap in the line. */
  readonly y: number | null;
  readonly low?: number;
  readonly high?: number;
  readonly xLow?: number;
  readonly xHigh?: number;
  readonly marker: 'filled' | 'open' | 'none';
  readonly row?: Row;
}
