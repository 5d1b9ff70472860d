import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { NUMERICS_VERSION } from '@libs/cellfree';
import { InputError } from '@libs/common';
import {
  FORMAT_VERSION,
  type JournalHeader,
  localKernel,
  makeChangeFinder,
  makeSweep,
  type Spec,
  type Sweep,
} from '@libs/sweep';
import {
  type Continuation,
  decideContinuation,
  isUnderWayAfresh,
  type Request,
} from './continuation.js';
import { isDraft, JOURNAL, LOCK } from './files.js';
import {
  DamagedHeader,
  type JournalContents,
  type OnDamage,
  readJournal,
  salvageJournal,
} from './journal-reader.js';
import {
  earlierFolders,
  gather,
  type Gathered,
  isHeld,
  journalsIn,
  nextEarlierFolder,
  type Source,
  withoutBroken,
} from './known.js';
import { collectRuns } from './provenance.js';

export interface OpeningOptions {
  /** Replace what the folder holds, if it cannot be continued. */
  readonly force?: boolean;
  /** Other result folders whose points may be reused. */
  readonly others?: readonly string[];
  /** Journals that are being merged into the folder. */
  readonly merged?: readonly JournalContents[];
}

/** What a run would find in a folder, and do to it. Making it changes nothing. */
export interface Opening {
  readonly header: JournalHeader;
  readonly sweep: Sweep;
  readonly known: Gathered;
  /** The folder's files go here first, since they hold work that the new sweep does not. */
  readonly setAsideIn?: string;
  /** The folder's outputs are of an unrelated sweep. */
  readonly replacesOutputs: boolean;
  readonly warning?: string;
  /** Names the damaged records of the journals that were read. */
  readonly damage: readonly string[];
}

const HARMLESS_FILES = [LOCK, '.DS_Store', 'Thumbs.db', 'desktop.ini', 'lost+found'];

/** Refuses a folder that a command would have to share with files that are not its own. */
export function foreignFile(path: string, own: readonly string[] = []): string | undefined {
  if (!existsSync(path)) return undefined;
  if (!statSync(path).isDirectory())
    throw new InputError(`${path} is a file, not a folder; choose another with --out`);
  return readdirSync(path).find(
    (name) => !HARMLESS_FILES.includes(name) && !own.includes(name) && !isDraft(name),
  );
}

export function planOpening(path: string, request: Request, options: OpeningOptions): Opening {
  const foreign = foreignFile(path);
  const damage: string[] = [];
  const onDamage: OnDamage = (message) => damage.push(message);
  const { journal, salvaged } = readOwnJournal(join(path, JOURNAL), request, options, onDamage);
  const stored = journal && withoutBroken(journal);
  const next: Continuation = stored
    ? decideContinuation(request, stored)
    : foreign
      ? { action: 'refuse', reason: `holds other files, such as ${foreign}` }
      : { action: 'succeed', spec: request.spec };
  if (next.action === 'refuse' && !options.force) {
    throw new InputError(
      `${path} ${next.reason}; choose another folder with --out, or replace its results with --force`,
    );
  }

  const wanted = 'spec' in next ? next.spec : request.spec;
  const sweepWith = (kernel: Spec['kernel']): Sweep =>
    makeSweep({ spec: { ...wanted, kernel }, shard: request.shard }, request.plan);
  const likely = sweepWith(likelyKernel(wanted.kernel, request));
  const own = stored && next.action === 'continue' ? { ...stored, isOwn: true } : undefined;
  const isFresh = request.fresh === true || (own !== undefined && isUnderWayAfresh(own));
  const earlier = journalsIn(earlierFolders(path), onDamage);
  const others = (): Source[] => [
    ...(stored && next.action === 'succeed' ? [stored] : []),
    ...(salvaged ? [salvaged] : []),
    ...(options.merged ?? []).map((each) => ({ ...each, isOwn: true })),
    ...earlier,
    ...journalsIn(
      (options.others ?? []).flatMap((other) => [other, ...earlierFolders(other)]),
      onDamage,
    ),
  ];
  const findChange = makeChangeFinder(likely);
  const known = gather(
    likely,
    [...(own ? [own] : []), ...(isFresh ? [] : others())],
    (ledger) => !findChange(ledger),
  );
  const changed = new Set(
    [...(stored?.ledgers.values() ?? [])].flatMap((ledger) => findChange(ledger) ?? []),
  );
  // Only known points are a reason to choose the kernel for a server.
  const sweep = request.isLocal || known.ledgers.size > 0 ? likely : sweepWith(wanted.kernel);
  const { spec } = sweep;

  const header = {
    formatVersion: FORMAT_VERSION,
    numerics: NUMERICS_VERSION,
    spec,
    shard: request.shard,
    isFresh: isFresh || undefined,
    remoteId:
      own && changed.size === 0 && canRejoin(own.header, request) ? own.header.remoteId : undefined,
    runs: collectRuns(known.sources),
  };
  const opening = { header, sweep, known, damage, replacesOutputs: !('spec' in next) };
  if (salvaged) return { ...opening, setAsideIn: join(path, 'damaged') };
  if (stored && next.action === 'archive') {
    const setAsideIn = join(path, `numerics-${stored.header.numerics}`);
    const warning = `${path} ${next.note}; the old results are kept in ${setAsideIn}`;
    return { ...opening, setAsideIn, warning };
  }
  const isDiscarded =
    options.force === true && (next.action === 'refuse' || request.fresh === true);
  const wouldLoseWork = stored && !isDiscarded && !isHeld(stored, [known, ...earlier]);
  const setAsideIn = wouldLoseWork ? nextEarlierFolder(path) : undefined;
  const notes = [
    'note' in next && next.note && `${path} ${next.note}`,
    changed.size > 0 &&
      `${[...changed].join(', ')} has changed since your code read it, so the results from it do not count${setAsideIn ? `; they are kept in ${setAsideIn}` : ''}`,
  ];
  return { ...opening, setAsideIn, warning: notes.filter(Boolean).join('\n') || undefined };
}

/** With `force`, the records after a damaged header are offered as those of another sweep are. */
function readOwnJournal(
  path: string,
  { spec }: Request,
  { force }: OpeningOptions,
  onDamage: OnDamage,
): { journal?: JournalContents; salvaged?: JournalContents } {
  try {
    return { journal: readJournal(path, onDamage) };
  } catch (error) {
    if (!force || !(error instanceof DamagedHeader)) throw error;
    const header = { formatVersion: FORMAT_VERSION, numerics: NUMERICS_VERSION, spec };
    return { salvaged: salvageJournal(path, header, onDamage) };
  }
}

function likelyKernel(kernel: Spec['kernel'], { isLocal, serverKernel }: Request): Spec['kernel'] {
  if (isLocal) return localKernel(kernel);
  return kernel === 'auto' ? (serverKernel ?? kernel) : kernel;
}

/** Whether the server's sweep that a folder was waiting for gives what is asked for now. */
function canRejoin({ spec: stored, isFresh }: JournalHeader, { spec, fresh }: Request): boolean {
  return (
    (spec.kernel === 'auto' || spec.kernel === stored.kernel) &&
    spec.precisionOf === stored.precisionOf &&
    (stored.keepDrops || !spec.keepDrops) &&
    (isFresh === true || !fresh)
  );
}
