// These may run on a worker thread, which reads the sweeps from Redis itself.
import { NotFoundException } from '@nestjs/common';
import { KeptRepository, LedgerRepository, type StoredSweep, SweepRepository } from '@libs/cluster';
import {
  type DrawnSweep,
  type FigureFormat,
  renderFigure,
  describeKeys,
  sweepFigure,
  buildTable,
  viewFigure,
} from '@libs/figures';
import type { Provide } from '@libs/http';
import { specYaml } from '@libs/local';
import { type FigureSettings, type RateSource, rateSource } from '@libs/sweep';
import { readResults } from '../results.tasks.js';

/** Bytes cross between threads faster than a large object does. */
export function jsonBytes(value: unknown): Uint8Array {
  return Buffer.from(JSON.stringify(value));
}

export async function findSweep(id: string, provide: Provide): Promise<StoredSweep> {
  const sweep = await (await provide(SweepRepository)).find(id);
  if (!sweep) throw new NotFoundException(`sweep ${id} was deleted just now`);
  return sweep;
}

async function readRates(id: string, provide: Provide): Promise<RateSource> {
  const sweep = await findSweep(id, provide);
  const ledgers = await (await provide(LedgerRepository)).readAll(id);
  return rateSource(sweep, ledgers, (await provide(KeptRepository)).source(sweep, ledgers));
}

async function drawn(ids: readonly string[], provide: Provide): Promise<DrawnSweep[]> {
  const sweeps: DrawnSweep[] = [];
  for (const id of ids) {
    let source: Promise<RateSource> | undefined;
    const rates: RateSource = async (point) => (await (source ??= readRates(id, provide)))(point);
    sweeps.push({ results: await readResults(id, provide), rates, origin: id });
  }
  return sweeps;
}

export async function drawFigure(
  request: { ids: string[]; format: FigureFormat | 'json'; settings: FigureSettings },
  provide: Provide,
): Promise<Uint8Array> {
  const { ids, format, settings } = request;
  const sweeps = await drawn(ids, provide);
  return format === 'json'
    ? jsonBytes(await viewFigure(sweeps, settings))
    : renderFigure(await sweepFigure(sweeps, settings), format);
}

export async function writeTable(ids: string[], provide: Provide): Promise<Uint8Array> {
  return jsonBytes(buildTable(await drawn(ids, provide)));
}

export async function writeSheet(id: string, provide: Provide): Promise<Uint8Array> {
  const { spec, plan, isAuto } = await findSweep(id, provide);
  const { figure = {}, schemeDigests = {} } = spec;
  const keys = describeKeys(isAuto ? { ...spec, kernel: 'auto' } : spec, plan);
  return jsonBytes({ keys, figure, schemeDigests });
}

export async function writeSweepFile(id: string, provide: Provide): Promise<Uint8Array> {
  return Buffer.from(specYaml(await findSweep(id, provide)));
}
