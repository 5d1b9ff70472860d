import type { Box } from '../chart/draw/legend.js';
import { textWidth, type Type } from '../chart/draw/text.js';

export interface Wanted {
  readonly x: number;
  readonly y: number;
  readonly text: string;
}

/** Around a marker, in the order of preference. */
const SIDES = [
  [1, -1],
  [1, 1],
  [-1, -1],
  [-1, 1],
  [0, -1],
  [0, 1],
  [1, 0],
  [-1, 0],
];

const meet = (a: Box, b: Box): boolean =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

const square = ({ x, y }: { x: number; y: number }, radius: number): Box => ({
  x: x - radius,
  y: y - radius,
  width: 2 * radius,
  height: 2 * radius,
});

/**
 * A box beside each marker, inside the frame and clear of the other labels and markers, or nothing
 * where there is no room. Of the places left it takes the one that covers the fewest of `avoided`.
 */
export function placeLabels(
  wanted: readonly Wanted[],
  avoided: readonly { x: number; y: number }[],
  frame: Box,
  radius: number,
  type: Type,
): (Box | undefined)[] {
  const taken = wanted.map((marker) => square(marker, radius));
  const soft = avoided.map((marker) => square(marker, radius));
  const isInside = ({ x, y, width, height }: Box): boolean =>
    x >= frame.x &&
    y >= frame.y &&
    x + width <= frame.x + frame.width &&
    y + height <= frame.y + frame.height;
  return wanted.map(({ x, y, text }, i) => {
    const [width, height] = [textWidth(text, type) + 0.2 * type.size, 1.05 * type.size];
    const best = SIDES.map(([across, down]): Box => {
      const gap = across && down ? 0.75 * radius : 1.2 * radius;
      return {
        x: x + across * (gap + width / 2) - width / 2,
        y: y + down * (gap + height / 2) - height / 2,
        width,
        height,
      };
    })
      .filter((box) => isInside(box) && !taken.some((other, j) => j !== i && meet(box, other)))
      .map((box) => ({ box, covered: soft.filter((other) => meet(box, other)).length }))
      .sort((a, b) => a.covered - b.covered)
      .at(0)?.box;
    if (best) taken.push(best);
    return best;
  });
}
