import type { Box } from '../chart/draw/legend.js';

/** A place in a picture that a reader may ask about. In points from the top left. */
export interface Spot {
  readonly x: number;
  readonly y: number;
  /** Spots of a group follow one another, as on a curve. */
  readonly group: number;
  readonly title: string;
  readonly lines: readonly string[];
  /** Of a point: its sweep's place in the request, and its row in that sweep's results. */
  readonly sweep?: number;
  readonly point?: number;
}

/** A drawing, with what a page needs to make it answer to a pointer or a keyboard. */
export interface Picture {
  readonly svg: string;
  readonly width: number;
  readonly height: number;
  readonly description: string;
  readonly spots: readonly Spot[];
  readonly entries: readonly (Box & { readonly name: string; readonly isHidden: boolean })[];
}

export function brief(value: number, digits = 4): string {
  return String(Number(value.toPrecision(digits)));
}
