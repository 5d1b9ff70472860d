import { fromDb, isUplink, type Point, type Position } from '@libs/cellfree';
import {
  type DropSolution,
  resolveOnePoint,
  replayDrop,
  type Sources,
  type Spec,
} from '@libs/sweep';
import { brief } from '../explore/picture.js';

/** What the map of one drop shows, with no word on how. APs and users are numbered from 1 on it. */
export interface DropMap {
  readonly title: string;
  /** The side of the square in metres, unless the site gives all positions on a plane. */
  readonly sideM?: number;
  readonly wraps: boolean;
  readonly apPowerW: number;
  readonly isUplink: boolean;
  readonly aps: readonly MappedAp[];
  readonly users: readonly MappedUser[];
  readonly links: readonly Link[];
  readonly notes: readonly string[];
}

export interface MappedAp {
  readonly position: Position;
  readonly isAwake: boolean;
  /** Null where it sends nothing that is known, as on the uplink. */
  readonly load: number | null;
  readonly users: number;
}

export interface MappedUser {
  readonly position: Position;
  readonly pilot: number;
  readonly aps: number;
  readonly bestGainDb: number;
  readonly rate: number | null;
  readonly powerW: number | null;
  readonly missesQos: boolean;
}

export interface Link {
  readonly ap: number;
  readonly user: number;
  /** Of the power that is radiated for the user, or on the uplink of what its APs receive. */
  readonly share: number;
}

/** As results judge the QoS, in bit/s/Hz. */
const QOS_TOLERANCE = 1e-6;
/** An AP with this load is at its limit. */
export const FULL_LOAD = 0.999;
/** Where there are too many links to draw, those with this share of a user's power stand for them. */
const LEAST_SHARE = 0.02;
const MOST_LINKS = 3000;

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
const largest = (values: readonly number[]): number =>
  values.reduce((best, value, i) => (value > values[best] ? i : best), 0);

export const percent = (share: number): string => `${brief(100 * share, 2)}%`;

function targetOf({ qos }: Point, user: number): number {
  return typeof qos === 'object' ? qos[user] : typeof qos === 'number' ? qos : 0;
}

function writeTitle(drop: number, asked: DropSolution, shown: DropSolution, point: Point): string {
  if (asked.status === 'failed') return `Drop ${drop} failed: ${asked.reason}`;
  if (asked.status === 'solved')
    return `Drop ${drop}: ${brief(asked.eeMbitPerJ ?? 0)} Mbit/J, sum rate ${brief(asked.sumRate ?? 0)} bit/s/Hz`;
  // Only a scheme of one's own gives a reason, and the drop may be feasible for all that.
  if (asked.reason) return `Drop ${drop}: ${asked.reason}`;
  if (!shown.rates) return `Drop ${drop} is infeasible`;
  const wanted = typeof point.qos === 'number' ? `, and the QoS is ${point.qos}` : '';
  const most = Math.floor(1000 * Math.min(...shown.rates)) / 1000;
  return `Drop ${drop} is infeasible: the best common rate is ${most} bit/s/Hz${wanted}`;
}

/** Where the allocation that does best for all runs out of power. */
function bottleneck(
  { linkPowersW, userPowersW }: DropSolution,
  { apPowerW, uplinkPowerW }: Point,
): string {
  if (!linkPowersW) {
    const watts = userPowersW ?? [];
    return `User ${largest(watts) + 1} sends the most, ${percent(Math.max(...watts) / uplinkPowerW)} of its limit.`;
  }
  const loads = linkPowersW.map((row) => sum(row) / apPowerW);
  const full = loads.filter((load) => load >= FULL_LOAD).length;
  const ap = largest(loads);
  const user = largest(linkPowersW[ap]);
  const state =
    full > 1 ? `${full} APs are at their limit. AP ${ap + 1}` : `AP ${ap + 1}, the fullest,`;
  return `${state} spends ${percent(linkPowersW[ap][user] / apPowerW)} of its limit on user ${user + 1}.`;
}

function buildMap(
  drop: number,
  asked: DropSolution,
  shown: DropSolution,
  point: Point,
  spec: Spec,
): DropMap {
  const { apPositions, userPositions, serves, linkPowersW, rates, gainsDb, pilots, awake } = shown;
  const weights = isUplink(point)
    ? gainsDb.map((row, m) => row.map((db, k) => (serves[m][k] ? fromDb(db) : 0)))
    : linkPowersW;
  const totals = userPositions.map((_, k) => weights && sum(weights.map((row) => row[k])));
  const all = serves.flatMap((row, ap) =>
    row.flatMap((isServed, user): Link[] => {
      const share = (weights?.[ap][user] ?? 0) / (totals[user] || 1);
      return isServed ? [{ ap, user, share }] : [];
    }),
  );
  const asleep = awake.filter((isAwake) => !isAwake).length;
  const servesAll = all.length === (apPositions.length - asleep) * userPositions.length;
  const isThinned = servesAll || all.length > MOST_LINKS;
  const quantity = isUplink(point) ? 'gain' : 'power';
  const isOwnPlane = !point.wrapAround && spec.apPositions && spec.userPositions;
  return {
    title: writeTitle(drop, asked, shown, point),
    sideM: isOwnPlane ? undefined : 1000 * point.areaKm,
    wraps: point.wrapAround,
    apPowerW: point.apPowerW,
    isUplink: isUplink(point),
    aps: apPositions.map((position, m) => ({
      position,
      isAwake: awake[m] ?? true,
      load: linkPowersW && sum(linkPowersW[m]) / point.apPowerW,
      users: serves[m].filter(Boolean).length,
    })),
    users: userPositions.map((position, k) => ({
      position,
      pilot: pilots[k],
      aps: serves.filter((row) => row[k]).length,
      bestGainDb: gainsDb[largest(gainsDb.map((row) => row[k]))][k],
      rate: rates && rates[k],
      powerW: shown.userPowersW?.[k] ?? null,
      missesQos: rates !== null && rates[k] < targetOf(point, k) - QOS_TOLERANCE,
    })),
    links: isThinned ? all.filter(({ share }) => share >= LEAST_SHARE) : all,
    notes: [
      ...(shown !== asked && rates
        ? ['Shown: max-min power control.', bottleneck(shown, point)]
        : []),
      ...(asleep > 0 ? [`${asleep} of ${awake.length} APs sleep.`] : []),
      ...(servesAll ? [`Every AP ${asleep > 0 ? 'that is awake ' : ''}serves every user.`] : []),
      `Lines: ${isThinned ? `links with ${percent(LEAST_SHARE)} or more of a user's ${quantity}` : 'who serves whom'}, wider for more${isThinned ? '' : ` ${quantity}`}.`,
      ...(point.wrapAround ? ['The edges wrap around.'] : []),
    ],
  };
}

/** Replays a drop for its map. One that is infeasible is shown with the most that all can have. */
export function mapDrop(
  drop: number,
  sources: Sources,
  isInteractive = false,
): { solution: DropSolution; map: DropMap } {
  const solution = replayDrop(drop, sources, isInteractive);
  const overrides = [...(sources.overrides ?? []), { key: 'scheme', value: 'max-min' }];
  const shown =
    solution.status === 'infeasible' ? replayDrop(drop, { ...sources, overrides }) : solution;
  const { point, spec } = resolveOnePoint(sources);
  return { solution, map: buildMap(drop, solution, shown, point, spec) };
}
