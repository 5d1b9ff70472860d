import { gapAdvice } from '@libs/cellfree';
import type { MeasureName, ResultPoint } from '@libs/sweep';
import type { DrawnSweep } from '../chart/figure.js';
import { readColumn, completer, isNumeric, valueTexts } from '../chart/select/columns.js';
import { type Space, buildSpace } from '../chart/select/dimensions.js';
import { listOwn, measureLabel, readEstimate } from '../chart/measures.js';

/** Results as people read them: in the units that were given, and a column at a time. */
export interface Table {
  /** For each sweep, how many rows it has. */
  readonly sizes: readonly number[];
  readonly parameters: readonly ParameterColumn[];
  readonly measures: readonly MeasureColumn[];
  /** How to close an optimality gap that is large. */
  readonly advice: string | null;
}

export interface ParameterColumn {
  readonly name: string;
  readonly label: string;
  readonly unit: string | null;
  readonly isNumber: boolean;
  readonly values: readonly string[];
  /** For each row, an index into the values, or −1 where the parameter has no effect. */
  readonly codes: readonly number[];
}

export interface MeasureColumn {
  readonly name: string;
  readonly title: string;
  readonly decimals: number;
  readonly suffix: string;
  readonly values: readonly (number | null)[];
}

interface Shown {
  readonly title: string;
  readonly decimals: number;
  readonly suffix?: string;
  readonly of: (point: ResultPoint) => number | null | undefined;
  /** It is left out where no row has a value. */
  readonly isOptional?: boolean;
}

const ofValue = (value: number | null, change: (value: number) => number): number | null =>
  typeof value === 'number' ? change(value) : null;

const SHOWN: Readonly<Record<string, Shown>> = {
  eeMbitPerJ: { title: 'EE (Mbit/J)', decimals: 3, of: (point) => point.eeMbitPerJ },
  eeHalfWidth: {
    title: '±95%',
    decimals: 3,
    of: (point) => ofValue(point.eeCi95High, (high) => high - Number(point.eeMbitPerJ)),
  },
  drops: { title: 'Drops', decimals: 0, of: (point) => point.drops },
  infeasible: { title: 'Infeasible', decimals: 0, of: (point) => point.infeasible },
  failed: { title: 'Failed', decimals: 0, of: (point) => point.failed || null, isOptional: true },
  // Rounded down, so that 100% means every drop.
  qosMet: {
    title: 'QoS met',
    decimals: 0,
    suffix: '%',
    of: ({ qosMet }) => ofValue(qosMet, (share) => Math.floor(100 * share + 1e-9)),
  },
  sumRate: { title: 'Sum rate (bit/s/Hz)', decimals: 2, of: (point) => point.sumRate },
  minRate: { title: 'Lowest rate (bit/s/Hz)', decimals: 2, of: (point) => point.minRate },
  rate95Likely: {
    title: '95%-likely rate (bit/s/Hz)',
    decimals: 2,
    of: (point) => point.rate95Likely,
    isOptional: true,
  },
  totalPowerW: { title: 'Power (W)', decimals: 2, of: (point) => point.totalPowerW },
  meanAwakeAps: {
    title: 'Awake APs',
    decimals: 1,
    of: (point) => point.meanAwakeAps,
    isOptional: true,
  },
  // Rounded up, since it is a bound.
  optimalityGap: {
    title: 'Optimality gap',
    decimals: 2,
    suffix: '%',
    of: (point) => ofValue(point.optimalityGap, (gap) => Math.ceil(1e4 * gap - 1e-6) / 100),
    isOptional: true,
  },
};

/** Where nothing is swept, these say which point it is. */
const USUAL = ['aps', 'users', 'apPowerW', 'qos', 'csi', 'scheme'];

function adviceFor({ sweeps }: Space): string | null {
  for (const { spec, points } of sweeps) {
    const complete = completer(spec);
    // One point of each kind, with its largest gap, stands for all of them.
    const worst = new Map<string, ResultPoint>();
    for (const point of points.filter(({ optimalityGap }) => typeof optimalityGap === 'number')) {
      const kind = [point.scheme, point.solver, point.coefficients].join();
      if (Number(point.optimalityGap) > (worst.get(kind)?.optimalityGap ?? -1))
        worst.set(kind, point);
    }
    for (const point of worst.values()) {
      const advice = gapAdvice(complete(point), point.optimalityGap);
      if (advice) return advice;
    }
  }
  return null;
}

const OWN_DIGITS = 4;
const MOST_DECIMALS = 20;

/** A measure of the user's own, and half its interval. Its scale is known only from its values. */
function showOwn({ sweeps, rows }: Space, name: MeasureName): MeasureColumn[] {
  const estimates = rows.map((row) => readEstimate(sweeps, row, name));
  const largest = estimates.reduce((most, { value }) => Math.max(most, Math.abs(value ?? 0)), 0);
  const wanted = OWN_DIGITS - 1 - Math.floor(Math.log10(largest || 1));
  const form = { decimals: Math.min(MOST_DECIMALS, Math.max(0, wanted)), suffix: '' };
  const halfWidths = estimates.map(({ value, high }) =>
    high === undefined ? null : high - Number(value),
  );
  return [
    { name, title: measureLabel(name), ...form, values: estimates.map(({ value }) => value) },
    { name: `${name}.halfWidth`, title: '±95%', ...form, values: halfWidths },
  ];
}

export function buildTable(sweeps: readonly DrawnSweep[]): Table {
  const space = buildSpace(sweeps);
  const swept = space.dimensions.flatMap(({ columns }) => columns);
  const columns =
    swept.length > 0 ? swept : USUAL.map((name) => readColumn(space.sweeps, space.rows, name));
  const ours = Object.entries(SHOWN).flatMap(([name, shown]) => {
    const { title, decimals, suffix = '' } = shown;
    const scale = 10 ** decimals;
    const values = space.rows.map(({ point }) =>
      ofValue(shown.of(point) ?? null, (value) => Math.round(value * scale) / scale + 0),
    );
    const isEmpty = values.every((value) => value === null);
    return shown.isOptional && isEmpty ? [] : { name, title, decimals, suffix, values };
  });
  return {
    sizes: space.sweeps.map(({ points }) => points.length),
    parameters: columns.map((column) => ({
      name: column.name,
      label: column.label,
      unit: column.unit ?? null,
      isNumber: isNumeric(column),
      values: valueTexts(column.values),
      codes: Array.from(column.codes),
    })),
    measures: [...ours, ...listOwn(space.sweeps).flatMap((name) => showOwn(space, name))],
    advice: adviceFor(space),
  };
}
