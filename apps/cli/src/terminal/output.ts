/** Text from a file or a server must not be able to steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, '?');
}

/** Data, on standard output. */
export function print(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

/** For the user, on standard error. */
export function say(text: string): void {
  // On a terminal, the line may hold a progress bar.
  process.stderr.write(`${process.stderr.isTTY ? '\r\x1b[K' : ''}${printable(text)}\n`);
}

export function warn(message: string): void {
  say(`warning: ${message}`);
}

/** Columns of numbers are aligned to the right. */
export function formatTable(
  header: readonly string[],
  rows: readonly (readonly string[])[],
): string {
  const columns = header.map((title, i) => ({
    width: rows.reduce((widest, row) => Math.max(widest, row[i].length), title.length),
    isNumeric: rows.every((row) => /^(-?[\d.,]+(e[+-]\d+)?%?|–)$/.test(row[i])),
  }));
  const format = (row: readonly string[]): string =>
    columns
      .map(({ width, isNumeric }, i) => (isNumeric ? row[i].padStart(width) : row[i].padEnd(width)))
      .join('  ')
      .trimEnd();
  return [header, ...rows].map(format).join('\n');
}

export function formatDuration(seconds: number): string {
  const units = [
    [86_400, 'd'],
    [3600, 'h'],
    [60, 'min'],
  ] as const;
  const [size, unit] = units.find(([length]) => seconds >= 2 * length) ?? [1, 's'];
  const amount = seconds / size;
  return `${amount.toFixed(amount < 10 && !Number.isInteger(amount) ? 1 : 0)} ${unit}`;
}
