import { readFileSync } from 'node:fs';
import { packagePath } from '../package-root.js';
import { type Kernel, ROUNDOFF } from './kernel.js';

/** What libs/cellfree/wasm/kernel.ts exports. The functions without arguments give addresses. */
interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
  readonly reserve: (rows: number, users: number, pilots: number) => void;
  readonly lanesAt: () => number;
  readonly deviationsAt: () => number;
  readonly totalsAt: () => number;
  readonly accumulate: (realizations: number) => void;
  readonly reserveBeams: (
    isLocal: boolean,
    size: number,
    blocks: number,
    users: number,
    groups: number,
    matrixValues: number,
    totals: number,
    /** 0 without a line of sight. */
    blocksPerAp: number,
    isErgodic: boolean,
  ) => void;
  /** Of the arrays of a task, in the order of `Part` in batch.ts. */
  readonly partAt: (part: number) => number;
  readonly accumulateBeams: (realizations: number) => void;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Exports };
};

export function loadWasm(): Kernel {
  const module = new WebAssembly.Module(readFileSync(packagePath('dist', 'theta.wasm')));
  const wasm = new WebAssembly.Instance(module).exports;
  return {
    roundoff: ROUNDOFF.single,
    accumulate({ deviations, users, pilots, realizations, lanes }, totals) {
      wasm.reserve(deviations.length / users, users, pilots);
      const { buffer } = wasm.memory;
      const innerLanes = new Int32Array(buffer, wasm.lanesAt(), lanes.length);
      const innerTotals = new Float64Array(buffer, wasm.totalsAt(), totals.length);
      new Float32Array(buffer, wasm.deviationsAt(), deviations.length).set(deviations);
      innerLanes.set(lanes);
      innerTotals.set(totals);
      wasm.accumulate(realizations);
      lanes.set(innerLanes);
      totals.set(innerTotals);
    },
    accumulateBeams(task, totals) {
      const { isLocal, size, sources, shapes, roles, matrices, lanes, lineOfSight, ergodic } = task;
      const users = sources.length;
      const [blocks, groups] = [shapes.length / (2 * size * size * users), roles.length / users];
      wasm.reserveBeams(
        isLocal,
        size,
        blocks,
        users,
        groups,
        matrices.length,
        totals.length,
        lineOfSight?.blocksPerAp ?? 0,
        ergodic !== undefined,
      );
      const { buffer } = wasm.memory;
      const parts = [
        [Int32Array, lanes],
        [Float64Array, totals],
        [Int32Array, sources],
        [Uint8Array, roles],
        [Uint8Array, task.clusters],
        [Float32Array, shapes],
        [Float32Array, matrices],
        [Float32Array, task.weights],
        [Float32Array, task.targets],
        [Float32Array, lineOfSight?.direct ?? []],
        [Float32Array, ergodic?.sent ?? []],
        [Float32Array, ergodic?.noiseFactors ?? []],
      ] as const;
      const [innerLanes, innerTotals] = parts.map(([Type, values], part) => {
        const inner = new Type(buffer, wasm.partAt(part), values.length);
        inner.set(values);
        return inner;
      });
      wasm.accumulateBeams(task.realizations);
      lanes.set(innerLanes);
      totals.set(innerTotals);
    },
  };
}
