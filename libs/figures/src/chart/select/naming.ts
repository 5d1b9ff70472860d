import { plainWord } from '@libs/common';
import type { Row } from '../figure.js';
import { type Column, NO_EFFECT, valueTexts } from './columns.js';
import { type Dimension, SWEEP } from './dimensions.js';

/** For these, a word says enough without the parameter's label. */
const WORDS: Readonly<Partial<Record<string, (word: string) => string>>> = {
  csi: (word) => `${word} CSI`,
  solver: (word) => `${word} solver`,
  pilotAssignment: (word) => `${word} pilots`,
  scheme: String,
  precoder: String,
  propagation: String,
  [SWEEP]: String,
};

/** A minus sign is part of a number, though a hyphen is no part of a word. */
const keyOf = (name: string): string => plainWord(name.replace(/-(?=[\d.])/g, '−'));

/** Words the rows of a figure, with the names that its author gave. */
export class Naming {
  private readonly given: Map<string, string>;
  private readonly met = new Set<string>();
  private readonly texts = new Map<Column, string[]>();

  constructor(private readonly names: Readonly<Record<string, string>> = {}) {
    this.given = new Map(Object.entries(names).map(([old, name]) => [keyOf(old), name]));
  }

  /** Such as "perfect CSI, max-ee, Users: 8". */
  describe(row: Row, dimensions: readonly Dimension[]): string {
    const parts = dimensions
      .flatMap(({ columns }) => columns)
      .filter(({ codes }) => codes[row.id] !== NO_EFFECT)
      .sort((a, b) => Number(b.name in WORDS) - Number(a.name in WORDS))
      .map((column) => this.part(column, column.codes[row.id]));
    const renamed = parts.map(({ text, phrase }) => this.find(phrase) ?? this.find(text) ?? phrase);
    const whole = this.find(parts.map(({ phrase }) => phrase).join(', '));
    return whole ?? renamed.filter(Boolean).join(', ');
  }

  /** A value alone, as under an axis. */
  value(column: Column, code: number): string {
    const { text, phrase } = this.part(column, code);
    return this.find(phrase) ?? this.find(text) ?? text;
  }

  /** The old names that nothing so far has had. */
  unused(): string[] {
    return Object.keys(this.names).filter((old) => !this.met.has(keyOf(old)));
  }

  private find(name: string): string | undefined {
    if (this.given.size === 0) return undefined;
    this.met.add(keyOf(name));
    return this.given.get(keyOf(name));
  }

  private part(column: Column, code: number): { text: string; phrase: string } {
    const texts = this.texts.get(column) ?? valueTexts(column.values);
    this.texts.set(column, texts);
    const [text, { name, label, unit }] = [texts[code], column];
    if (typeof column.values[code] !== 'number')
      return { text, phrase: WORDS[name]?.(text) ?? `${label}: ${text}` };
    const after = unit === undefined ? '' : /^[%°]$/.test(unit) ? unit : ` ${unit}`;
    return { text, phrase: `${label}: ${text}${after}` };
  }
}

export function isSameName(a: string, b: string): boolean {
  return keyOf(a) === keyOf(b);
}
