// AssemblyScript. Vectors of four realizations, one in each lane, and the memory that holds them.

/** Bytes of a vector, and of a complex number: a vector of real parts, then one of imaginary parts. */
export const VECTOR: usize = 16;
export const COMPLEX: usize = 32;

let end: usize = 0;

/** Each call lays out the memory anew: startOver, take each part, then grow. */
export function startOver(): void {
  end = (__heap_base + 63) & ~63;
}

export function take(bytes: usize): usize {
  const start = end;
  if (u64(end) + bytes > 0xffff_0000) unreachable();
  end += (bytes + 63) & ~63;
  return start;
}

export function grow(): void {
  const missingPages = i32(end >> 16) + 1 - memory.size();
  if (missingPages > 0 && memory.grow(missingPages) < 0) unreachable();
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
