// These run on a side thread, which reads the sweeps from Redis itself.
import { NotFoundException } from '@nestjs/common';
import { guessSecondsPerDrop, isOwnScheme, type Point } from '@libs/cellfree';
import { KeptRepository, LedgerRepository, type StoredSweep, SweepRepository } from '@libs/cluster';
import type { Provide } from '@libs/http';
import { specYaml } from '@libs/local';
import {
  type DrawnSweep,
  type FigureFormat,
  type ImageFormat,
  mapDrop,
  renderFigure,
  renderMap,
  sheetOf,
  type Size,
  sweepFigure,
  tableOf,
  viewFigure,
  viewMap,
} from '@libs/report';
import {
  count,
  entriesOf,
  type FigureSettings,
  InputError,
  isParameter,
  localKernel,
  type RateSource,
  rateSource,
  replayDrop,
  show,
  type Sources,
} from '@libs/sweep';
import { readResults } from '../results.tasks.js';

/** What is sent, and the name of the sweep that it is of. */
export interface Named {
  readonly name: string;
  readonly content: Uint8Array;
}

/** A drop that is guessed to take longer is not solved for a page that waits. */
const MOST_DROP_SECONDS = 20;
const SEARCH_MS = 5000;

const json = (value: unknown): Uint8Array => Buffer.from(JSON.stringify(value));

async function find(id: string, provide: Provide): Promise<StoredSweep> {
  const sweep = await (await provide(SweepRepository)).find(id);
  if (!sweep) throw new NotFoundException(`there is no sweep ${show(id)}`);
  return sweep;
}

async function readRates(id: string, provide: Provide): Promise<RateSource> {
  const sweep = await find(id, provide);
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
): Promise<Named> {
  const { ids, format, settings } = request;
  const sweeps = await drawn(ids, provide);
  const content =
    format === 'json'
      ? json(await viewFigure(sweeps, settings))
      : await renderFigure(await sweepFigure(sweeps, settings), format);
  return { name: ids.length > 1 ? 'comparison' : sweeps[0].results.spec.name, content };
}

export async function writeTable(ids: string[], provide: Provide): Promise<Uint8Array> {
  return json(tableOf(await drawn(ids, provide)));
}

export async function writeSheet(id: string, provide: Provide): Promise<Uint8Array> {
  const { spec, plan, isAuto } = await find(id, provide);
  const keys = sheetOf(isAuto ? { ...spec, kernel: 'auto' } : spec, plan);
  return json({ keys, figure: spec.figure ?? {} });
}

export async function writeSweepFile(id: string, provide: Provide): Promise<Named> {
  const sweep = await find(id, provide);
  return { name: sweep.name, content: Buffer.from(specYaml(sweep)) };
}

/** The sweep of that point alone. */
function sourcesOf({ spec }: StoredSweep, point: Point): Sources {
  const { seed, kernel, qosPerUser, apPositions, userPositions } = spec;
  const given = Object.keys(spec).filter(isParameter);
  const parameters = Object.fromEntries(given.map((name) => [name, point[name]]));
  return {
    entries: entriesOf({ ...parameters, seed, kernel, qosPerUser, apPositions, userPositions }),
  };
}

/** A point of a sweep, if this server may solve its drops while a client waits. */
async function solvable(
  { id, point: index }: { id: string; point: number },
  provide: Provide,
): Promise<{ sweep: StoredSweep; sources: Sources }> {
  const sweep = await find(id, provide);
  const { points } = sweep.plan;
  const point = points.at(index);
  if (!point)
    throw new InputError(`point must be below ${count(points.length)}, got ${index}`, 'point');
  const wayOut = `download the sweep's file, and use "cellfree drop N FILE --out map.svg" with a --set for each parameter of the point`;
  if (isOwnScheme(point.scheme))
    throw new InputError(`the server runs no scheme of your own; ${wayOut}`, 'point');
  if (guessSecondsPerDrop([point], localKernel(sweep.kernel)) > MOST_DROP_SECONDS)
    throw new InputError(`a drop of this point takes too long for a request; ${wayOut}`, 'point');
  return { sweep, sources: sourcesOf(sweep, point) };
}

export async function drawMap(
  request: { id: string; point: number; drop: number; format: ImageFormat | 'json'; size: Size },
  provide: Provide,
): Promise<Named> {
  const { point, drop, format, size } = request;
  const { sweep, sources } = await solvable(request, provide);
  const { map } = mapDrop(drop, sources);
  return {
    name: `${sweep.name}-point-${point}-drop-${drop}`,
    content:
      format === 'json' ? json(await viewMap(map, size)) : await renderMap(map, format, size),
  };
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
