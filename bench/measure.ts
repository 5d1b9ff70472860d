import { formatTable } from '../apps/cli/src/terminal/output.js';

/** Gives one measurement. */
export type Trial = () => number | Promise<number>;

export async function secondsOf(action: () => unknown): Promise<number> {
  const started = performance.now();
  await action();
  return (performance.now() - started) / 1000;
}

/** Runs the trials in turn, so that a slow spell of the machine meets them all. */
export async function interleave(
  trials: Record<string, Trial | undefined>,
  rounds: number,
): Promise<Record<string, number[]>> {
  const samples: Record<string, number[]> = {};
  for (let round = 0; round < rounds; round++) {
    for (const [name, trial] of Object.entries(trials)) {
      if (trial) (samples[name] ??= []).push(await trial());
    }
  }
  return samples;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const short = (value: number): string => String(Number(value.toPrecision(3)));
export const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

/** The median, with the least and the most. */
export function spread(values: readonly number[]): string {
  return `${short(median(values))} (${short(Math.min(...values))}–${short(Math.max(...values))})`;
}

/** Of the ratios within each round. */
export function ratio(above: readonly number[] | undefined, below: readonly number[]): string {
  return above ? spread(above.map((value, round) => value / below[round])) : '–';
}

export function report(
  title: string,
  header: readonly string[],
  rows: readonly (readonly (string | number)[])[],
): void {
  console.log(
    `\n${title}\n${formatTable(
      header,
      rows.map((row) => row.map(String)),
    )}`,
  );
}
