// Work that grows with a request. For a large one it runs on a worker thread.
import {
  LedgerImporter,
  agreeOnVersions,
  KeptRepository,
  LedgerRepository,
  SweepRepository,
  WorkerRegistry,
} from '@libs/cluster';
import { decodeText } from '@libs/common';
import { checkFigure, keysWithoutEffect } from '@libs/figures';
import type { Provide } from '@libs/http';
import {
  type Entry,
  extendSpec,
  listUserPaths,
  makeSweep,
  parseSweepText,
  planSweep,
  planWarnings,
  resolveSpec,
  type Spec,
} from '@libs/sweep';
import { findKernel, readUploadedLines, refuseOtherPoints } from './checked-lines.js';
import { type Known, ReuseService } from './reuse.service.js';

export interface SweepSize extends Known {
  readonly points: number;
  readonly skipped: number;
  /** In drops of points; with `precision`, the most. */
  readonly total: number;
  readonly withoutEffect: readonly string[];
  readonly warnings: readonly string[];
}

/** A body is read as a sweep file is, so that a key given twice is noticed. */
function parseBody(body: Uint8Array): Entry[] {
  return parseSweepText(decodeText(Buffer.from(body), 'the body'));
}

/** A file whose digest the body does not give is the one that the workers have under its name. */
export async function readSweep(
  body: Uint8Array,
  provide: Provide,
): Promise<{ spec: Spec; warnings: readonly string[] }> {
  const entries = parseBody(body);
  const namesFile = listUserPaths({ entries }).length > 0;
  const workers = namesFile ? await (await provide(WorkerRegistry)).list() : [];
  return resolveSpec({ entries, schemeDigests: agreeOnVersions(workers) });
}

export function readExtension({ spec, body }: { spec: Spec; body: Uint8Array }): Spec {
  return extendSpec(spec, parseBody(body));
}

export function checkItsFigure(spec: Spec): Promise<void> {
  return checkFigure(makeSweep({ spec }));
}

export async function measureSweep(spec: Spec, provide: Provide): Promise<SweepSize> {
  const plan = planSweep(spec);
  await checkFigure(makeSweep({ spec }, plan));
  const reuse = new ReuseService(
    await provide(SweepRepository),
    await provide(LedgerRepository),
    await provide(KeptRepository),
    await provide(LedgerImporter),
    await provide(WorkerRegistry),
  );
  return {
    points: plan.points.length,
    skipped: plan.skipped.length,
    total: plan.points.length * spec.drops,
    ...(await reuse.preview(spec, plan)),
    withoutEffect: keysWithoutEffect(spec, plan),
    warnings: planWarnings(spec, plan),
  };
}

export async function importLines(
  { id, body }: { id: string; body: Uint8Array },
  provide: Provide,
): Promise<void> {
  const sweeps = await provide(SweepRepository);
  const lines = readUploadedLines(Buffer.from(body).toString());
  let sweep = await sweeps.find(id);
  const kernel = findKernel(lines);
  // As in a folder, a sweep that leaves its kernel open goes on with that of its drops.
  if (sweep?.kernel === 'auto' && kernel) {
    refuseOtherPoints(lines, { ...sweep, spec: { ...sweep.spec, kernel } });
    await sweeps.settleKernel(id, kernel);
    sweep = await sweeps.find(id);
  }
  if (!sweep) return;
  refuseOtherPoints(lines, sweep);
  const { ledgers, kept } = lines;
  if (sweep.spec.keepDrops) await (await provide(KeptRepository)).add(id, kept);
  await (await provide(LedgerImporter)).add(id, ledgers, { isOwn: true, isFound: true });
}
