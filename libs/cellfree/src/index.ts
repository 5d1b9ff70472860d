export { pilotRuleOf, pilotsMatter } from './clusters/association.js';
export { CLUSTER_RULES } from './clusters/rules.js';
export { isCorrelated } from './estimates/covariances.js';
export { PILOT_RULES } from './pilots/rules.js';
export { guessSecondsPerDrop } from './cost.js';
export { mayLosePrecision } from './high-snr.js';
export { modelSkipReason } from './skip-reason.js';
export { exp, log, log10 } from './elementary.js';
export { columnSums, toRows } from './linear-algebra.js';
export {
  type DropStatistics,
  fromDb,
  type LinkStatistics,
  noiseW,
  NUMERICS_VERSION,
  type Position,
  type PrecoderStatistics,
  type Site,
  type UserMeasureName,
  type UserStatistics,
} from './model.js';
export { drawLayout } from './gains/layout.js';
export { propagationDefaults, PROPAGATIONS } from './gains/propagation/index.js';
export { SHADOWINGS } from './gains/shadowing/index.js';
export { packagePath, VERSION } from './package-root.js';
export * from './power-control/index.js';
export {
  KERNEL_NAMES,
  type KernelName,
  kernelProblem,
  KERNELS,
  loadKernel,
} from './kernels/index.js';
export {
  hasDownlinkStatistics,
  hasLocalCombiners,
  isPerLink,
  isUplink,
} from './beams/direction.js';
export type { Precoder } from './beams/precoder.js';
export { findPrecoder, PRECODERS } from './beams/precoders/index.js';
export { dropStatistics, precoderStatistics } from './beams/statistics.js';
export { estimateTheta } from './beams/precoders/zero-forcing.js';
export type { Kernel } from './kernels/kernel.js';
export type { BeamTask } from './kernels/beam-task.js';
export { loadAddon, loadNative } from './kernels/native.js';
export type { DropOutcome, Solved } from './stages/drop-outcome.js';
export { type FileName, isFileName } from './rule-name.js';
export { addSleepingRows } from './sleep/rows.js';
export { countEntries, type NamedArray, scalar } from './stages/arrays.js';
export { countFromOne, isMatlabFile } from './stages/blame.js';
export { DropFault } from './stages/drop.js';
export { type Candidate, evaluate } from './stages/evaluate.js';
export { fieldShape, listFields, listPresentFields, readField } from './stages/fields.js';
export { USER_WORD } from './stages/read-reply.js';
export {
  type CallResult,
  type DropSource,
  type FileCaller,
  planBranches,
  runStages,
  type SolvedDrop,
  solveDrop,
  type View,
} from './stages/run.js';
export {
  type Field,
  isWithin,
  type Part,
  type Scope,
  type Stage,
  type Step,
} from './stages/stage.js';
export {
  type Call,
  fileAt,
  findJudge,
  hasUserCode,
  isBefore,
  listCalls,
  isReplaced,
  scopeRead,
  STAGE_NAMES,
  type StageName,
  stageOfKey,
  STAGES,
} from './stages/table.js';
