import type { PowerProblem, Solution } from '../problem.js';

export type Scheme = (problem: PowerProblem) => Solution;
