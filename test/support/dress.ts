/** Writes tables whose numbers are known, in the many ways that people and programs do. */

export interface Dressed {
  readonly kind: 'gains' | 'positions';
  readonly bytes: Buffer;
  readonly text: string;
  /** Gains in dB, or positions in metres. */
  readonly values: number[][];
}

export interface Dice {
  readonly below: (limit: number) => number;
  readonly chance: (probability: number) => boolean;
  readonly pick: <T>(options: readonly T[]) => T;
}

type Field = string | number;

/** A table before it is written: titles for its columns, and rows of text and numbers. */
interface Sheet {
  titles: string[] | undefined;
  rows: Field[][];
}

/** Xorshift, so that a seed names a file on every machine. */
export function diceOf(seed: number): Dice {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  const below = (limit: number): number => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((Math.imul(state, 0x85ebca6b) >>> 0) / 0x1_0000_0000) * limit);
  };
  return {
    below,
    chance: (p) => below(1000) < 1000 * p,
    pick: (options) => options[below(options.length)],
  };
}

const NAMES = [
  'Anna',
  'Max',
  'Roof',
  'Min',
  'Zoë',
  'Main hall',
  'Lee',
  'Mast, north',
  'Gate',
  'Sum Lane',
];
const TITLES = [
  'Site survey',
  'Site 4, 2026',
  'Exported 2026-03-05',
  'A 1 km square',
  'Run 7',
  'fc,3.5',
  '12 nodes on the campus',
  'The "new" site',
];
const REMARKS = [
  '',
  'new',
  'on a roof',
  'see note 3',
  'north, by the lift',
  'two\nlines',
  '5" mast',
  'n/a',
  '-',
];
const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b);
const SUMMARIES: [string[], (values: number[]) => number][] = [
  [['Total', 'SUM', 'Grand total', 'Total:'], sum],
  [['Mean', 'Average', 'Mean (dB)', 'avg'], (values) => sum(values) / values.length],
  [['Max', 'maximum'], (values) => Math.max(...values)],
];

export function dressed(seed: number): Dressed {
  const dice = diceOf(seed);
  const kind = dice.pick(['gains', 'positions'] as const);
  const scale = dice.pick([1, 10, 100]);
  const draw = (from: number, to: number): number =>
    (from * scale + dice.below((to - from) * scale)) / scale;
  const [height, width] = [1 + dice.below(7), kind === 'gains' ? 1 + dice.below(4) : 2];
  const [from, to] =
    kind === 'gains'
      ? [-140, -60]
      : dice.pick([
          [0, 1000],
          [-500, 500],
          [0, 5000],
          [0, 12],
        ]);
  const values = Array.from({ length: height }, () =>
    Array.from({ length: width }, () => draw(from, to)),
  );
  const isLong = kind === 'gains' && dice.chance(0.15);
  const sheet = isLong
    ? longSheet(values, dice)
    : kind === 'gains'
      ? gainSheet(values, dice)
      : positionSheet(values, dice);
  if (!isLong) addLabels(sheet, dice);
  if (dice.chance(0.15)) {
    sheet.titles?.push('note');
    sheet.rows.forEach((row, i) => row.push(i === 0 ? 'old' : dice.pick(REMARKS)));
  }
  const text = written(sheet, dice);
  return { kind, text, bytes: encoded(text, dice), values };
}

function gainSheet(values: number[][], dice: Dice): Sheet {
  const title = dice.pick([
    (k: number) => `u${k + 1}`,
    (k: number) => `User ${k + 1} (dB)`,
    (k: number) => String(k),
    (k: number) => String(101 + k),
    (k: number) => NAMES[k],
  ]);
  const titles = dice.chance(0.7) ? values[0].map((_, k) => title(k)) : undefined;
  const rows = values.map((row): Field[] => [...row]);
  if (titles && titles.length > 1 && dice.chance(0.15)) {
    const [words, statistic] = dice.pick(SUMMARIES);
    titles.push(dice.pick(words));
    rows.forEach((row, m) => row.push(Number(statistic(values[m]).toFixed(2))));
  }
  return { titles, rows };
}

function longSheet(values: number[][], dice: Dice): Sheet {
  const [ap, user] = dice.pick([
    ['AP', 'UE'],
    ['', ''],
    ['ap_', 'user '],
  ]);
  const rows = values.flatMap((row, m) =>
    row.map((gain, k): Field[] => [`${ap}${m + 1}`, `${user}${k + 1}`, gain]),
  );
  const titles = dice.pick([
    ['ap', 'user', 'gain_dB'],
    ['AP id', 'UE id', 'beta (dB)'],
    ['m', 'k', 'gain'],
  ]);
  if (dice.chance(0.5)) rows.reverse();
  if (dice.chance(0.3)) for (const row of [titles, ...rows]) [row[0], row[1]] = [row[1], row[0]];
  return { titles: ap && dice.chance(0.2) ? undefined : titles, rows };
}

function positionSheet(values: number[][], dice: Dice): Sheet {
  if (dice.chance(0.3)) return { titles: undefined, rows: values.map((row) => [...row]) };
  const [titles, metres] = dice.pick<[string[], number]>([
    [['x', 'y'], 1],
    [['X (m)', 'Y (m)'], 1],
    [['Easting', 'Northing'], 1],
    [['x_km', 'y_km'], 1000],
    [['xKm', 'yKm'], 1000],
    [['x [cm]', 'y [cm]'], 0.01],
  ]);
  const rows = values.map((row) =>
    row.map((value): Field => Number((value / metres).toPrecision(12))),
  );
  if (dice.chance(0.3)) for (const row of [titles, ...rows]) row.reverse();
  if (dice.chance(0.3)) {
    titles.push(dice.pick(['z', 'height_ft', 'azimuth_deg']));
    for (const row of rows) row.push(dice.pick([10, 25, 120]));
  }
  return { titles, rows };
}

/** An index or names before each row, and perhaps a row computed from the others. */
function addLabels({ titles, rows }: Sheet, dice: Dice): void {
  if (dice.chance(0.35)) return;
  const label = dice.pick([
    (i: number) => String(i),
    (i: number) => String(i + 1),
    (i: number) => `AP${i + 1}`,
    (i: number) => `AP ${i + 1}`,
    (i: number) => `#${i + 1}`,
    (i: number) => NAMES[i],
  ]);
  const numbers = rows.map((row) => row.map(Number));
  rows.forEach((row, i) => row.unshift(label(i)));
  titles?.unshift(dice.pick(['', 'name', 'ap', 'id']));
  if (rows.length < 2 || !dice.chance(0.3)) return;
  const [words, statistic] = dice.pick(SUMMARIES);
  const computed = numbers[0].map((_, k) =>
    Number(statistic(numbers.map((row) => row[k])).toFixed(5)),
  );
  rows.push([dice.pick(words), ...computed]);
}

function written({ titles, rows }: Sheet, dice: Dice): string {
  const delimiter = dice.pick([',', ',', ', ', ';', '\t', ' ', '   ', '|']);
  const mark = dice.chance(delimiter === ';' ? 0.7 : 0.1) ? ',' : '.';
  const quotes = dice.pick(['needed', 'needed', 'text', 'all']);
  const minus = dice.chance(0.05) ? '−' : '-';
  const spell = dice.pick([String, String, String, (value: number) => value.toExponential(15)]);
  const edge = dice.chance(0.1) && delimiter.trim() !== '' ? delimiter : '';
  const line = (fields: readonly Field[]): string => {
    const cells = fields.map((field) => {
      const isText = typeof field === 'string';
      const text = isText ? field : spell(field).replace('.', mark).replace(/^-/, minus);
      const isNeeded =
        text.includes(delimiter[0]) || /["\n]/.test(text) || (text === '' && delimiter[0] === ' ');
      return isNeeded || quotes === 'all' || (quotes === 'text' && isText)
        ? `"${text.replaceAll('"', '""')}"`
        : text;
    });
    return edge + cells.join(delimiter) + edge;
  };
  const isPlainHeader =
    titles?.every((title) => /^(?:[xy]|u\d)$/.test(title)) && quotes === 'needed' && !edge;
  const lines = [
    ...(dice.chance(0.2) ? [dice.pick(TITLES), ...(dice.chance(0.5) ? [''] : [])] : []),
    ...(dice.chance(0.15) ? [dice.pick(['# made by hand', '% 3 x 2', '// 10,20'])] : []),
    ...(titles ? [(isPlainHeader && dice.chance(0.3) ? '# ' : '') + line(titles)] : []),
    ...rows.flatMap((row) => (dice.chance(0.03) ? ['', line(row)] : [line(row)])),
    ...(dice.chance(0.05) ? ['', 'Source: our own survey'] : []),
  ];
  return lines.join('\n') + dice.pick(['', '\n', '\n\n']);
}

function encoded(text: string, dice: Dice): Buffer {
  const ended = text.replaceAll('\n', dice.pick(['\n', '\n', '\r\n', '\r']));
  return dice.pick([
    () => Buffer.from(ended),
    () => Buffer.from(`\uFEFF${ended}`),
    () => Buffer.from(`\uFEFF${ended}`, 'utf16le'),
    () => Buffer.from(`\uFEFF${ended}`, 'utf16le').swap16(),
    () => Buffer.from(ended.replaceAll('−', '-'), 'latin1'),
  ])();
}
