/** Whom a beam takes into account: all users, or those that the APs of its cluster serve. */
export type Suppresses = 'all' | 'served';

/** Users with the same cluster, whose beams come from one factorisation. All lists are in order. */
export interface Group {
  readonly aps: readonly number[];
  readonly suppressed: readonly number[];
  readonly beams: readonly number[];
}

export function indicesWhere(count: number, holds: (index: number) => boolean): number[] {
  const indices: number[] = [];
  for (let index = 0; index < count; index++) if (holds(index)) indices.push(index);
  return indices;
}

export function groupByCluster(serves: Uint8Array, users: number, suppresses: Suppresses): Group[] {
  const clusters = Array.from({ length: users }, (): number[] => []);
  const served = Array.from({ length: serves.length / users }, (_, m) => {
    const own = indicesWhere(users, (k) => serves[m * users + k] === 1);
    for (const k of own) clusters[k].push(m);
    return own;
  });
  function findSuppressed(aps: readonly number[]): number[] {
    const isSuppressed = new Uint8Array(users).fill(Number(suppresses === 'all'));
    for (const m of aps) for (const k of served[m]) isSuppressed[k] = 1;
    return indicesWhere(users, (k) => isSuppressed[k] === 1);
  }

  const byCluster = new Map<string, Group & { beams: number[] }>();
  clusters.forEach((aps, k) => {
    const group = byCluster.get(aps.join());
    if (group) group.beams.push(k);
    else byCluster.set(aps.join(), { aps, suppressed: findSuppressed(aps), beams: [k] });
  });
  return [...byCluster.values()];
}
