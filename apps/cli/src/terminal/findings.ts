import {
  type Findings,
  intervalText,
  type Source,
  sourceText,
  valueText,
  verdictOf,
} from '@libs/studies';
import { formatTable } from './output.js';

/** The verdicts of a study. What is from a secondary source has a mark, and a footnote. */
export function findingsText({ values, claims }: Findings): string {
  const mark = (source?: Source): string => (source?.isSecondary ? '*' : '');
  const valueRows = values.map(({ what, published, source, ours, expected, holds }) => [
    what,
    `${published}${mark(source)}`,
    valueText(ours),
    intervalText(ours),
    intervalText(expected),
    verdictOf(holds),
  ]);
  const claimRows = claims.map(({ claim, source, holds }) => [
    claim + mark(source),
    verdictOf(holds),
  ]);
  const footnotes = [...values, ...claims].flatMap(({ source }) =>
    source?.isSecondary ? [`* ${sourceText(source)}`] : [],
  );
  const header = ['Value', 'Published', 'Ours', '95% interval', 'Expected range', 'Here it'];
  return [
    values.length > 0 && formatTable(header, valueRows),
    claims.length > 0 && formatTable(['The paper says', 'Here it'], claimRows),
    [...new Set(footnotes)].join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}
