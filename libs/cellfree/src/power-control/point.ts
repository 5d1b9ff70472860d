import type { Conditions } from './parameters.js';
import type { SchemeName } from './schemes/index.js';
import type { SolverName } from './solvers/index.js';

/** The name of a user's file. */
export type OwnSchemeName = `${string}.${'py' | 'mjs' | 'js'}`;

/** No name of ours has a dot. */
export function isOwnScheme(scheme: string): scheme is OwnSchemeName {
  return scheme.includes('.');
}

/** One combination of parameters, with every default resolved. */
export interface Point extends Conditions {
  readonly scheme: SchemeName | OwnSchemeName;
  readonly solver: SolverName;
}
