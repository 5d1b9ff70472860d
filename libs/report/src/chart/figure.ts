/** What to draw, with no word on how. */
export interface Figure {
  readonly xLabel: string;
  readonly yLabel: string;
  readonly xScale: 'linear' | 'log' | 'category';
  readonly yDomain?: readonly [number, number];
  /** In the order of the legend, and of the page. */
  readonly series: readonly string[];
  readonly panels: readonly string[];
  readonly samples: readonly Sample[];
  readonly notes: readonly string[];
}

export interface Sample {
  readonly x: number | string;
  /** Null leaves a gap in the line. */
  readonly y: number | null;
  readonly low?: number | null;
  readonly high?: number | null;
  /** Indices into the figure's lists. */
  readonly series: number;
  readonly panel: number;
  readonly marker: 'filled' | 'open' | 'none';
}
