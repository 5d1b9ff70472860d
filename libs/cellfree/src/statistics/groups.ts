/** Whom a beam takes into account: all users, or those that the APs of its cluster serve. */
export type Heeds = 'all' | 'served';

/** Users with the same cluster, whose beams come from one factorisation. All lists are in order. */
export interface Group {
  readonly aps: readonly number[];
  readonly heeded: readonly number[];
  readonly beams: readonly number[];
}

export function indicesWhere(count: number, holds: (index: number) => boolean): number[] {
  const indices: number[] = [];
  for (let index = 0; index < count; index++) if (holds(index)) indices.push(index);
  return indices;
}

export function groupsOf(serves: Uint8Array, users: number, heeds: Heeds): Group[] {
  const byCluster = new Map<string, Group & { beams: number[] }>();
  for (let k = 0; k < users; k++) {
    const aps = indicesWhere(serves.length / users, (m) => serves[m * users + k] === 1);
    const isHeeded = (i: number): boolean =>
      heeds === 'all' || aps.some((m) => serves[m * users + i] === 1);
    const cluster = aps.join();
    const group = byCluster.get(cluster);
    if (group) group.beams.push(k);
    else byCluster.set(cluster, { aps, heeded: indicesWhere(users, isHeeded), beams: [k] });
  }
  return [...byCluster.values()];
}
