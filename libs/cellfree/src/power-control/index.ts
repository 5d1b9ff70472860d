export { allocate, type Allocation, type Outcome } from './allocate.js';
export { solveSeconds } from './cost.js';
export { schemeObjection } from './objection.js';
export { SCHEMES } from './schemes/index.js';
export { SOLVERS } from './solvers/index.js';
export { checkSurrogates, type SurrogateCheck } from './surrogate-check.js';
