import { createReadStream, existsSync, readdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { count, counted } from '@libs/common';
import { checkFigure } from '@libs/figures';
import {
  type JournalHeader,
  keyOf,
  progressOfSweep,
  type Run,
  type Completion,
  type Sweep,
  sweepHash,
  makeSweep,
} from '@libs/sweep';
import type { Request } from './continuation.js';
import {
  type Content,
  draftPath,
  isDraft,
  JOURNAL,
  makeFolder,
  OWN_FILES,
  replaceFile,
  writeContent,
} from './files.js';
import { DamagedHeader, type JournalContents, readJournal } from './journal-reader.js';
import { Journal } from './journal.js';
import { gather, isHeld } from './known.js';
import { takeFolder } from './lock.js';
import { foreignFile, type Opening, planOpening, type OpeningOptions } from './opening.js';
import { keepSchemes, shareSchemes } from './scheme-copies.js';

export interface FolderOptions extends OpeningOptions {
  readonly signal?: AbortSignal;
  readonly onWarning?: (message: string) => void;
  /** Hears what was reused, and what was set aside. */
  readonly onNotice?: (message: string) => void;
}

const MOST_SOURCES_NAMED = 3;

/** The points of which some drops are known. */
export function pointsFound({ sweep, known }: Opening): number {
  return sweep.plan.points.filter((_, point) => known.ledgers.has(keyOf(sweep, point))).length;
}

function describeReuse(opening: Opening, { done }: Completion): string {
  const { sweep, known } = opening;
  const folders = known.sources.map(({ path }) => dirname(path));
  const named = folders.length > MOST_SOURCES_NAMED ? [counted(folders.length, 'folder')] : folders;
  const drops = counted(done, 'drop');
  return `reused ${count(pointsFound(opening))} of ${counted(sweep.plan.points.length, 'point')} (${drops}) from ${named.join(', ')}`;
}

/** A locked folder with the journal of one sweep. */
export class ResultFolder {
  private counted?: { revision: number; completion: Completion };

  private constructor(
    readonly path: string,
    /** It may have the kernel, `keepDrops` and `precision` of what was here before. */
    public sweep: Sweep,
    readonly journal: Journal,
    private readonly unlock: () => void,
    private readonly options: FolderOptions,
  ) {}

  static async open(path: string, request: Request, options: FolderOptions): Promise<ResultFolder> {
    await checkFigure(makeSweep({ spec: request.spec }, request.plan));
    foreignFile(path);
    makeFolder(path);
    const unlock = await takeFolder(path, { signal: options.signal, onWait: options.onWarning });
    try {
      const opening = planOpening(path, request, options);
      const { header, sweep, known, setAsideIn, warning } = opening;
      for (const message of opening.damage) options.onWarning?.(message);
      if (setAsideIn) await copyOwnFiles(path, setAsideIn);
      removeOutdated(path, opening);
      const journal = new Journal(join(path, JOURNAL), header, known);
      await keepSchemes(
        path,
        header.spec,
        options.merged?.map((each) => dirname(each.path)),
      );
      if (warning) options.onWarning?.(warning);
      else if (setAsideIn) options.onNotice?.(`the earlier results are kept in ${setAsideIn}`);
      const folder = new ResultFolder(path, sweep, journal, unlock, options);
      if (known.sources.some(({ isOwn }) => !isOwn))
        options.onNotice?.(describeReuse(opening, folder.completion));
      return folder;
    } catch (error) {
      unlock();
      throw error;
    }
  }

  get completion(): Completion {
    const { revision, ledgers } = this.journal;
    if (this.counted?.revision !== revision)
      this.counted = { revision, completion: progressOfSweep(this.sweep, ledgers) };
    return this.counted.completion;
  }

  /** Notes a run that is about to compute, so that the record of it outlives a kill. */
  begin(run: Run): void {
    const { header } = this.journal;
    this.journal.rewrite({ ...header, runs: withRun(header, run) }, this.journal);
  }

  /** Adds a server's journal of this sweep to its own. */
  async addRemote(content: Content, run: Run): Promise<void> {
    const { journal, path } = this;
    const download = draftPath(join(path, 'download'));
    try {
      await writeContent(download, content);
      const remote = readDownload(download);
      if (!remote || sweepHash(remote.header.spec) !== sweepHash(this.sweep.spec))
        throw new Error('the server sent the progress of another sweep');
      const { spec, numerics, remoteId } = remote.header;
      const sweep = makeSweep({ spec, numerics }, this.sweep.plan);
      const { header, ledgers, kept } = journal;
      const sources = [{ path, header, ledgers, kept }, remote];
      const both = gather(
        sweep,
        sources.map((source) => ({ ...source, isOwn: true })),
      );
      if (isHeld(journal, [both])) {
        journal.rewrite({ ...header, spec, numerics, remoteId, runs: withRun(header, run) }, both);
        this.sweep = sweep;
      } else {
        this.options.onWarning?.(
          `${path} has drops that the server's sweep lacks, and keeps its own`,
        );
      }
    } finally {
      rmSync(download, { force: true });
    }
  }

  close(): void {
    this.journal.close();
    this.unlock();
  }
}

function readDownload(path: string): JournalContents | undefined {
  const refuse = (): never => {
    throw new Error('the progress that the server sent was damaged on its way; try again');
  };
  try {
    return readJournal(path, refuse);
  } catch (error) {
    if (error instanceof DamagedHeader) refuse();
    throw error;
  }
}

function withRun({ runs = [] }: JournalHeader, run: Run): Run[] {
  return [...runs.filter((each) => !isDeepStrictEqual(each, run)), run];
}

/** The journal goes last, so a copy that has one is whole. */
async function copyOwnFiles(from: string, to: string): Promise<void> {
  makeFolder(to);
  shareSchemes(from, to);
  for (const name of [...OWN_FILES.filter((each) => each !== JOURNAL), JOURNAL]) {
    if (existsSync(join(from, name)))
      await replaceFile(join(to, name), createReadStream(join(from, name)));
  }
}

function removeOutdated(path: string, { replacesOutputs, header }: Opening): void {
  const outputs = OWN_FILES.filter((name) =>
    replacesOutputs ? name !== JOURNAL : name === 'drops.csv' && !header.spec.keepDrops,
  );
  for (const name of [...outputs, ...readdirSync(path).filter(isDraft)])
    rmSync(join(path, name), { force: true });
}
