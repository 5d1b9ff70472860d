import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { VERSION } from '@libs/cellfree';
import { listVersions, type Results, type Run } from '@libs/sweep';
import { PROVENANCE } from './files.js';
import type { JournalContents } from './journal-reader.js';

/** What the latest command did. More may be added, such as its server. */
export interface CommandRecord extends Partial<Run> {
  readonly dropsFound: number;
  readonly dropsComputed: number;
  readonly serverVersion?: string;
  readonly id?: string;
}

/** This process, starting now. */
export function thisRun(details: Partial<Run> = {}): Run {
  return {
    startedAt: new Date().toISOString(),
    version: VERSION,
    host: hostname(),
    node: process.version,
    platform: `${process.platform} ${process.arch}`,
    ...details,
  };
}

function readProvenance(folder: string): Run | undefined {
  try {
    return Object(JSON.parse(readFileSync(join(folder, PROVENANCE), 'utf8'))) as Run;
  } catch {
    return undefined;
  }
}

/** The runs behind these journals, the oldest first. Format 1 had its last one in provenance.json. */
export function collectRuns(journals: readonly JournalContents[]): Run[] {
  const runs = journals.flatMap(({ path, header }): readonly Run[] => {
    if (header.runs) return header.runs;
    const old = readProvenance(dirname(path));
    if (!old?.startedAt) return [];
    const { startedAt, version, host, node, platform, threads, server } = old;
    return [{ startedAt, version, host, node, platform, threads, server }];
  });
  const distinct = new Map(runs.map((run) => [JSON.stringify(run), run]));
  return [...distinct.values()].sort((a, b) => a.startedAt.localeCompare(b.startedAt));
}

/** A command that computed nothing for the folder's results leaves their place and time as they were. */
export function buildProvenance(
  folder: string,
  { header: { numerics, spec, runs = [] }, ledgers }: JournalContents,
  state: Results['state'],
  deeds: CommandRecord,
): object {
  const { dropsFound, dropsComputed } = deeds;
  const earlier = dropsComputed === 0 ? readProvenance(folder) : undefined;
  const versions = spec.schemeDigests && listVersions(ledgers);
  const place = earlier ?? { ...thisRun(), writtenAt: new Date().toISOString(), ...deeds };
  return {
    ...place,
    numerics,
    kernel: spec.kernel,
    state,
    dropsFound,
    dropsComputed,
    versions,
    runs,
  };
}
