/** For each user, the users of its pilot in order, itself among them. */
export function sharingUsers(pilots: Int32Array): Int32Array[] {
  const byPilot: number[][] = [];
  pilots.forEach((pilot, k) => (byPilot[pilot] ??= []).push(k));
  const lists = byPilot.map((users) => Int32Array.from(users));
  return Array.from(pilots, (pilot) => lists[pilot]);
}
