import { isBefore, listCalls } from '@libs/cellfree';
import { InputError, LIMITS } from '@libs/common';
import { checkGains, doubtsAboutGains } from '@libs/tables';
import type { Sources } from '../input/entry.js';
import { resolveSpec } from '../spec/resolve.js';
import { dropSolver, ONE_POINT, onlyPoint } from './one-point.js';
import { type NetworkSolution, describeSolution } from './solution.js';

/** Solves the user's own gains in dB: a row for each AP, a column for each user. */
export function solveGains(
  gainsDb: readonly (readonly number[])[],
  sources: Sources,
  source = 'gainsDb',
  isInteractive = false,
): NetworkSolution {
  checkGains(gainsDb, source);
  const [aps, users] = [gainsDb.length, gainsDb[0].length];
  const shape = `${source} has ${aps} rows and ${users} columns`;
  const transposed = `${shape}, so it looks transposed; give a row for each AP and a column for each user`;
  if (users > LIMITS.users)
    throw new InputError(`${aps < users ? transposed : shape}; the most users is ${LIMITS.users}`);
  const { spec, warnings } = resolveSpec({
    ...sources,
    defaults: { ...ONE_POINT, aps: [aps], users: [users] },
  });
  if (spec.aps?.join() !== String(aps) || spec.users?.join() !== String(users)) {
    const isSwapped = spec.aps?.[0] === users || spec.users?.[0] === aps;
    throw new InputError(
      isSwapped ? transposed : `${shape}, which set aps and users; remove those keys`,
    );
  }
  for (const name of ['angularSpreadDeg', 'riceFactorDb'] as const) {
    if (!spec[name]?.some((value) => value !== 'none')) continue;
    throw new InputError(
      `${name} needs the angles of the links, which gains do not give; remove it, or use "cellfree drop" with apPositions and userPositions`,
      name,
    );
  }
  const antennas = aps * Number(spec.antennas?.[0]);
  if (antennas < users && spec.precoder?.[0] === 'zero-forcing' && spec.model?.[0] === 'built-in') {
    throw new InputError(`${transposed}. Zero-forcing needs more antennas than users`);
  }
  const doubt =
    aps < users ? [`${shape}: check that it is not transposed, since rows are APs`] : [];
  const point = onlyPoint(spec);
  const early = listCalls(point).find(({ stage }) => isBefore(stage, 'awake'))?.file;
  if (early)
    throw new InputError(
      `${source} has the gains, so ${early} would not be called; remove it, or use "cellfree drop"`,
    );
  const own = { gainsDb: Float64Array.from(gainsDb.flat()), isInteractive };
  const solved = dropSolver({ spec, point }, own)(0);
  return {
    ...describeSolution(solved, point, solved.kernel),
    warnings: [...doubtsAboutGains(gainsDb, source), ...warnings, ...doubt, ...solved.warnings],
  };
}
