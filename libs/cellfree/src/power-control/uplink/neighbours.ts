/** K×K: 1 where user i (column) is in S_k, which is to say that an AP serves both. */
export function findNeighbours(serves: Uint8Array, users: number): Uint8Array {
  const neighbours = new Uint8Array(users * users);
  for (let row = 0; row < serves.length; row += users) {
    for (let k = 0; k < users; k++) {
      if (!serves[row + k]) continue;
      for (let i = 0; i < users; i++) neighbours[k * users + i] |= serves[row + i];
    }
  }
  return neighbours;
}
