import { readFileSync } from 'node:fs';
import { packagePath } from '../package-root.js';
import type { Kernel } from './kernel.js';

/** What libs/cellfree/wasm/theta.ts exports. The functions without arguments give addresses. */
interface ThetaExports {
  readonly memory: { readonly buffer: ArrayBuffer };
  readonly reserve: (rows: number, users: number, pilots: number) => void;
  readonly lanesAt: () => number;
  readonly deviationsAt: () => number;
  readonly totalsAt: () => number;
  readonly accumulate: (realizations: number) => void;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: ThetaExports };
};

export function loadWasm(): Kernel {
  const module = new WebAssembly.Module(readFileSync(packagePath('dist', 'theta.wasm')));
  const wasm = new WebAssembly.Instance(module).exports;
  return {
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
  };
}
