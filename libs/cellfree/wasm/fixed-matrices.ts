// AssemblyScript. Products of a vector in each lane with a small matrix that all lanes share.
// V8 does not unroll a short loop, so the usual sizes are written out.
import { addBoth, addDifference, COMPLEX, im, put, re } from './vector';

/** Bytes of an entry of a fixed matrix. */
const ENTRY: usize = 8;

function entryRe(at: usize): v128 {
  return v128.load32_splat(at);
}

function entryIm(at: usize): v128 {
  return v128.load32_splat(at, 4);
}

function productRe(entry: usize, x: usize): v128 {
  return f32x4.sub(f32x4.mul(entryRe(entry), re(x)), f32x4.mul(entryIm(entry), im(x)));
}

function productIm(entry: usize, x: usize): v128 {
  return f32x4.add(f32x4.mul(entryRe(entry), im(x)), f32x4.mul(entryIm(entry), re(x)));
}

/** out = matrix·x. */
export function multiply(matrix: usize, n: usize, x: usize, out: usize): void {
  const last = x + n * COMPLEX;
  for (const end = out + n * COMPLEX; out < end; out += COMPLEX) {
    let real = productRe(matrix, x);
    let imaginary = productIm(matrix, x);
    matrix += ENTRY;
    for (let at = x + COMPLEX; at < last; at += COMPLEX, matrix += ENTRY) {
      real = f32x4.add(real, productRe(matrix, at));
      imaginary = f32x4.add(imaginary, productIm(matrix, at));
    }
    put(out, real, imaginary);
  }
}

export function multiplyOne(matrix: usize, x: usize, out: usize): void {
  put(out, productRe(matrix, x), productIm(matrix, x));
}

export function multiplyFour(matrix: usize, x: usize, out: usize): void {
  const re0 = re(x),
    im0 = im(x),
    re1 = re(x + COMPLEX),
    im1 = im(x + COMPLEX);
  const re2 = re(x + 2 * COMPLEX),
    im2 = im(x + 2 * COMPLEX),
    re3 = re(x + 3 * COMPLEX),
    im3 = im(x + 3 * COMPLEX);
  for (const end = out + 4 * COMPLEX; out < end; out += COMPLEX, matrix += 4 * ENTRY) {
    let a = v128.load32_splat(matrix),
      b = v128.load32_splat(matrix, 4);
    let real = f32x4.sub(f32x4.mul(a, re0), f32x4.mul(b, im0));
    let imaginary = f32x4.add(f32x4.mul(a, im0), f32x4.mul(b, re0));
    a = v128.load32_splat(matrix, 8);
    b = v128.load32_splat(matrix, 12);
    real = addDifference<f32>(real, a, re1, b, im1);
    imaginary = addBoth<f32>(imaginary, a, im1, b, re1);
    a = v128.load32_splat(matrix, 16);
    b = v128.load32_splat(matrix, 20);
    real = addDifference<f32>(real, a, re2, b, im2);
    imaginary = addBoth<f32>(imaginary, a, im2, b, re2);
    a = v128.load32_splat(matrix, 24);
    b = v128.load32_splat(matrix, 28);
    real = addDifference<f32>(real, a, re3, b, im3);
    imaginary = addBoth<f32>(imaginary, a, im3, b, re3);
    put(out, real, imaginary);
  }
}

/** out = matrix·x, for a lower triangular matrix with a real diagonal. */
export function multiplyLower(matrix: usize, n: usize, x: usize, out: usize): void {
  for (let a: usize = 0; a < n; a++, matrix += n * ENTRY) {
    const own = x + a * COMPLEX;
    let real = f32x4.mul(entryRe(matrix + a * ENTRY), re(own));
    let imaginary = f32x4.mul(entryRe(matrix + a * ENTRY), im(own));
    for (let at = x, entry = matrix; at < own; at += COMPLEX, entry += ENTRY) {
      real = f32x4.add(real, productRe(entry, at));
      imaginary = f32x4.add(imaginary, productIm(entry, at));
    }
    put(out + a * COMPLEX, real, imaginary);
  }
}

export function multiplyLowerOne(matrix: usize, x: usize, out: usize): void {
  const scale = entryRe(matrix);
  put(out, f32x4.mul(scale, re(x)), f32x4.mul(scale, im(x)));
}

export function multiplyLowerFour(matrix: usize, x: usize, out: usize): void {
  const re0 = re(x),
    im0 = im(x),
    re1 = re(x + COMPLEX),
    im1 = im(x + COMPLEX);
  const re2 = re(x + 2 * COMPLEX),
    im2 = im(x + 2 * COMPLEX),
    re3 = re(x + 3 * COMPLEX),
    im3 = im(x + 3 * COMPLEX);
  let a = v128.load32_splat(matrix);
  let real = f32x4.mul(a, re0),
    imaginary = f32x4.mul(a, im0);
  put(out, real, imaginary);

  a = v128.load32_splat(matrix, 40);
  real = f32x4.mul(a, re1);
  imaginary = f32x4.mul(a, im1);
  a = v128.load32_splat(matrix, 32);
  let b = v128.load32_splat(matrix, 36);
  real = addDifference<f32>(real, a, re0, b, im0);
  imaginary = addBoth<f32>(imaginary, a, im0, b, re0);
  put(out + COMPLEX, real, imaginary);

  a = v128.load32_splat(matrix, 80);
  real = f32x4.mul(a, re2);
  imaginary = f32x4.mul(a, im2);
  a = v128.load32_splat(matrix, 64);
  b = v128.load32_splat(matrix, 68);
  real = addDifference<f32>(real, a, re0, b, im0);
  imaginary = addBoth<f32>(imaginary, a, im0, b, re0);
  a = v128.load32_splat(matrix, 72);
  b = v128.load32_splat(matrix, 76);
  real = addDifference<f32>(real, a, re1, b, im1);
  imaginary = addBoth<f32>(imaginary, a, im1, b, re1);
  put(out + 2 * COMPLEX, real, imaginary);

  a = v128.load32_splat(matrix, 120);
  real = f32x4.mul(a, re3);
  imaginary = f32x4.mul(a, im3);
  a = v128.load32_splat(matrix, 96);
  b = v128.load32_splat(matrix, 100);
  real = addDifference<f32>(real, a, re0, b, im0);
  imaginary = addBoth<f32>(imaginary, a, im0, b, re0);
  a = v128.load32_splat(matrix, 104);
  b = v128.load32_splat(matrix, 108);
  real = addDifference<f32>(real, a, re1, b, im1);
  imaginary = addBoth<f32>(imaginary, a, im1, b, re1);
  a = v128.load32_splat(matrix, 112);
  b = v128.load32_splat(matrix, 116);
  real = addDifference<f32>(real, a, re2, b, im2);
  imaginary = addBoth<f32>(imaginary, a, im2, b, re2);
  put(out + 3 * COMPLEX, real, imaginary);
}

/** x = matrixᴴ·x, for such a matrix. */
export function multiplyAdjoint(matrix: usize, n: usize, x: usize): void {
  for (const last = x + n * COMPLEX; x < last; x += COMPLEX, matrix += (n + 1) * ENTRY) {
    let real = f32x4.mul(entryRe(matrix), re(x));
    let imaginary = f32x4.mul(entryRe(matrix), im(x));
    for (let at = x + COMPLEX, entry = matrix; at < last; at += COMPLEX) {
      entry += n * ENTRY;
      real = addBoth<f32>(real, re(at), entryRe(entry), im(at), entryIm(entry));
      imaginary = addDifference<f32>(imaginary, im(at), entryRe(entry), re(at), entryIm(entry));
    }
    put(x, real, imaginary);
  }
}

/** out = matrix·x, for an x in double precision. */
export function multiplyWide(matrix: usize, n: usize, x: usize, out: usize): void {
  for (const end = out + n * COMPLEX; out < end; out += COMPLEX) {
    let real = f64x2.splat(0);
    let imaginary = real;
    for (let at = x; at < x + n * COMPLEX; at += COMPLEX, matrix += ENTRY) {
      const wideRe = f64x2.splat(load<f32>(matrix));
      const wideIm = f64x2.splat(load<f32>(matrix, 4));
      real = addDifference<f64>(real, wideRe, re(at), wideIm, im(at));
      imaginary = addBoth<f64>(imaginary, wideRe, im(at), wideIm, re(at));
    }
    put(out, real, imaginary);
  }
}
