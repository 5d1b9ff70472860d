import {
  type DropSource,
  type KernelName,
  type Point,
  type SolvedDrop,
  solveDrop,
} from '@libs/cellfree';
import { InputError } from '@libs/common';
import type { Sources } from '../input/entry.js';
import { planSweep } from '../plan/plan.js';
import { localKernel } from '../spec/kernel-choice.js';
import { resolveSpec } from '../spec/resolve.js';
import { axesOf, listOf, type Spec } from '../spec/spec.js';
import { FileCalls, findFiles } from '../work/file-caller.js';

/** In place of the defaults that have several values. */
export const ONE_POINT = { csi: ['imperfect'], scheme: ['max-ee'] };

export interface OnePoint {
  readonly spec: Spec;
  readonly point: Point;
  readonly warnings: string[];
}

export function onlyPoint(spec: Spec): Point {
  const swept = axesOf(spec).flatMap(({ names, size }) => (size > 1 ? names : []));
  if (swept.length > 0) {
    const example = swept.map((name) => `--set ${name}=${listOf(spec, name)?.[0]}`).join(' ');
    throw new InputError(
      `this takes one point, but there are several values of ${swept.join(', ')}; choose one, as in ${example}`,
      swept[0],
    );
  }
  return planSweep(spec).points[0];
}

export function resolveOnePoint(sources: Sources): OnePoint {
  const defaults = { ...sources.defaults, ...ONE_POINT };
  const { spec, warnings } = resolveSpec({ ...sources, defaults });
  return { spec, point: onlyPoint(spec), warnings };
}

export interface Solving extends Pick<DropSource, 'gainsDb'> {
  /** The user's code has the terminal, for a debugger, and no time limit. */
  readonly isInteractive?: boolean;
}

/** Gives a function that solves a drop of this point on this thread, exactly as a sweep does. */
export function dropSolver(
  { spec, point }: Pick<OnePoint, 'spec' | 'point'>,
  { gainsDb, isInteractive }: Solving = {},
): (drop: number) => SolvedDrop & { readonly kernel: KernelName } {
  const kernel = localKernel(spec.kernel);
  const settings = { timeoutSeconds: spec.schemeTimeoutSeconds, isInteractive };
  const callFile = new FileCalls(findFiles(spec), settings).call;
  return (drop) => ({
    ...solveDrop({ key: { seed: spec.seed, drop }, kernel, site: spec, gainsDb, callFile }, [
      point,
    ]),
    kernel,
  });
}
