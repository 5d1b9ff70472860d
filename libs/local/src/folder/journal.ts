import {
  appendFileSync,
  closeSync,
  fdatasyncSync,
  fstatSync,
  openSync,
  rmSync,
  statSync,
} from 'node:fs';
import { type JournalHeader, type KeptDrops, type Ledger, rangeOfKept } from '@libs/sweep';
import type { LedgerStore } from '../backlog.js';
import { draftPath, renameDurably } from './files.js';
import type { JournalContents, Work } from './journal-reader.js';
import { copiedLines, type JournalFile, type KeptLine } from './kept-lines.js';
import { ledgerLine, encodeLine } from './lines.js';

/** The most work that a power cut can lose. A killed process loses only its running jobs. */
const SYNC_EVERY_MS = 2000;
const SLACK_BYTES = 4 << 20;
const WRITE_BYTES = 1 << 20;

/** One file of a journal, to which lines are added. */
class JournalWriter {
  readonly descriptor: number;
  readonly file: { -readonly [Key in keyof JournalFile]: JournalFile[Key] };
  readonly kept = new Map<string, KeptLine[]>();
  bytes = 0;
  private waiting: Buffer[] = [];
  private written = 0;

  /** It starts as `draft`, and will be found at `path`. */
  constructor(
    private readonly draft: string,
    path: string,
  ) {
    this.descriptor = openSync(draft, 'w');
    this.file = { path, inode: 0n, hasChecksums: true };
  }

  /** Gives the draft its name. On FAT, that changes its inode. */
  publish(): void {
    renameDurably(this.draft, this.file.path);
    this.file.inode = fstatSync(this.descriptor, { bigint: true }).ino;
  }

  add(line: Buffer): void {
    this.waiting.push(line);
    this.bytes += line.length;
    if (this.bytes - this.written > WRITE_BYTES) this.flush();
  }

  addKept(key: string, { from, to }: Pick<KeptLine, 'from' | 'to'>, line: Buffer): void {
    const place = { from, to, file: this.file, offset: this.bytes, length: line.length };
    this.add(line);
    if (!this.kept.get(key)?.push(place)) this.kept.set(key, [place]);
  }

  flush(): void {
    const lines = Buffer.concat(this.waiting);
    [this.waiting, this.written] = [[], this.bytes];
    appendFileSync(this.descriptor, lines);
  }
}

/** A sweep's progress on disk. Each job appends to it, and it is rewritten when it has doubled. */
export class Journal implements LedgerStore, JournalContents {
  ledgers = new Map<string, Ledger>();
  /** It rises with every change. */
  revision = 0;
  private writer?: JournalWriter;
  private rewriteAt = 0;
  private syncedMs = 0;

  constructor(
    readonly path: string,
    public header: JournalHeader,
    known: Work,
  ) {
    this.rewrite(header, known);
  }

  get kept(): Work['kept'] {
    return this.writer?.kept ?? new Map();
  }

  record(ledgers: readonly Ledger[], kept: readonly KeptDrops[]): void {
    const writer = this.checkOwnership();
    for (const drops of kept)
      writer.addKept(drops.key, rangeOfKept(drops), encodeLine({ kept: drops }));
    for (const ledger of ledgers) writer.add(ledgerLine(ledger));
    writer.flush();
    for (const ledger of ledgers) this.ledgers.set(ledger.key, ledger);
    this.revision++;
    if (writer.bytes > this.rewriteAt) {
      this.rewrite(this.header, this);
    } else if (performance.now() - this.syncedMs > SYNC_EVERY_MS) {
      fdatasyncSync(writer.descriptor);
      this.syncedMs = performance.now();
    }
  }

  /** Starts a new file with this work. Until it is whole, the old one stays. */
  rewrite(header: JournalHeader, { ledgers, kept }: Work): void {
    const draft = draftPath(this.path);
    const writer = new JournalWriter(draft, this.path);
    try {
      writer.add(encodeLine(header));
      for (const [key, ledger] of ledgers) {
        for (const [range, line] of copiedLines(key, kept.get(key) ?? []))
          writer.addKept(key, range, line);
        writer.add(ledgerLine(ledger));
      }
      writer.flush();
      fdatasyncSync(writer.descriptor);
      if (this.writer) this.checkOwnership();
      // Windows does not replace a file that is open.
      this.close();
      writer.publish();
    } catch (error) {
      closeSync(writer.descriptor);
      rmSync(draft, { force: true });
      throw error;
    }
    Object.assign(this, { header, writer, ledgers: new Map(ledgers) });
    this.revision++;
    this.rewriteAt = 2 * writer.bytes + SLACK_BYTES;
  }

  /** A run that was suspended may find that another has taken over its folder. */
  checkOwnership(): JournalWriter {
    const { writer, path } = this;
    if (
      writer &&
      statSync(path, { bigint: true, throwIfNoEntry: false })?.ino === writer.file.inode
    )
      return writer;
    throw new Error(`${path} was removed or taken over by another run, so this one stops`);
  }

  close(): void {
    if (this.writer) closeSync(this.writer.descriptor);
    this.writer = undefined;
  }
}
