// For a large sweep these run on a worker thread, which reads the sweep from Redis itself.
import { NotFoundException } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { KeptRepository, LedgerRepository, type StoredSweep, SweepRepository } from '@libs/cluster';
import { LIMITS } from '@libs/common';
import { RESULT_FORMATS } from '@libs/formats';
import type { Provide } from '@libs/http';
import { type Format1Layout, layoutInFormat1, type Results, type Sweep } from '@libs/sweep';
import { ResultsService } from './results.service.js';

async function open(id: string, provide: Provide): Promise<[ResultsService, StoredSweep]> {
  const sweep = await (await provide(SweepRepository)).find(id);
  if (!sweep) throw new NotFoundException(`sweep ${id} was deleted just now`);
  return [
    new ResultsService(await provide(LedgerRepository), await provide(KeptRepository)),
    sweep,
  ];
}

/** A person who explores a sweep asks for many views of the same results. */
const latest = new LRUCache<string, { version: string; results: Results }>({
  maxSize: LIMITS.points + 1000,
  sizeCalculation: ({ results }) => 10 + results.points.length,
});

export async function readResults(id: string, provide: Provide): Promise<Results> {
  const [service, sweep] = await open(id, provide);
  const version = `${sweep.revision} ${sweep.state} ${sweep.kernel}`;
  const known = latest.get(id);
  if (known?.version === version) return known.results;
  const results = await service.results(sweep);
  latest.set(id, { version, results });
  return results;
}

export async function writeResults(
  { id, format }: { id: string; format: keyof typeof RESULT_FORMATS },
  provide: Provide,
): Promise<Uint8Array> {
  const pieces: Iterable<string | Uint8Array> = RESULT_FORMATS[format].pieces(
    await readResults(id, provide),
  );
  return Buffer.concat(
    Array.from(pieces, (piece) => (typeof piece === 'string' ? Buffer.from(piece) : piece)),
  );
}

export function layOutFormat1(sweep: Pick<Sweep, 'spec' | 'numerics'>): Format1Layout | undefined {
  return layoutInFormat1(sweep);
}
