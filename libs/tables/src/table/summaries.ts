import { InputError, show } from '@libs/common';
import { type Cell, EMPTY, isFilled, isNumber, type Row } from './cell.js';
import type { Shape, TableKind } from './shape.js';
import { ANY_STATISTIC, isStatisticOf, type Series, type Statistic } from './statistics.js';
import { quantitiesAmong, findNonLink } from './non-links.js';
import { areNumberedAlike, isApWord, isUnit, isUserWord, splitWords } from './words.js';

export type Role = 'data' | 'summary' | 'quantity' | 'unclear';

/** What a label says: Total is a `summary`, Max may be a `name`, and "Mean Street" has a `hint`. */
type Claim = 'summary' | 'name' | 'hint';

const SUMMARY =
  /^(?:(?:sub)?totals?|sums?|means?|averages?|avg|median|std|stdev|stddev|count|summe|gesamt|mittelwert|moyenne|promedio)$/;
const EXTREME = /^(?:min|max|minimum|maximum)$/;
const FILLER = /^(?:grand|overall|all|of|the|in|per|over|gains?|values?|rows?|columns?|dev)$/;
/** Each costs a pass over the table. */
const MOST_CLAIMS_TESTED = 12;

function readClaim(label: string): Claim | undefined {
  const words = splitWords(label).filter(
    (word) => !FILLER.test(word) && !isUnit(word) && !isApWord(word) && !isUserWord(word),
  );
  if (!words.some((word) => SUMMARY.test(word) || EXTREME.test(word))) return undefined;
  if (words.length > 1 || /\d/.test(label)) return 'hint';
  return /^(?:min|max)$/.test(words[0]) ? 'name' : 'summary';
}

function statisticsNamed(label: string): readonly Statistic[] {
  const extreme = splitWords(label).find((word) => EXTREME.test(word));
  return extreme ? [extreme.startsWith('min') ? 'least' : 'most'] : ANY_STATISTIC;
}

/** Whether each is what its label says, of all plain series, of those before it, or of its block. */
function checkClaims(all: readonly Series[], claims: readonly (Claim | undefined)[]): boolean[] {
  const ofPlain = isStatisticOf(all.filter((_, i) => !claims[i]));
  const proven = all.map(() => false);
  let [blockStart, tested] = [0, 0];
  for (const [i, series] of all.entries()) {
    if (!claims[i]) continue;
    const named = statisticsNamed(series.label);
    const before = (): Series[] => all.slice(0, i).filter((_, j) => !proven[j]);
    proven[i] =
      ofPlain(series, named) ||
      (i - blockStart > 1 && isStatisticOf(all.slice(blockStart, i))(series, named)) ||
      (++tested <= MOST_CLAIMS_TESTED && isStatisticOf(before())(series, named));
    blockStart = i + 1;
  }
  return proven;
}

/** Which rows, or columns, are nodes. */
export function assignRoles(all: readonly Series[], kind: TableKind): Role[] {
  if (kind.values === 'any') return summariesAmong(all, kind);
  const quantities = quantitiesAmong(all);
  const rest = all.filter((_, i) => !quantities[i]);
  const roles = summariesAmong(rest, kind);
  const nonLink = findNonLink(rest.filter((_, i) => roles[i] === 'data'));
  let next = 0;
  return all.map((series, i) => {
    const role = quantities[i] ?? roles[next++];
    return series === nonLink ? 'unclear' : role;
  });
}

/**
 * Which rows, or columns, are totals, means and the like. A label alone does not decide, since a
 * user may be called Max: its numbers must bear it out, or it must follow labels such as AP1, AP2.
 */
function summariesAmong(all: readonly Series[], kind: TableKind): Role[] {
  const claims = all.map(({ label }) => readClaim(label));
  const plain = all.filter((_, i) => !claims[i]);
  if (plain.length === 0) return all.map(() => 'data');
  const [first, last] = [claims.indexOf(undefined), claims.lastIndexOf(undefined)];
  const labels = plain.map(({ label }) => label);
  const areNumbered = areNumberedAlike(labels) || labels.every((label) => label === '');
  const proven = checkClaims(all, claims);
  // One node may lie at the corner of the others by chance; hardly two.
  const mayBeChance =
    all[0].cells.length === 1 || (kind.values === 'any' && proven.filter(Boolean).length === 1);

  return all.map((series, i): Role => {
    const isAtEdge = i < first || i > last;
    const isOutOfPlace = isAtEdge && areNumbered;
    switch (claims[i]) {
      case 'summary':
        // With no number of its own, it may head the next.
        if (!isAtEdge && !series.cells.some(isNumber)) return 'unclear';
        if (proven[i] || isOutOfPlace || !series.cells.every(isNumber)) return 'summary';
        return isAtEdge || areNumbered ? 'unclear' : 'data';
      case 'name':
        if (!proven[i]) return areNumbered ? 'unclear' : 'data';
        return areNumbered || (isAtEdge && !mayBeChance) ? 'summary' : 'unclear';
      case 'hint':
        if (proven[i]) return mayBeChance && !areNumbered ? 'unclear' : 'summary';
        return isOutOfPlace && statisticsNamed(series.label) === ANY_STATISTIC ? 'unclear' : 'data';
      default:
        return i === all.length - 1 && isUnnamedSummary(series, plain.slice(0, -1), kind)
          ? 'unclear'
          : 'data';
    }
  });
}

/** The last series is computed from the others, under no label or one in another tongue. */
function isUnnamedSummary(series: Series, others: readonly Series[], kind: TableKind): boolean {
  if (others.length < 2 || series.cells.length < 2 || !series.cells.every(isNumber)) return false;
  const labels = others.map(({ label }) => label);
  const isOfOthers = isStatisticOf(others);
  if (series.label === '' && !labels.includes('')) return isOfOthers(series, ['sum', 'mean']);
  if (kind.values === 'any') return false;
  const standsOut = areNumberedAlike(labels) && !areNumberedAlike([labels[0], series.label]);
  return standsOut
    ? isOfOthers(series, ['sum', 'mean', 'meanOfPowers', 'least', 'most'])
    : others.length > 2 && isOfOthers(series, ['sum']);
}

export function withoutSummaryRows(
  rows: readonly Row[],
  shape: Shape,
  source: string,
): { rows: Row[]; passedOver: string[] } {
  const all = rows.map((row) => readSeries(row, shape));
  const roles = assignRoles(all, shape.kind);
  const unclear = roles.indexOf('unclear');
  if (unclear >= 0) {
    const { label } = all[unclear];
    throw new InputError(
      `${source}:${rows[unclear].line}: this row${label && `, ${show(label)},`} may be a node, or computed from the other rows, or another quantity; give it a label like theirs, or remove it`,
    );
  }
  return {
    rows: rows.filter((_, i) => roles[i] === 'data'),
    passedOver: rows.flatMap(({ line }, i) =>
      roles[i] === 'data' ? [] : [`${show(all[i].label)} on line ${line}`],
    ),
  };
}

/** Its label is all that stands before its values. Between spaces, that may be several cells. */
function readSeries({ cells }: Row, { places, typical, labelAt }: Shape): Series {
  const endsInNumber =
    isNumber(cells[cells.length - 1]) && isNumber(typical.cells[typical.cells.length - 1]);
  const shift = endsInNumber ? Math.max(0, cells.length - typical.cells.length) : 0;
  const values = places.map((place) => cells[place + shift] ?? EMPTY);
  const before = cells.slice(0, Math.max(places[0] + shift, labelAt + 1));
  const isValue = (cell: Cell): boolean => cell === values[0] && isNumber(cell);
  const label = before.filter((cell) => isFilled(cell) && !isValue(cell)).map(({ text }) => text);
  // A label may stand in a column of numbers, such as an index.
  const hasLabelAmongValues = places[0] === labelAt && places.length > 2;
  const [first = '', second = ''] = label;
  const name = isApWord(first.toLowerCase()) ? `${first} ${second}` : first;
  return { label: label.join(' '), name, cells: hasLabelAmongValues ? values.slice(1) : values };
}
