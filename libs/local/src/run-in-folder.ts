import {
  describeChecks,
  listCaveats,
  localKernel,
  type Results,
  shardText,
  tryFiles,
} from '@libs/sweep';
import { grantedCpus } from './cpus.js';
import type { Request } from './folder/continuation.js';
import { writeOutputs } from './folder/outputs.js';
import { thisRun } from './folder/provenance.js';
import { type FolderOptions, ResultFolder } from './folder/result-folder.js';
import { type LocalOptions, runLocally } from './runner.js';

export interface FolderRun {
  readonly results: Results;
  /** All that was asked for is there. For a shard, that is only a part of the results. */
  readonly isFinished: boolean;
}

/** Runs or continues a sweep in a result folder. After an abort it writes the partial results. */
export async function runInFolder(
  path: string,
  request: Request,
  options: LocalOptions & FolderOptions,
): Promise<FolderRun> {
  if (request.spec.kernel !== 'auto') localKernel(request.spec.kernel);
  for (const warning of tryFiles(request.spec)) options.onWarning?.(warning);
  const folder = await ResultFolder.open(path, { ...request, isLocal: true }, options);
  try {
    const { sweep, journal, completion: found } = folder;
    const { threads = grantedCpus() } = options;
    const run = thisRun({ threads, shard: request.shard && shardText(request.shard) });
    const checks = describeChecks(sweep, journal.ledgers);
    if (checks) options.onNotice?.(checks);
    if (!found.isFinished) folder.begin(run);
    const write = (): Promise<Results> =>
      writeOutputs(folder, {
        ...run,
        dropsFound: found.done,
        dropsComputed: folder.completion.done - found.done,
      });
    let isFinished: boolean;
    try {
      isFinished = await runLocally(sweep, journal, { ...options, threads });
    } catch (error) {
      // The journal has the work either way, and the first error is the one to report.
      await write().catch(() => undefined);
      throw error;
    }
    for (const caveat of listCaveats(sweep, journal.ledgers)) options.onWarning?.(caveat);
    return { results: await write(), isFinished };
  } finally {
    folder.close();
  }
}
