import { InputError } from '@libs/common';
import {
  type ParameterName,
  PARAMETERS,
  readParameterValues,
  shownValue,
  type Spec,
  unitOf,
  type Value,
} from '@libs/sweep';

/** A list of more values is written as a range, if it is one. */
const LONGEST_LIST = 6;

function readsAs(name: ParameterName, text: string, values: readonly Value[]): boolean {
  try {
    const read = readParameterValues(name, text);
    return read.length === values.length && read.every((value, i) => value === values[i]);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** A parameter's values in the unit in which they were given, where that gives each back exactly. */
export function valuesAsGiven(spec: Spec, name: ParameterName): Value[] {
  const [values = [], unit] = [spec[name], spec.shownIn?.[name]];
  return values.map((value) => {
    if (!unit || typeof value !== 'number') return value;
    const text = `${shownValue(spec, name, value)} ${unit}`;
    return readsAs(name, text, [value])
      ? text
      : `${value} ${unitOf(PARAMETERS[name]) ?? ''}`.trim();
  });
}

/** The same as one would type them: a list, or a range where that is shorter. */
export function textAsGiven(spec: Spec, name: ParameterName): string {
  const values = spec[name] ?? [];
  if (values.length > LONGEST_LIST) {
    const [first, second, last] = [0, 1, values.length - 1].map((i) =>
      Number(shownValue(spec, name, values[i])),
    );
    const unit = spec.shownIn?.[name] ? ` ${spec.shownIn[name]}` : '';
    const ranges = [
      `${first}:${Number((second - first).toPrecision(10))}:${last}${unit}`,
      ...['linspace', 'geomspace'].map(
        (spacing) => `${spacing}(${first}${unit}, ${last}${unit}, ${values.length})`,
      ),
    ];
    const range = ranges.find((text) => readsAs(name, text, values));
    if (range) return range;
  }
  return valuesAsGiven(spec, name).join(', ');
}
