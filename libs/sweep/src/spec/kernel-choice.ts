import { KERNEL_NAMES, type KernelName, kernelProblem } from '@libs/cellfree';
import { InputError } from '@libs/common';
import type { Spec } from './spec.js';

/** The kernels of this machine, the fastest first. */
export function localKernels(): KernelName[] {
  return KERNEL_NAMES.filter((name) => kernelProblem(name) === undefined);
}

/** The kernel that runs a sweep on this machine. */
export function localKernel(wanted: Spec['kernel']): KernelName {
  if (wanted === 'auto') return KERNEL_NAMES.find((name) => !kernelProblem(name)) ?? 'reference';
  const problem = kernelProblem(wanted);
  if (!problem) return wanted;
  throw new InputError(
    `kernel ${wanted} is not available here: ${problem}; use ${localKernels().join(', ')} or auto`,
    'kernel',
  );
}

/** The fastest kernel that every machine has; failing that, the fastest that any has. */
export function commonKernel(machines: readonly (readonly KernelName[])[]): KernelName | undefined {
  const had = KERNEL_NAMES.filter((name) => machines.some((kernels) => kernels.includes(name)));
  return had.find((name) => machines.every((kernels) => kernels.includes(name))) ?? had.at(0);
}
