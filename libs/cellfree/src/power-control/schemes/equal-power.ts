import { type Problem, type Solution, solvedBy } from '../solution.js';
import type { Scheme } from './scheme.js';

const solve = (problem: Problem): Solution => solvedBy(problem, problem.equalPowers);

/** No power control. It ignores the QoS. */
export const equalPower: Scheme = { perUser: solve, perLink: solve };
