/** The text of so many rows stays under 128 kB, from where V8 collects a string more slowly. */
const ROWS_PER_PAGE = 100;

export function* paginate<Row>(rows: readonly Row[]): Generator<Row[]> {
  for (let start = 0; start < rows.length; start += ROWS_PER_PAGE)
    yield rows.slice(start, start + ROWS_PER_PAGE);
}
