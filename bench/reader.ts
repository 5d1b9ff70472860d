import { parseSweepText, resolveSpec } from '@libs/sweep';
import { gainsOf, positionsOf } from '../test/support/tables.js';
import { interleave, ratio, report, spread } from './measure.js';

const ROUNDS = 5;

const lines = (size: number, line: (i: number) => string): string =>
  Array.from({ length: size }, (_, i) => line(i)).join('\n');
const gain = (i: number): string => (-60 - ((i * 7919) % 8000) / 100).toFixed(2);
const gainRow = (m: number): string[] => Array.from({ length: 20 }, (_, k) => gain(20 * m + k));
const readSweep = (text: string): unknown => resolveSpec({ entries: parseSweepText(text) });

/** The larger number of rows, how to write that many, and how to read them. */
const CASES: Record<string, [number, (rows: number) => string, (text: string) => unknown]> = {
  'gains of 20 users': [10_000, (rows) => lines(rows, (m) => gainRow(m).join()), gainsOf],
  'the same, labelled and quoted': [
    10_000,
    (rows) => lines(rows, (m) => `"AP ${m}";${gainRow(m).join(';').replaceAll('.', ',')}`),
    gainsOf,
  ],
  'long table': [
    200_000,
    (rows) => `ap,user,gain\n${lines(rows, (i) => `${Math.floor(i / 20)},${i % 20},${gain(i)}`)}`,
    gainsOf,
  ],
  positions: [
    10_000,
    (rows) => `name,x,y\n${lines(rows, (i) => `AP${i},${i % 997},${i % 991}`)}`,
    positionsOf,
  ],
  'sweep in JSON': [
    25_000,
    (rows) => JSON.stringify({ staticW: Array.from({ length: rows }, (_, i) => i) }),
    readSweep,
  ],
  'sweep in YAML': [25_000, (rows) => `staticW:\n${lines(rows, (i) => `  - ${i}`)}`, readSweep],
};

function cpuMsOf(action: () => unknown): number {
  const started = process.cpuUsage();
  action();
  const { user, system } = process.cpuUsage(started);
  return (user + system) / 1000;
}

/** Ten times the rows should take about ten times the time. */
export async function benchReader(): Promise<void> {
  const rows = [];
  for (const [name, [size, write, read]] of Object.entries(CASES)) {
    const [few, many] = [write(size / 10), write(size)];
    read(many);
    const times = await interleave(
      {
        // Ten reads in a row meet the garbage collector as one long read does.
        few: () => cpuMsOf(() => Array.from({ length: 10 }, () => void read(few))) / 10,
        many: () => cpuMsOf(() => read(many)),
      },
      ROUNDS,
    );
    rows.push([name, size, spread(times.many), ratio(times.many, times.few)]);
  }
  report('Reading files', ['file', 'rows', 'CPU ms', 'times that of a tenth'], rows);
}
