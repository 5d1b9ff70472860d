import type { FileName, KernelName, Point, Site } from '@libs/cellfree';
import type { Value } from '../keys/declaration.js';
import type { FigureSettings } from '../keys/figure.js';
import { type Key, SECTION_NAMES } from '../keys/keys.js';
import type { SummedName } from '../keys/means.js';
import { isOption, optionName, optionKey, type SweptName } from '../keys/options.js';
import { PARAMETER_NAMES, type ParameterName } from '../keys/parameters.js';
import { SETTINGS } from '../keys/settings.js';
import type { ShownIn } from '../keys/shown.js';

/** When a point is finished. */
export interface Goal {
  readonly drops: number;
  readonly precision?: number;
  readonly precisionOf: SummedName;
  /** A point stops if this many drops fail before any does not. */
  readonly trialDrops?: number;
  /** In a shard, the drops before this one are not wanted. */
  readonly firstDrop?: number;
}

/**
 * A checked sweep with its defaults filled in, and itself a valid sweep file. A parameter is absent
 * where its default depends on the point.
 */
export interface Spec
  extends
    Omit<Goal, 'firstDrop' | 'trialDrops'>,
    Site,
    Readonly<Partial<Record<ParameterName, readonly Value[]>>> {
  readonly name: string;
  readonly seed: number;
  readonly qosPerUser?: readonly number[];
  readonly together?: readonly (readonly SweptName[])[];
  readonly keepDrops: boolean;
  readonly rateCdf: boolean;
  readonly kernel: KernelName | 'auto';
  readonly dropsPerJob: number | 'auto';
  readonly schemeTimeoutSeconds: number;
  readonly options?: Readonly<Record<string, readonly Value[]>>;
  readonly measures?: FileName;
  readonly modelCsi?: Point['csi'];
  /** The version of each of the user's files, whatever its stage. */
  readonly schemeDigests?: Readonly<Record<string, string>>;
  readonly figure?: FigureSettings;
  readonly shownIn?: ShownIn;
}

/** A sweep while it is being read. */
export type Draft = { -readonly [K in keyof Spec]?: Spec[K] };

/** Parameters that advance together, and how many values they have. A sweep is the product of these. */
export interface Axis {
  readonly names: readonly SweptName[];
  readonly size: number;
}

type Grid = Pick<Spec, ParameterName | 'options' | 'together'>;

/** The parameters, then this sweep's options. */
export function sweptNames({ options = {} }: Grid): SweptName[] {
  return [...PARAMETER_NAMES, ...Object.keys(options).map(optionName)];
}

export function listOf(spec: Grid, name: SweptName): readonly Value[] | undefined {
  if (!isOption(name)) return spec[name];
  const { options = {} } = spec;
  return Object.hasOwn(options, optionKey(name)) ? options[optionKey(name)] : undefined;
}

/** The change to a sweep that gives a parameter or an option these values. */
export function withList(spec: Grid, name: SweptName, values: readonly Value[]): Partial<Grid> {
  return isOption(name)
    ? { options: { ...spec.options, [optionKey(name)]: values } }
    : { [name]: values };
}

export function axesOf(spec: Grid): Axis[] {
  const axes: Axis[] = [];
  for (const name of sweptNames(spec)) {
    const values = listOf(spec, name);
    if (!values || axes.some(({ names }) => names.includes(name))) continue;
    axes.push({
      names: spec.together?.find((group) => group.includes(name)) ?? [name],
      size: values.length,
    });
  }
  return axes;
}

/** The order of keys in a spec, so that equal sweeps are equal as text. */
export const KEY_ORDER = [
  ...new Set(['name', ...PARAMETER_NAMES, ...Object.keys(SETTINGS)]),
] as Key[];

export function revisedSpec(spec: Spec, changes: Partial<Spec>): Spec {
  const revised = { ...spec, ...changes };
  return Object.fromEntries(
    [...KEY_ORDER, ...SECTION_NAMES].flatMap((key) =>
      revised[key] === undefined ? [] : [[key, revised[key]]],
    ),
  ) as unknown as Spec;
}
