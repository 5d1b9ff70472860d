import type { Point } from './point.js';

/** A gap above this could show in a figure. */
const LARGE_GAP = 0.02;
/** Beyond this, the search tends to spend its whole budget. */
const FEW_USERS = 10;

/** What to do about a gap that is large or unknown, where another solver can do better. */
export function gapAdvice(
  { scheme, coefficients, solver, users }: Point,
  optimalityGap: number | null,
): string | undefined {
  const hasLocalOptima = scheme === 'max-ee' || scheme === 'max-sum-rate';
  if (!hasLocalOptima || coefficients !== 'per-user' || solver === 'global') return undefined;
  if (optimalityGap !== null && optimalityGap <= LARGE_GAP) return undefined;
  const cost = users > FEW_USERS ? `, slowly with more than ${FEW_USERS} users` : '';
  return `a better optimum is not ruled out; --set solver=global searches for it and narrows the gap${cost}`;
}
