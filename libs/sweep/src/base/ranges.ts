/** The drops from `from` up to, but not including, `to`. */
export interface DropRange {
  readonly from: number;
  readonly to: number;
}

export function overlaps(a: DropRange, b: DropRange): boolean {
  return a.from < b.to && b.from < a.to;
}

/** Sorted, with ranges that touch joined. */
export function union(ranges: readonly DropRange[]): readonly DropRange[] {
  if (ranges.length < 2) return ranges;
  const joined: { from: number; to: number }[] = [];
  for (const { from, to } of ranges.toSorted((a, b) => a.from - b.from)) {
    const last = joined.at(-1);
    if (last && from <= last.to) last.to = Math.max(last.to, to);
    else joined.push({ from, to });
  }
  return joined;
}

/** The parts of `whole` that none of `taken` covers. */
export function gaps(whole: DropRange, taken: readonly DropRange[]): DropRange[] {
  const found: DropRange[] = [];
  let from = whole.from;
  for (const range of [
    ...union(taken.filter((each) => overlaps(each, whole))),
    { from: whole.to, to: whole.to },
  ]) {
    if (range.from > from) found.push({ from, to: range.from });
    from = range.to;
  }
  return found;
}

export function covers(ranges: readonly DropRange[], parts: readonly DropRange[]): boolean {
  const joined = union(ranges);
  return parts.every(({ from, to }) => joined.some((each) => each.from <= from && to <= each.to));
}
