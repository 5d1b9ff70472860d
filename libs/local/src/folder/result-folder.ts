import { copyFileSync, existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { NUMERICS_VERSION } from '@libs/cellfree';
import {
  FORMAT_VERSION,
  InputError,
  type JournalHeader,
  progressOf,
  safeName,
  type Spec,
  sweepHash,
} from '@libs/sweep';
import { continuationOf, supersedes } from './continuation.js';
import {
  type Content,
  draftPath,
  isDraft,
  JOURNAL,
  LOCK,
  OWN_FILES,
  writeContent,
} from './files.js';
import { type JournalContents, readJournal } from './journal-reader.js';
import { Journal } from './journal.js';
import { lockFolder } from './lock.js';

export interface FolderOptions {
  /** Replace what the folder holds, if it cannot be continued. */
  readonly force?: boolean;
  readonly onWarning?: (message: string) => void;
  /** Turns the kernel that is asked for, or stored, into the one that will run. */
  readonly settleKernel?: (kernel: Spec['kernel']) => Spec['kernel'];
}

const HARMLESS_FILES = [LOCK, '.DS_Store', 'Thumbs.db', 'desktop.ini', 'lost+found'];

export function defaultFolder(spec: Spec): string {
  const kernel = spec.kernel === 'auto' ? '' : `-${spec.kernel}`;
  return join('results', `${safeName(spec.name)}${kernel}-${sweepHash(spec).slice(0, 8)}`);
}

/** A locked folder with the journal of one sweep. */
export class ResultFolder {
  readonly journal: Journal;
  private readonly unlock: () => void;

  constructor(
    readonly path: string,
    spec: Spec,
    private readonly options: FolderOptions = {},
  ) {
    try {
      mkdirSync(path, { recursive: true });
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code !== 'EEXIST' && code !== 'ENOTDIR') throw error;
      throw new InputError(`${path} is a file, not a folder; choose another with --out`);
    }
    this.unlock = lockFolder(path);
    try {
      this.journal = this.openJournal(spec);
    } catch (error) {
      this.unlock();
      throw error;
    }
  }

  /** What runs here: it may have the kernel, and `keepDrops`, of what was here before. */
  get spec(): Spec {
    return this.journal.header.spec;
  }

  get dropsDone(): number {
    return [...this.journal.ledgers.values()].reduce(
      (sum, ledger) => sum + progressOf(ledger, this.spec).done,
      0,
    );
  }

  /** Takes a server's journal of this sweep in place of its own, unless that would lose work. */
  async adopt(content: Content): Promise<void> {
    const download = draftPath(join(this.path, 'download'));
    try {
      await writeContent(download, content);
      const remote = readJournal(download);
      if (!remote || sweepHash(remote.header.spec) !== sweepHash(this.spec))
        throw new Error('the server sent the progress of another sweep');
      if (supersedes(remote, this.journal)) this.journal.rewrite(remote.header, remote);
      else
        this.options.onWarning?.(
          `${this.path} has drops that the server's sweep lacks, and keeps its own`,
        );
    } finally {
      rmSync(download, { force: true });
    }
  }

  close(): void {
    this.journal.close();
    this.unlock();
  }

  private openJournal(wanted: Spec): Journal {
    const { path, options } = this;
    const journalPath = join(path, JOURNAL);
    const names = readdirSync(path).filter((name) => !HARMLESS_FILES.includes(name));
    const stored = names.includes(JOURNAL) ? readJournal(journalPath) : undefined;
    const foreign = names.find((name) => !isDraft(name));
    const next = stored
      ? continuationOf(wanted, stored, options.settleKernel !== undefined)
      : foreign === undefined
        ? ({ action: 'continue', spec: wanted } as const)
        : ({ action: 'refuse', reason: `holds other files, such as ${foreign}` } as const);
    if (next.action === 'refuse' && !options.force) {
      throw new InputError(
        `${path} ${next.reason}; choose another folder with --out, or replace its results with --force`,
      );
    }

    const spec = next.action === 'continue' ? next.spec : wanted;
    const earlier = next.action === 'continue' ? stored : undefined;
    const header: JournalHeader = {
      formatVersion: FORMAT_VERSION,
      numerics: NUMERICS_VERSION,
      spec: { ...spec, kernel: options.settleKernel?.(spec.kernel) ?? spec.kernel },
      remoteId: 'remoteId' in next ? next.remoteId : undefined,
    };
    if (next.action === 'archive' && stored) {
      options.onWarning?.(
        `${path} ${next.note}; the old results are kept in ${this.archive(stored)}`,
      );
    } else if ('note' in next && next.note) {
      options.onWarning?.(`${path} ${next.note}`);
    }
    const outdated = next.action === 'continue' ? [] : OWN_FILES.filter((name) => name !== JOURNAL);
    for (const name of [...outdated, ...names.filter(isDraft)])
      rmSync(join(path, name), { force: true });
    return new Journal(journalPath, header, earlier);
  }

  private archive({ header }: JournalContents): string {
    const archive = join(this.path, `numerics-${header.numerics}`);
    mkdirSync(archive, { recursive: true });
    for (const name of OWN_FILES.filter((each) => existsSync(join(this.path, each)))) {
      copyFileSync(join(this.path, name), join(archive, name));
    }
    return archive;
  }
}
