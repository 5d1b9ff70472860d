import { fromDb, log10 } from '@libs/cellfree';

export interface Conversion {
  readonly toBase: (value: number) => number;
  readonly fromBase: (value: number) => number;
  readonly logarithmic?: boolean;
}

/** Removes the rounding of a conversion, so that 200 mW is the very number 0.2. */
function tidy(value: number): number {
  return Number(value.toPrecision(15));
}

const same: Conversion = { toBase: (value) => value, fromBase: (value) => value };
const times = (factor: number): Conversion => ({
  toBase: (value) => tidy(value * factor),
  fromBase: (value) => value / factor,
});
const decibels = (offset: number): Conversion => ({
  toBase: (value) => Number(fromDb(value + offset).toPrecision(14)),
  fromBase: (value) => 10 * log10(value) - offset,
  logarithmic: true,
});

/** For each unit of a parameter, what may be typed after a number. Case matters only in `RIVALS`. */
const UNITS = {
  W: {
    W: same,
    mW: times(1e-3),
    uW: times(1e-6),
    µW: times(1e-6),
    kW: times(1e3),
    dBm: decibels(-30),
    dBW: decibels(0),
  },
  Hz: { Hz: same, kHz: times(1e3), MHz: times(1e6), GHz: times(1e9) },
  km: { km: same, m: times(1e-3) },
  m: { m: same, km: times(1e3) },
  dB: { dB: same },
  deg: { deg: same, '°': same, degrees: same, rad: times(180 / Math.PI) },
  'bit/s/Hz': { 'bit/s/Hz': same, 'bits/s/Hz': same, 'b/s/Hz': same, 'bps/Hz': same },
  'W/Gbps': { 'W/Gbps': same, 'W/(Gbit/s)': same, 'mW/Gbps': times(1e-3) },
  share: { '%': times(0.01) },
} satisfies Record<string, Record<string, Conversion>>;

export type Unit = keyof typeof UNITS;

/** Spellings that are another unit, unless their case is a slip: milli and mega differ only by it. */
export const RIVALS: ReadonlyMap<string, { name: string; factor: number }> = new Map(
  Object.entries({
    MW: { name: 'megawatts', factor: 1e6 },
    Mw: { name: 'megawatts', factor: 1e6 },
    'MW/Gbps': { name: 'megawatts per Gbps', factor: 1e6 },
    mHz: { name: 'millihertz', factor: 1e-3 },
  }),
);

const fold = (text: string): string => text.normalize('NFKC').toLowerCase();
const SPELLINGS = new Map(
  Object.entries(UNITS).flatMap(([unit, known]) =>
    Object.keys(known).map((spelling) => [`${unit} ${fold(spelling)}`, spelling]),
  ),
);

export function spellingsOf(unit: Unit | undefined): string[] {
  return unit ? Object.keys(UNITS[unit]) : [];
}

/** The proper spelling of what was typed, such as dBm for DBM. */
export function spellingOf(unit: Unit | undefined, typed: string): string | undefined {
  return SPELLINGS.get(`${unit} ${fold(typed)}`);
}

export function conversion(unit: Unit | undefined, typed: string): Conversion | undefined {
  const known: Record<string, Conversion> = unit ? UNITS[unit] : {};
  return known[spellingOf(unit, typed) ?? ''];
}

/** Whether numbers in this spelling differ from those in the unit itself. */
export function converts(unit: Unit | undefined, typed: string): boolean {
  return (conversion(unit, typed) ?? same) !== same;
}
