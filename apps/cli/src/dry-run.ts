import type { KernelName } from '@libs/cellfree';
import { count, counted, InputError } from '@libs/common';
import { checkFigure } from '@libs/figures';
import { measureCost, type Opening, planOpening, pointsFound, type Request } from '@libs/local';
import {
  localKernel,
  makeSweep,
  type Plan,
  progressOfSweep,
  type Spec,
  tryFiles,
} from '@libs/sweep';
import type { Placement } from './execute.js';
import { Client, Unavailable } from './remote/client.js';
import { formatDuration, print, printJson, warn } from './terminal/output.js';

interface Found {
  readonly pointsFound: number;
  readonly dropsFound: number;
}

const NOTHING: Found = { pointsFound: 0, dropsFound: 0 };

/** Says what a run would compute, what it would reuse and what that would cost. It writes nothing. */
export async function dryRun(
  spec: Spec,
  plan: Plan,
  folder: string,
  placement: Placement,
  json?: boolean,
): Promise<void> {
  const { shard, fresh } = placement;
  const server = await askServer(spec, placement);
  const likely = server?.kernel ?? localKernel(spec.kernel);
  const asked = makeSweep({ spec: { ...spec, kernel: likely }, shard }, plan);
  await checkFigure(asked);
  tryFiles(spec).forEach(warn);
  const where = { isLocal: !server, serverKernel: server?.kernel };
  const opening = look(folder, { spec, plan, shard, fresh, ...where }, placement);
  const sweep = opening && opening.sweep.spec.kernel !== 'auto' ? opening.sweep : asked;
  const ledgers = opening?.known.ledgers ?? new Map();
  const { done } = progressOfSweep(sweep, ledgers);
  const here = opening ? { pointsFound: pointsFound(opening), dropsFound: done } : NOTHING;
  const there = server?.found ?? NOTHING;
  const found = there.dropsFound > here.dropsFound ? there : here;
  const fixed = { ...sweep, spec: { ...sweep.spec, precision: undefined } };
  const { total } = progressOfSweep(fixed, new Map());
  const cost = await measureCost(sweep, ledgers);
  // Which points a server has is not known here, so they count at the mean cost.
  const seconds =
    found === here ? cost.seconds : (cost.seconds * (total - found.dropsFound)) / (total - done);

  const [points, skipped, { kernel }] = [plan.points.length, plan.skipped.length, sweep.spec];
  const coreHours = Number((seconds / 3600).toPrecision(2));
  if (json)
    return printJson({
      points,
      skipped,
      drops: spec.drops,
      total,
      ...found,
      coreHours,
      kernel,
      folder,
    });
  const most = spec.precision === undefined ? '' : 'at most ';
  const basis = cost.isMeasured
    ? 'measured here with'
    : 'in part guessed, as some drops take too long to time, for';
  print(`points  ${count(points)}${skipped > 0 ? `, and ${count(skipped)} skipped` : ''}`);
  print(
    `drops   ${most}${count(spec.drops)} for each point, ${count(total)} in ${shard ? 'this shard' : 'all'}`,
  );
  if (found.pointsFound > 0)
    print(
      `known   ${counted(found.pointsFound, 'point')} would be reused, with ${counted(found.dropsFound, 'drop')}`,
    );
  print(
    `cost    ${most || 'about '}${coreHours} core-hours (${formatDuration(seconds)} on one core), ${basis} the ${cost.kernel} kernel`,
  );
  print(`folder  ${folder}`);
}

/** A folder that a run would refuse still leaves the sweep a size and a cost. */
function look(folder: string, request: Request, placement: Placement): Opening | undefined {
  try {
    const opening = planOpening(folder, request, placement);
    opening.damage.forEach(warn);
    return opening;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(error.message);
    return undefined;
  }
}

/** The kernel that the server would use, and what it knows of the sweep. */
async function askServer(
  spec: Spec,
  { server, fresh }: Placement,
): Promise<{ kernel: KernelName; found: Found } | undefined> {
  if (!server) return undefined;
  try {
    const client = new Client(server);
    const kernel = spec.kernel === 'auto' ? await client.autoKernel() : spec.kernel;
    const { pointsFound, dropsFound } = fresh
      ? NOTHING
      : await client.json<Found>('/v1/plans', { method: 'POST', body: spec });
    return { kernel, found: { pointsFound, dropsFound } };
  } catch (error) {
    if (!(error instanceof Unavailable)) throw error;
    warn(error.message);
    return undefined;
  }
}
