import type { FileName } from '../rule-name.js';
import type { SleepParameters } from '../sleep/rules.js';
import type { Conditions } from './parameters.js';
import type { SchemeName } from './schemes/index.js';
import type { SolverName } from './solvers/index.js';

/** One combination of parameters, with every default resolved. */
export interface Point extends Conditions, SleepParameters {
  readonly scheme: SchemeName | FileName;
  readonly solver: SolverName;
  readonly model: 'built-in' | FileName;
  /** Which of the results of a user's whole model this point has, or `none`. */
  readonly output: string;
}
