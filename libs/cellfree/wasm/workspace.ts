// AssemblyScript. The memory of one batch of four realizations, one in each lane.

/** Bytes of a vector, and of a complex number: a vector of real parts, then one of imaginary parts. */
export const VECTOR: usize = 16;
export const COMPLEX: usize = 32;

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

let end: usize = 0;

function take(bytes: usize): usize {
  const start = end;
  end += (bytes + 63) & ~63;
  return start;
}

export function reserve(rowCount: usize, userCount: usize, pilotCount: usize): void {
  rows = rowCount;
  users = userCount;
  pilots = pilotCount;
  evenRows = (rows + 1) & ~1;
  evenUsers = (users + 1) & ~1;
  stride = (evenUsers + 2) * COMPLEX;

  end = (__heap_base + 63) & ~63;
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

  const missingPages = i32(end >> 16) + 1 - memory.size();
  if (missingPages > 0 && memory.grow(missingPages) < 0) unreachable();
  memory.fill(channel, 0, wideColumns - channel);
}

export function re(at: usize): v128 {
  return v128.load(at);
}

export function im(at: usize): v128 {
  return v128.load(at, 16);
}

export function put(at: usize, real: v128, imaginary: v128): void {
  v128.store(at, real);
  v128.store(at, imaginary, 16);
}

/** sum + (a·b + c·d), in lanes of type T. */
export function addBoth<T>(sum: v128, a: v128, b: v128, c: v128, d: v128): v128 {
  return v128.add<T>(sum, v128.add<T>(v128.mul<T>(a, b), v128.mul<T>(c, d)));
}

/** sum + (a·b − c·d). */
export function addDifference<T>(sum: v128, a: v128, b: v128, c: v128, d: v128): v128 {
  return v128.add<T>(sum, v128.sub<T>(v128.mul<T>(a, b), v128.mul<T>(c, d)));
}

/** Stores scale·(start − Σ a[t]·conj(b[t])) at `out`. */
export function putScaledRest<T>(
  out: usize,
  startRe: v128,
  startIm: v128,
  a: usize,
  b: usize,
  length: usize,
  scale: v128,
): void {
  let real = f32x4.splat(0);
  let imaginary = real;
  for (const last = a + length * COMPLEX; a < last; a += COMPLEX, b += COMPLEX) {
    real = addBoth<T>(real, re(a), re(b), im(a), im(b));
    imaginary = addDifference<T>(imaginary, im(a), re(b), re(a), im(b));
  }
  put(
    out,
    v128.mul<T>(v128.sub<T>(startRe, real), scale),
    v128.mul<T>(v128.sub<T>(startIm, imaginary), scale),
  );
}
