/** Rows and columns among gains that may hold something other than links. */
import { ANY_STATISTIC, isStatisticOf, type Series } from './statistics.js';
import {
  isCoordinate,
  isOtherQuantity,
  isQualifier,
  isUnit,
  nodeNamedBy,
  patternOf,
  unquantifiedWords,
} from './words.js';

/** The quantity that a label names, if it names nothing else: "Floor 2" and "Side door" are nodes. */
function quantityOf(name: string): 'noise' | 'coordinate' | 'other' | undefined {
  if (/\d/.test(name) && !/noise/i.test(name)) return undefined;
  const words = unquantifiedWords(name).filter((word) => !isUnit(word) && !isQualifier(word));
  if (words.length === 0 || !words.every((word) => isOtherQuantity(word) || isCoordinate(word)))
    return undefined;
  return words.includes('noise') ? 'noise' : words.some(isCoordinate) ? 'coordinate' : 'other';
}

const isConstant = (cells: Series['cells']): boolean =>
  cells.length > 1 && cells.every(({ value }) => value === cells[0].value);

/** Whether two or more, and at least half, differ only in their numbers. */
function areMostNumbered(names: readonly string[]): boolean {
  const sizes = new Map<string, number>();
  for (const pattern of names.filter((name) => /\d/.test(name)).map(patternOf))
    sizes.set(pattern, (sizes.get(pattern) ?? 0) + 1);
  return [...sizes.values()].some((size) => size >= Math.max(2, names.length / 2));
}

/** Which are the noise, a coordinate or the like. A node may be called Power, but not beside AP1. */
export function quantitiesAmong(all: readonly Series[]): ('quantity' | 'unclear' | undefined)[] {
  const quantities = all.map(({ name }) => quantityOf(name));
  if (!quantities.some(Boolean) || quantities.every(Boolean)) return [];
  const areNumbered = areMostNumbered(all.filter((_, i) => !quantities[i]).map(({ name }) => name));
  return all.map(({ cells }, i) => {
    if (!quantities[i]) return undefined;
    if (areNumbered || quantities[i] === 'noise') return 'quantity';
    const isUnlikeLinks =
      quantities[i] === 'coordinate'
        ? cells.some(({ value }) => value >= 0) && cells.some(({ value }) => value < 0)
        : isConstant(cells);
    return isUnlikeLinks ? 'unclear' : undefined;
  });
}

/** One with no number where most are numbered, whose values are all one or follow from theirs. */
export function findNonLink(all: readonly Series[]): Series | undefined {
  const unnumbered = all.filter(({ name }) => /^\D+$/.test(name) && !nodeNamedBy(name));
  if (unnumbered.length === 0 || !areMostNumbered(all.map(({ name }) => name))) return undefined;
  // In a long table, a name comes again and again.
  const times = new Map<string, number>();
  for (const { name } of unnumbered) times.set(name, (times.get(name) ?? 0) + 1);
  const follows = isStatisticOf(all.filter(({ name }) => !times.has(name)));
  return unnumbered.find(
    (series) =>
      times.get(series.name) === 1 && (isConstant(series.cells) || follows(series, ANY_STATISTIC)),
  );
}
