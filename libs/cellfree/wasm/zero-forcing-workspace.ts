// AssemblyScript. The memory of one batch of zero-forcing.

import { COMPLEX, grow, startOver, take, VECTOR } from './vector';

export let rows: usize = 0;
export let users: usize = 0;
export let pilots: usize = 0;
/** Sizes padded with zeros to whole 2×2 register blocks. */
export let evenRows: usize = 0;
export let evenUsers: usize = 0;
/** Bytes from one row to the next. Not a power of two, or a column would crowd the cache. */
export let stride: usize = 0;

export let lanes: usize = 0;
export let deviations: usize = 0;
export let totals: usize = 0;
export let channel: usize = 0;
export let gram: usize = 0;
export let upper: usize = 0;
export let inverse: usize = 0;
export let sums: usize = 0;
export let wideColumns: usize = 0;
export let wideUpper: usize = 0;

export function reserve(rowCount: usize, userCount: usize, pilotCount: usize): void {
  rows = rowCount;
  users = userCount;
  pilots = pilotCount;
  evenRows = (rows + 1) & ~1;
  evenUsers = (users + 1) & ~1;
  stride = (evenUsers + 2) * COMPLEX;

  startOver();
  lanes = take(16 * VECTOR);
  deviations = take(4 * rows * users);
  totals = take(8 * rows * users);
  channel = take(evenRows * stride);
  gram = take(evenUsers * stride);
  upper = take(evenUsers * stride);
  inverse = take(evenUsers * stride);
  sums = take(evenRows * evenUsers * VECTOR);
  wideColumns = take(rows * users * COMPLEX);
  wideUpper = take(users * users * COMPLEX);

  grow();
  memory.fill(channel, 0, wideColumns - channel);
}
