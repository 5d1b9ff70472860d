export { listUserPaths, withUserFiles } from './input/user-files.js';
export { dropSolver, type OnePoint, resolveOnePoint } from './results/one-point.js';
export { covers, type DropRange, union } from './base/ranges.js';
export * from './input/index.js';
export { type Plan, planSweep, planSweepInTurns, planWarnings } from './plan/plan.js';
export { defaultAt, hasEffect, labelOf, type PointLabel, pointMaker } from './plan/points.js';
export { readShard, type Shard, shardText } from './plan/shard.js';
export { derivedValues, statedSpec } from './plan/stated.js';
export {
  digestIn,
  goalOf,
  goalOfKey,
  groupsWithKeys,
  keyOf,
  pointsWithKey,
  type Sweep,
  makeSweep,
} from './plan/sweep.js';
export { unionOfSpecs } from './plan/union.js';
export { listCaveats } from './results/caveats.js';
export { type RateSource, rateSource } from './results/rate-quantiles.js';
export {
  isOver,
  type Progress,
  progressAt,
  type ResultPoint,
  type Results,
  RESULTS_VERSION,
  buildResults,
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
export { digestFamily, safeName, sha256 } from './plan/identity.js';
export { commonKernel, localKernel, localKernels } from './spec/kernel-choice.js';
export { DECLARATIONS, findKey, type Key, SECTION_NAMES } from './keys/keys.js';
export { isUserMeasure, type MeanName, type SummedName } from './keys/means.js';
export { resolveSpec } from './spec/resolve.js';
export { sweepSchema } from './keys/schema.js';
export { keptValues } from './spec/size.js';
export { type Axis, axesOf, type Goal, revisedSpec, type Spec } from './spec/spec.js';
export { findMeasure, listUserMeasures, type MeasureName, MEASURES } from './summary/measures.js';
export { studentQuantile } from './summary/estimate.js';
export {
  describeFailure,
  failedDrops,
  type FailureReport,
  reportFailure,
} from './work/failures.js';
export {
  buildTask,
  type Job,
  type JobResult,
  listFilesCalled,
  solveTask,
  type Task,
} from './work/job.js';
export {
  countedOnce,
  KEPT_FIELDS,
  type KeptDrops,
  type KeptSource,
  rangeOfKept,
  readKept,
} from './work/kept.js';
export {
  accept,
  type Ledger,
  type Ledgers,
  missingDrops,
  reachOf,
  hasOnlyFailed,
} from './work/ledger.js';
export { ledgerOf, progressOfGroup, progressOfSweep, type Completion } from './work/progress.js';
export { type Candidate, guessSeconds, planJobs } from './work/scheduling.js';
export { holds, isSettled, type KnownDrops, type Reused, reuse } from './work/reuse.js';
export {
  Format1,
  type Format1Kept,
  type Format1Ledger,
  type Format1Result,
} from './stored/format-1.js';
export { addChecksum, computeChecksum, verifyChecksum } from './stored/checksum.js';
export {
  FIRST_FORMAT_WITH_CHECKSUMS,
  FORMAT_VERSION,
  type JournalHeader,
  type JournalLine,
  type Run,
} from './stored/journal-format.js';
export { type Format1Layout, layoutInFormat1, linesInFormat1 } from './stored/format-1-writer.js';
export { upgradedSpec } from './stored/upgrade.js';
export { FIRST_CHECKPOINT } from './summary/stopping.js';
export { readSweepFile } from './input/sweep-file.js';
export { sweepHash } from './plan/sweep-hash.js';
export { columnName, type SweptName } from './keys/options.js';
export { listDigests } from './plan/calls.js';
export { listNamedFiles } from './spec/user-files.js';
export { fitsFormat2 } from './stored/format-2.js';
export { tryFiles } from './work/file-caller.js';
export { checkNamedMeasures } from './work/named-measures.js';
export { describeChecks, listVersions } from './results/code-caveats.js';
export { makeChangeFinder } from './work/changed-reads.js';
