import type { Row, Style } from '../figure.js';
import { encode } from './columns.js';
import { type Dimension, namesOf } from './dimensions.js';

/** A reader tells this many dashes apart at a glance, and more colours. */
const FEW_DASHES = 4;

/** What a figure usually compares comes first, and takes the colour. */
export function rank(dimension: Dimension): number {
  const names = namesOf([dimension]);
  const order = [
    names.includes('scheme'),
    names.includes('precoder'),
    dimension.isBetweenSweeps,
    !names.includes('csi'),
  ];
  return [...order, true].indexOf(true);
}

/**
 * Gives a function from a row to its style. One dimension chooses the colour and the marker, and
 * the others the dash. `rows` are all that the sweeps have, so that no filter changes a style.
 */
export function styler(rows: readonly Row[], styled: readonly Dimension[]): (row: Row) => Style {
  const weight = ({ size }: Dimension): number => Math.max(size, FEW_DASHES);
  const ordered = styled.toSorted((a, b) => weight(b) - weight(a) || rank(a) - rank(b));
  const numbered = (dimensions: readonly Dimension[]): Int32Array =>
    encode(rows, ({ id }) => dimensions.map(({ codes }) => codes[id]).join()).codes;
  const colours = numbered(ordered.slice(0, 1));
  const dashes = ordered.length > 1 ? numbered(ordered.slice(1)) : colours;
  return ({ id }) => ({ colour: colours[id], shape: colours[id], dash: dashes[id] });
}
