import {
  allocate,
  drawLayout,
  type KernelName,
  loadKernel,
  type Outcome,
  type Point,
  type Position,
  precoderStatistics,
  toRows,
} from '@libs/cellfree';
import { InputError } from './input-error.js';
import { checkGains } from './input/gains.js';
import { planSweep } from './plan.js';
import { LIMITS } from './spec/limits.js';
import { localKernel } from './spec/kernel-choice.js';
import { resolveSpec, type Sources } from './spec/resolve.js';
import { axesOf, type Spec } from './spec/spec.js';

/** One allocation in full. What an infeasible or failed drop does not have is null. */
export interface NetworkSolution {
  readonly status: Outcome['status'];
  readonly reason: string | null;
  readonly eeMbitPerJ: number | null;
  readonly sumRate: number | null;
  readonly totalPowerW: number | null;
  readonly radiatedPowerW: number | null;
  /** Each user's power coefficient. */
  readonly eta: number[] | null;
  /** In bit/s/Hz. */
  readonly rates: number[] | null;
  /** M×K. */
  readonly theta: number[][];
  /** K×K. */
  readonly gamma: number[][];
  readonly iterations: number | null;
  /** EE in Mbit/J at the start and after each step. */
  readonly history: number[];
  readonly kernel: KernelName;
  readonly warnings: string[];
}

export interface DropSolution extends NetworkSolution {
  readonly gainsDb: number[][];
  readonly apPositions: readonly Position[];
  readonly userPositions: readonly Position[];
}

const ONE_POINT = { csi: ['imperfect'], scheme: ['max-ee'] };

/** Solves the user's own gains in dB: a row for each AP, a column for each user. */
export function solveGains(
  gainsDb: readonly (readonly number[])[],
  sources: Sources,
  source = 'gainsDb',
): NetworkSolution {
  const gainWarnings = checkGains(gainsDb, source);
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
  const antennas = aps * Number(spec.antennas?.[0]);
  if (antennas < users && spec.precoder?.[0] === 'zero-forcing') {
    throw new InputError(`${transposed}. Zero-forcing needs more antennas than users`);
  }
  const doubt =
    aps < users ? [`${shape}: check that it is not transposed, since rows are APs`] : [];
  const solution = solve(Float64Array.from(gainsDb.flat()), onlyPoint(spec), spec, 0);
  return { ...solution, warnings: [...gainWarnings, ...warnings, ...doubt] };
}

/** Drop number `drop`, from 0, exactly as a sweep computes it. */
export function replayDrop(drop: number, sources: Sources): DropSolution {
  if (!Number.isInteger(drop) || drop < 0 || drop >= LIMITS.drops) {
    throw new InputError(
      `the drop must be a whole number from 0 to ${LIMITS.drops - 1}, got ${drop}`,
    );
  }
  const { spec, warnings } = resolveSpec({
    ...sources,
    defaults: { ...sources.defaults, ...ONE_POINT },
  });
  const point = onlyPoint(spec);
  const { gainsDb, ...positions } = drawLayout({ seed: spec.seed, drop }, point, spec);
  return {
    ...solve(gainsDb, point, spec, drop),
    warnings,
    gainsDb: toRows(gainsDb, point.users),
    ...positions,
  };
}

function onlyPoint(spec: Spec): Point {
  const swept = axesOf(spec).flatMap(({ names, size }) => (size > 1 ? names : []));
  if (swept.length > 0) {
    const example = swept.map((name) => `--set ${name}=${spec[name]?.[0]}`).join(' ');
    throw new InputError(
      `this takes one point, but there are several values of ${swept.join(', ')}; choose one, as in ${example}`,
      swept[0],
    );
  }
  return planSweep(spec).points[0];
}

function solve(
  gainsDb: Float64Array,
  point: Point,
  spec: Spec,
  drop: number,
): Omit<NetworkSolution, 'warnings'> {
  const kernel = localKernel(spec.kernel);
  const statistics = precoderStatistics(gainsDb, point, {
    key: { seed: spec.seed, drop },
    kernel: loadKernel(kernel),
  });
  const outcome = allocate(statistics, point);
  const solved = outcome.status === 'solved' ? outcome : undefined;
  return {
    status: outcome.status,
    reason: outcome.status === 'failed' ? outcome.reason : null,
    eeMbitPerJ: solved?.eeMbitPerJ ?? null,
    sumRate: solved?.sumRate ?? null,
    totalPowerW: solved?.totalPowerW ?? null,
    radiatedPowerW: solved?.radiatedPowerW ?? null,
    eta: solved ? [...solved.eta] : null,
    rates: solved ? [...solved.rates] : null,
    theta: toRows(statistics.theta, point.users),
    gamma: toRows(statistics.gamma, point.users),
    iterations: solved?.iterations ?? null,
    history: solved?.history ?? [],
    kernel,
  };
}
