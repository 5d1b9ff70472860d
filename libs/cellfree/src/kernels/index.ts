import type { Kernel } from './kernel.js';
import { loadNative } from './native.js';
import { loadReference } from './reference.js';
import { loadWasm } from './wasm.js';

/** The fastest first. `workPerSecond` is a rough rate of multiplications, to size first jobs. */
export const KERNELS = {
  native: { load: loadNative, workPerSecond: 4e10 },
  wasm: { load: loadWasm, workPerSecond: 1e10 },
  reference: { load: loadReference, workPerSecond: 5e7 },
};

export type KernelName = keyof typeof KERNELS;

export const KERNEL_NAMES = Object.keys(KERNELS) as KernelName[];

const loaded = new Map<KernelName, Kernel>();

export function loadKernel(name: KernelName): Kernel {
  const kernel = loaded.get(name) ?? KERNELS[name].load();
  loaded.set(name, kernel);
  return kernel;
}

/** Why this machine cannot run the kernel, if so. */
export function kernelProblem(name: KernelName): string | undefined {
  try {
    loadKernel(name);
    return undefined;
  } catch (error) {
    return (error as Error).message.split('\n')[0];
  }
}
