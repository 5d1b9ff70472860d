import {
  appendFileSync,
  closeSync,
  fdatasyncSync,
  fstatSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import type { JobResult, JournalHeader, JournalLine, Ledger } from '@libs/sweep';
import type { LedgerStore } from '../runner.js';
import { draftPath } from './files.js';
import { type JournalContents, type KeptLine, keptLine, readKeptLines } from './journal-reader.js';

/** The most work that a power cut can lose. A killed process loses only its running jobs. */
const SYNC_EVERY_MS = 2000;
const SLACK_BYTES = 4 << 20;

function lineOf(value: JournalHeader | JournalLine): Buffer {
  return Buffer.from(`${JSON.stringify(value)}\n`);
}

/** A sweep's progress on disk. Each job appends to it, and it is rewritten when it has doubled. */
export class Journal implements LedgerStore, JournalContents {
  ledgers = new Map<number, Ledger>();
  kept: KeptLine[] = [];
  private file = -1;
  private bytes = 0;
  private rewriteAt = 0;
  private syncedMs = 0;

  constructor(
    readonly path: string,
    public header: JournalHeader,
    earlier?: JournalContents,
  ) {
    this.rewrite(header, earlier);
  }

  record({ network, kept }: JobResult, ledger: Ledger): void {
    this.checkOwnership();
    const lines = kept.map((drops) => lineOf({ kept: drops }));
    const last = lineOf({ network, ledger });
    appendFileSync(this.file, Buffer.concat([...lines, last]));
    lines.forEach(({ length }, i) => {
      this.kept.push(keptLine(kept[i], this.bytes, length));
      this.bytes += length;
    });
    this.bytes += last.length;
    this.ledgers.set(network, ledger);
    if (this.bytes > this.rewriteAt) {
      this.rewrite(this.header, this);
    } else if (performance.now() - this.syncedMs > SYNC_EVERY_MS) {
      fdatasyncSync(this.file);
      this.syncedMs = performance.now();
    }
  }

  /** Starts a new file with these contents. Until it is whole, the old one stays. */
  rewrite(header: JournalHeader, contents?: JournalContents): void {
    const draft = draftPath(this.path);
    const file = openSync(draft, 'w');
    const kept: KeptLine[] = [];
    let bytes = 0;
    const write = (line: Buffer): void => {
      appendFileSync(file, line);
      bytes += line.length;
    };
    try {
      write(lineOf(header));
      for (const [network, ledger] of contents?.ledgers ?? []) write(lineOf({ network, ledger }));
      for (const [line, text] of contents ? readKeptLines(contents.path, contents.kept) : []) {
        kept.push({ ...line, offset: bytes });
        write(text);
      }
      fdatasyncSync(file);
      if (this.file >= 0) this.checkOwnership();
      renameSync(draft, this.path);
    } catch (error) {
      closeSync(file);
      rmSync(draft, { force: true });
      throw error;
    }
    this.close();
    Object.assign(this, { header, file, bytes, kept, ledgers: new Map(contents?.ledgers) });
    this.rewriteAt = 2 * bytes + SLACK_BYTES;
  }

  /** A run that was suspended may find that another has taken over its folder. */
  checkOwnership(): void {
    if (statSync(this.path, { throwIfNoEntry: false })?.ino !== fstatSync(this.file).ino) {
      throw new Error(`${this.path} was removed or taken over by another run, so this one stops`);
    }
  }

  close(): void {
    if (this.file >= 0) closeSync(this.file);
    this.file = -1;
  }
}
