import { unitOf, type Value } from './declaration.js';
import { type ParameterName, PARAMETERS } from './parameters.js';
import { type Conversion, conversion, converts } from './units.js';

/** The unit in which a parameter was given, where that is not the unit in which it is stored. */
export type ShownIn = Readonly<Partial<Record<ParameterName, string>>>;

interface HasUnits {
  readonly shownIn?: ShownIn;
}

const MOST_DIGITS = 15;
/** Enough values to tell which of two units suits a list. */
const VALUES_TO_JUDGE_BY = 100;

/** The unit for an axis, a legend or a table. */
export function shownUnit({ shownIn }: HasUnits, name: ParameterName): string | undefined {
  return shownIn?.[name] ?? unitOf(PARAMETERS[name]);
}

/** A stored value in `shownUnit`, as it was typed: 23 for the watts that 23 dBm became. */
export function shownValue<T extends Value | null | undefined>(
  { shownIn }: HasUnits,
  name: ParameterName,
  value: T,
): T | number {
  const typed = shownIn?.[name];
  const known = typed && conversion(PARAMETERS[name].number?.unit, typed);
  return known && typeof value === 'number' ? shortestAmount(value, known) : value;
}

/** The amount with the fewest digits that is stored as this very value. */
function shortestAmount(value: number, { toBase, fromBase }: Conversion): number {
  if (toBase(0) === value) return 0;
  const amount = fromBase(value);
  for (let digits = 1; digits < MOST_DIGITS; digits++) {
    const rounded = Number(amount.toPrecision(digits));
    if (toBase(rounded) === value) return rounded;
  }
  return Number(amount.toPrecision(MOST_DIGITS));
}

/**
 * Of the units in which a list was given, the one in which it is shortest, so dBm for 100 mW and
 * 23 dBm. Nothing stands for the stored unit. No power of 0 W can be shown in dBm.
 */
export function unitToShow(
  name: ParameterName,
  values: readonly Value[],
  given: readonly string[],
): string | undefined {
  const base = PARAMETERS[name].number?.unit;
  const lengthIn = (unit: string): number =>
    values
      .slice(0, VALUES_TO_JUDGE_BY)
      .map((value) => shownValue({ shownIn: { [name]: unit } }, name, value))
      .join().length;
  const best = given
    .filter((unit) => !(conversion(base, unit)?.logarithmic && values.includes(0)))
    .sort((a, b) => lengthIn(a) - lengthIn(b))
    .at(0);
  return best && converts(base, best) ? best : undefined;
}
