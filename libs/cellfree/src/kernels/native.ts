import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { packagePath } from '../package-root.js';
import type { Kernel } from './kernel.js';

/** What libs/cellfree/native/addon.cc exports. */
interface Addon {
  /** Those that this processor runs, the fastest first. */
  readonly instructionSets: readonly string[];
  accumulate(
    instructionSet: string,
    deviations: Float32Array,
    users: number,
    pilots: number,
    realizations: number,
    lanes: Int32Array,
    totals: Float64Array,
  ): void;
}

export function loadAddon(): Addon {
  const path = packagePath('build', 'theta.node');
  if (!existsSync(path)) throw new Error('it was not built, which needs a C++ compiler at install');
  return createRequire(import.meta.url)(path) as Addon;
}

/** Every instruction set gives the same bits, so only tests and benchmarks name one. */
export function loadNative(instructionSet = process.env.CELLFREE_INSTRUCTION_SET): Kernel {
  const addon = loadAddon();
  const chosen = instructionSet ?? addon.instructionSets.at(0);
  if (chosen === undefined) throw new Error('this processor has none of AVX-512, AVX2 and NEON');
  if (!addon.instructionSets.includes(chosen)) throw new Error(`this processor lacks ${chosen}`);
  let single = new Float32Array();
  return {
    accumulate({ deviations, users, pilots, realizations, lanes }, totals) {
      if (single.length !== deviations.length) single = new Float32Array(deviations.length);
      single.set(deviations);
      addon.accumulate(chosen, single, users, pilots, realizations, lanes, totals);
    },
  };
}
