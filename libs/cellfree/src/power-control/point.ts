import type { Conditions } from './parameters.js';
import type { SchemeName } from './schemes/index.js';
import type { SolverName } from './solvers/index.js';

/** One combination of parameters, with every default resolved. */
export interface Point extends Conditions {
  readonly scheme: SchemeName;
  readonly solver: SolverName;
}
