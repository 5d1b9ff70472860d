export { guessSecondsPerDrop } from './cost.js';
export { modelObjection } from './objection.js';
export { type DropSource, type SolvedDrop, solveDrop } from './drop.js';
export { toRows } from './linear-algebra.js';
export {
  fromDb,
  NUMERICS_VERSION,
  type Point,
  type Position,
  type PrecoderStatistics,
  type Site,
} from './model.js';
export { drawLayout } from './network/layout.js';
export { PROPAGATIONS } from './network/propagation/index.js';
export { SHADOWINGS } from './network/shadowing/index.js';
export { packagePath, VERSION } from './package-root.js';
export * from './power-control/index.js';
export {
  KERNEL_NAMES,
  type KernelName,
  kernelProblem,
  KERNELS,
  loadKernel,
} from './precoding/kernels/index.js';
export { PRECODERS } from './precoding/precoders.js';
export { precoderStatistics } from './precoding/statistics.js';
export { estimateTheta } from './precoding/zero-forcing.js';
export type { Kernel } from './precoding/kernels/kernel.js';
export { loadAddon, loadNative } from './precoding/kernels/native.js';
