// These solve drops again, on a worker thread.
import { guessSecondsPerDrop, hasUserCode, type Point } from '@libs/cellfree';
import type { StoredSweep } from '@libs/cluster';
import { count, InputError } from '@libs/common';
import { type ImageFormat, mapDrop, renderMap, type Size, viewMap } from '@libs/figures';
import type { Provide } from '@libs/http';
import { isParameter, localKernel, replayDrop, type Sources, toEntries } from '@libs/sweep';
import { findSweep, jsonBytes } from './figures.tasks.js';

/** A drop that is guessed to take longer is not solved for a page that waits. */
const MOST_DROP_SECONDS = 20;
const SEARCH_MS = 5000;

/** The sweep of that point alone. */
function pointSources({ spec }: StoredSweep, point: Point): Sources {
  const { seed, kernel, qosPerUser, apPositions, userPositions } = spec;
  const given = Object.keys(spec).filter(isParameter);
  const parameters = Object.fromEntries(given.map((name) => [name, point[name]]));
  return {
    entries: toEntries({ ...parameters, seed, kernel, qosPerUser, apPositions, userPositions }),
  };
}

/** A point of a sweep, if this server may solve its drops while a client waits. */
async function solvable(
  { id, point: index }: { id: string; point: number },
  provide: Provide,
): Promise<{ sweep: StoredSweep; sources: Sources }> {
  const sweep = await findSweep(id, provide);
  const { points } = sweep.plan;
  const point = points.at(index);
  if (!point)
    throw new InputError(`point must be below ${count(points.length)}, got ${index}`, 'point');
  const wayOut = `download the sweep's file, and use "cellfree drop N FILE --out map.svg" with a --set for each parameter of the point`;
  if (hasUserCode(point))
    throw new InputError(`the server runs no code of your own; ${wayOut}`, 'point');
  if (guessSecondsPerDrop([point], localKernel(sweep.kernel)) > MOST_DROP_SECONDS)
    throw new InputError(`a drop of this point takes too long for a request; ${wayOut}`, 'point');
  return { sweep, sources: pointSources(sweep, point) };
}

export async function drawMap(
  request: { id: string; point: number; drop: number; format: ImageFormat | 'json'; size: Size },
  provide: Provide,
): Promise<Uint8Array> {
  const { drop, format, size } = request;
  const { map } = mapDrop(drop, (await solvable(request, provide)).sources);
  return format === 'json' ? jsonBytes(await viewMap(map, size)) : renderMap(map, format, size);
}

/** Results count infeasible drops but do not name them, so drops are solved again for a while. */
export async function findInfeasible(
  request: { id: string; point: number; from: number },
  provide: Provide,
): Promise<{ drop: number | null; next: number }> {
  const { sweep, sources } = await solvable(request, provide);
  const deadline = performance.now() + SEARCH_MS;
  let drop = request.from;
  for (; drop < sweep.drops && performance.now() < deadline; drop++)
    if (replayDrop(drop, sources).status === 'infeasible') return { drop, next: drop + 1 };
  return { drop: null, next: drop };
}
