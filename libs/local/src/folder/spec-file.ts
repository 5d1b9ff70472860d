import { Document, isSeq, visit } from 'yaml';
import { valuesAsGiven } from '@libs/figures';
import { derivedValues, isParameter, statedSpec, type Sweep } from '@libs/sweep';

const MOST_VALUES_SHOWN = 12;

/** Only in a list is such a name of a file sure to be read as one item. */
const hasComma = (value: unknown): boolean => typeof value === 'string' && value.includes(',');

/** The sweep as a file that gives it again, with every value that it uses. */
export function specYaml({ spec, plan }: Pick<Sweep, 'spec' | 'plan'>): string {
  const stated = statedSpec(spec, plan);
  const entries = Object.entries(stated).map(([key, value]: [string, unknown]) => {
    if (key === 'measures' && hasComma(value)) return [key, [value]];
    if (!isParameter(key)) return [key, value];
    const values = valuesAsGiven(stated, key);
    return [key, values.length === 1 && !hasComma(values[0]) ? values[0] : values];
  });
  const document = new Document(Object.fromEntries(entries), { aliasDuplicateObjects: false });
  visit(document, { Seq: (_, list) => void (list.flow = !list.items.some(isSeq)) });
  // As keys, these would be swept on their own.
  const following = derivedValues(stated, plan).filter(([, values]) => values.length > 0);
  const lines = following.map(([name, values]) => {
    const shown = values.length > MOST_VALUES_SHOWN ? [values[0], '…', values.at(-1)] : values;
    return ` ${name} follows from the other parameters of each point: ${shown.join(', ')}`;
  });
  document.comment = lines.join('\n');
  return document.toString({ flowCollectionPadding: false });
}
