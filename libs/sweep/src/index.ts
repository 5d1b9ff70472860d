export { count, didYouMean, InputError, plainWord, type Problem, show } from './input-error.js';
export { parseSweepText } from './input/document.js';
export { parseGains } from './input/gains.js';
export { readSweepFile } from './input/sweep-file.js';
export { decodeText, readTextFile } from './input/text.js';
export { labelOf, type Plan, planSweep, type PointLabel, skipWarnings } from './plan.js';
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
} from './results.js';
export { type DropSolution, type NetworkSolution, replayDrop, solveGains } from './single-drop.js';
export { defaultText, unitOf, type Value } from './spec/declaration.js';
export { isParameter, type ParameterName, PARAMETERS } from './spec/parameters.js';
export { SETTINGS } from './spec/settings.js';
export { extendSpec } from './spec/extend.js';
export { safeName, sweepHash } from './spec/identity.js';
export { commonKernel, localKernel, localKernels } from './spec/kernel-choice.js';
export { DECLARATIONS, type Key, findKey } from './spec/keys.js';
export { LIMITS } from './spec/limits.js';
export { entriesOf, type Entry, resolveSpec, type Sources } from './spec/resolve.js';
export { sweepSchema } from './spec/schema.js';
export { keptValues } from './spec/size.js';
export { type Axis, axesOf, type Goal, revisedSpec, type Spec } from './spec/spec.js';
export { MEASURE_NAMES, type MeasureName, MEASURES } from './summary/curve.js';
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
export { FORMAT_VERSION, type JournalHeader, type JournalLine } from './work/record.js';
export { type Candidate, guessSecondsPerDrop, planJobs } from './work/scheduling.js';
export { FIRST_CHECKPOINT } from './work/stopping.js';
