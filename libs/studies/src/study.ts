import type { DrawnSweep } from '@libs/figures';
import type { Plan, PointLabel } from '@libs/sweep';
import type { Drops, MeanMeasure, Measure } from './sampling.js';

/** A published work as `reproduce` runs it. */
export interface Study {
  readonly title: string;
  /** The authors, and where it appeared. */
  readonly citation: string;
  /** Under `results`. By default, the name of the study. */
  readonly folder?: string;
  readonly drops: number;
  /** The setting, and what is known of the published results. */
  readonly introduction: string;
  readonly sweeps: readonly StudySweep[];
  readonly values?: readonly PublishedValue[];
  readonly comparisons?: readonly Comparison[];
  /** Every known way in which our model or method is not that of the work. */
  readonly differences: readonly string[];
  /** For what cannot be said as data. */
  readonly examine?: (runs: Runs) => Promise<Examination>;
}

export interface StudySweep {
  /** Also its folder. No other study may use it. */
  readonly name: string;
  /** A file in `examples`, which `keys` override. */
  readonly example?: string;
  /** As in a sweep file. Values, comparisons and `tabulate` need `keepDrops`. */
  readonly keys: Readonly<Record<string, unknown>>;
  /** Its drops, as a share of the study's. */
  readonly dropShare?: number;
  readonly publishedDrops?: number;
  /** It is drawn as the `figure` section of its keys says. */
  readonly figure?: { readonly title: string; readonly caption: string };
  /** The report gives these for every point. */
  readonly tabulate?: readonly Measure[];
}

/** A finished sweep of a study. */
export interface SweepRun extends DrawnSweep {
  readonly sweep: StudySweep;
  readonly folder: string;
  readonly plan: Plan;
  /** The kept drops of the point with this index. */
  readonly dropsOf: (point: number) => Promise<Drops>;
}

/** By the name of the sweep. */
export type Runs = Readonly<Record<string, SweepRun>>;

/** The one point of a sweep that has these values. */
export interface Selection extends PointLabel {
  readonly sweep: string;
}

export interface Source {
  /** A few words, to stand beside the value. */
  readonly text: string;
  /** It is not the work itself. */
  readonly isSecondary: boolean;
}

/** A number to set ours beside. It is taken to be of the sweep's `publishedDrops`. */
export interface PublishedValue {
  readonly what: string;
  readonly published: number;
  readonly source: Source;
  readonly at: Selection;
  readonly measure: Measure;
  /** From the unit of the measure to that of the published value. */
  readonly factor?: number;
}

/** A claim that one point's mean is above `ratio` times another's, for each of some pairs. */
export interface Comparison {
  readonly claim: string;
  readonly source: Source;
  readonly measure: MeanMeasure;
  readonly ratio: number;
  readonly pairs: readonly (readonly [label: string, of: Selection, to: Selection])[];
}

export interface Claim {
  readonly claim: string;
  readonly source?: Source;
  readonly measured: string;
  /** The rule that gives the verdict. */
  readonly rule: string;
  /** Undefined where the drops are too few to tell. */
  readonly holds: boolean | undefined;
}

export interface Examination {
  readonly claims: readonly Claim[];
  /** Further sections of the report. */
  readonly html: string;
}
