import { InputError, show } from '@libs/common';
import type { Grid } from '../table/cell.js';
import { isOtherQuantity, splitWords } from '../table/words.js';

interface Named {
  readonly name: string;
  readonly size?: readonly number[];
  readonly text?: string;
}

const singularWords = ({ name }: Named): string[] =>
  splitWords(name).map((word) => word.replace(/s$/, ''));

/** What the other variables of a file say of the chosen ones: their unit, or a description. */
export function statementsOn(
  chosen: readonly Named[],
  others: readonly Named[],
  source: string,
): Pick<Grid, 'units' | 'notes'> {
  const own = new Set(chosen.flatMap(singularWords));
  const foreign = new Set(
    others.filter(({ size, text }) => size && text === undefined).flatMap(singularWords),
  );
  const isOfAnother = (word: string): boolean =>
    !own.has(word) &&
    !/^(?:unit|dist|distance)$/.test(word) &&
    (foreign.has(word) || isOtherQuantity(word));
  const about = others.filter((other) => !singularWords(other).some(isOfAnother));
  const units = about
    .filter((other) => singularWords(other).includes('unit'))
    .flatMap(({ name, size, text }) => {
      const isSure = /^units?$/i.test(name);
      if (isSure && text === undefined && !size)
        throw new InputError(
          `${source}: ${show(name)} cannot be read; save it as plain characters, as in 'km'`,
        );
      return text ? { text, isSure } : [];
    });
  const notes = about.filter(({ name }) =>
    /(?:^|\.)(?:title|description|comments?|notes?)$/i.test(name),
  );
  return { units, notes: notes.flatMap(({ text }) => text ?? []) };
}
