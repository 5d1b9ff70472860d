import type { NamedArray } from './arrays.js';
import { DropFault } from './drop.js';
import { addMeasures } from './read-reply.js';
import type { Stage } from './stage.js';

export const measure: Stage<readonly NamedArray[]> = {
  parameter: 'measures',
  rules: [],
  reads: 'scheme',
  shows: 'scheme',
  purpose: 'Measures something of your own in a drop that has its powers.',
  returns: {
    form: 'names',
    meaning: 'Numbers by name. Leave out a name that has no value in this drop.',
  },
  gives: {},
  fromFile({ drop: { outcome } }, ask) {
    if (outcome?.status !== 'solved' || !outcome.rates) return [];
    const { arrays, subject } = ask();
    const nested = arrays?.find(({ output }) => output !== undefined);
    if (arrays && !nested) return arrays;
    throw new DropFault(
      `${subject} ${nested ? `several values as ${nested.output}` : 'nothing'}, and must return one number for each name`,
    );
  },
  accept: (given, { drop }) => ({ measures: addMeasures(drop.measures, given) }),
};
