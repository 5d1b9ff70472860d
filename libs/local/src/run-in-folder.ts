import {
  describeFailure,
  failedDrops,
  localKernel,
  type Plan,
  type Results,
  type Spec,
} from '@libs/sweep';
import { grantedCpus } from './cpus.js';
import { writeOutputs } from './folder/outputs.js';
import { type FolderOptions, ResultFolder } from './folder/result-folder.js';
import { type LedgerStore, runLocally, type RunOptions } from './runner.js';

const MOST_FAILURES_SHOWN = 5;

export function failureWarnings(
  spec: Spec,
  plan: Plan,
  { ledgers }: Pick<LedgerStore, 'ledgers'>,
): string[] {
  const failures = [...ledgers]
    .flatMap(([network, ledger]) => failedDrops(spec, plan, network, ledger))
    .sort(([a], [b]) => a - b);
  const shown = failures
    .slice(0, MOST_FAILURES_SHOWN)
    .map(([, failure]) => describeFailure(failure));
  return failures.length > shown.length
    ? [...shown, `${failures.length} points have failed drops; see the column "failed"`]
    : shown;
}

/** Runs or continues a sweep in a result folder. After an abort it writes the partial results. */
export async function runInFolder(
  wanted: Spec,
  plan: Plan,
  path: string,
  options: RunOptions & FolderOptions,
): Promise<Results> {
  if (wanted.kernel !== 'auto') localKernel(wanted.kernel);
  const folder = new ResultFolder(path, wanted, { ...options, settleKernel: localKernel });
  try {
    const { spec, journal, dropsDone: dropsFound } = folder;
    const { threads = grantedCpus() } = options;
    const startedAt = new Date().toISOString();
    const write = (): Promise<Results> =>
      writeOutputs(folder, plan, {
        startedAt,
        threads,
        dropsFound,
        dropsComputed: folder.dropsDone - dropsFound,
      });
    try {
      await runLocally({ spec, plan, kernel: localKernel(spec.kernel) }, journal, {
        ...options,
        threads,
      });
    } catch (error) {
      // The journal has the work either way, and the first error is the one to report.
      await write().catch(() => undefined);
      throw error;
    }
    for (const warning of failureWarnings(spec, plan, journal)) options.onWarning?.(warning);
    return await write();
  } finally {
    folder.close();
  }
}
