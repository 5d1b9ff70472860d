export { InputError, type Problem } from './base/input-error.js';
export { count, didYouMean, plainWord, show } from './base/phrases.js';
export * from './input/index.js';
export { labelOf, type Plan, planSweep, type PointLabel, skipWarnings } from './plan/plan.js';
export {
  isOver,
  type Progress,
  progressAt,
  type ResultPoint,
  type Results,
  resultsOf,
  type State,
  STATES,
  type Status,
} from './results/results.js';
export { solveGains } from './results/own-gains.js';
export { replayDrop } from './results/replay.js';
export type { DropSolution, NetworkSolution } from './results/solution.js';
export { defaultText, unitOf, type Value } from './keys/declaration.js';
export { isParameter, type ParameterName, PARAMETERS } from './keys/parameters.js';
export { SETTINGS } from './keys/settings.js';
export { extendSpec } from './spec/extend.js';
export { safeName, sweepHash } from './plan/identity.js';
export { commonKernel, localKernel, localKernels } from './spec/kernel-choice.js';
export { DECLARATIONS, type Key, findKey } from './keys/keys.js';
export { LIMITS } from './keys/limits.js';
export { resolveSpec } from './spec/resolve.js';
export { sweepSchema } from './keys/schema.js';
export { keptValues } from './spec/size.js';
export { type Axis, axesOf, type Goal, revisedSpec, type Spec } from './spec/spec.js';
export { MEASURE_NAMES, type MeasureName, MEASURES } from './summary/measures.js';
export { studentQuantile } from './summary/estimate.js';
export {
  describeFailure,
  failedDrops,
  type FailureReport,
  reportFailure,
} from './work/failures.js';
export {
  type Job,
  type JobResult,
  KEPT_FIELDS,
  type KeptDrops,
  solveTask,
  type Task,
  taskOf,
} from './work/job.js';
export {
  accept,
  counts,
  currentRound,
  emptyLedger,
  type Ledger,
  progressOf,
  reachOf,
} from './work/ledger.js';
export { FORMAT_VERSION, type JournalHeader, type JournalLine } from './stored/journal-format.js';
export { type Candidate, guessSecondsPerDrop, planJobs } from './work/scheduling.js';
export { FIRST_CHECKPOINT } from './summary/stopping.js';
