import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { packagePath } from '../package-root.js';
import { type Kernel, ROUNDOFF } from './kernel.js';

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
  accumulateBeams(
    instructionSet: string,
    isLocal: boolean,
    size: number,
    realizations: number,
    sources: Int32Array,
    shapes: Float32Array,
    roles: Uint8Array,
    clusters: Uint8Array,
    matrices: Float32Array,
    weights: Float32Array,
    targets: Float32Array,
    lanes: Int32Array,
    totals: Float64Array,
    direct?: Float32Array,
    blocksPerAp?: number,
    sent?: Float32Array,
    noiseFactors?: Float32Array,
  ): void;
}

/** Gives a function that rounds to single precision, in an array that it keeps for the next call. */
function rounder(): (values: Float64Array) => Float32Array {
  let single = new Float32Array();
  return (values) => {
    if (single.length !== values.length) single = new Float32Array(values.length);
    single.set(values);
    return single;
  };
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
  const [deviations, shapes, matrices, weights, targets] = Array.from({ length: 5 }, rounder);
  const [direct, sent, noiseFactors] = Array.from({ length: 3 }, rounder);
  return {
    roundoff: ROUNDOFF.single,
    accumulate(task, totals) {
      const { users, pilots, realizations, lanes } = task;
      const single = deviations(task.deviations);
      addon.accumulate(chosen, single, users, pilots, realizations, lanes, totals);
    },
    accumulateBeams(task, totals) {
      const { lineOfSight, ergodic } = task;
      addon.accumulateBeams(
        chosen,
        task.isLocal,
        task.size,
        task.realizations,
        task.sources,
        shapes(task.shapes),
        task.roles,
        task.clusters,
        matrices(task.matrices),
        weights(task.weights),
        targets(task.targets),
        task.lanes,
        totals,
        lineOfSight && direct(lineOfSight.direct),
        lineOfSight?.blocksPerAp,
        ergodic && sent(ergodic.sent),
        ergodic && noiseFactors(ergodic.noiseFactors),
      );
    },
  };
}
