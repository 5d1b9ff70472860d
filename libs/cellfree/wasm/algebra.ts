// AssemblyScript. The batched operations of native/algebra.h. Strides and steps are in bytes.
import { addBoth, addDifference, COMPLEX, im, put, re, VECTOR } from './vector';

/** As kMostCancellation in native/algebra.h. */
const MOST_CANCELLATION: f32 = 1024;
/** Long rows go in parts that stay in the cache. */
const PART: usize = 256;

/** The four complex sums of the last block of products. */
export const BLOCK = memory.data(128, 16);

export function isTrusted(terms: v128, result: v128): v128 {
  return f32x4.le(terms, f32x4.mul(result, f32x4.splat(MOST_CANCELLATION)));
}

export function squareOf(real: v128, imaginary: v128): v128 {
  return f32x4.add(f32x4.mul(real, real), f32x4.mul(imaginary, imaginary));
}

export function square(at: usize): v128 {
  return squareOf(re(at), im(at));
}

export function putScaled(out: usize, from: usize, factor: v128): void {
  put(out, f32x4.mul(re(from), factor), f32x4.mul(im(from), factor));
}

export function mask(from: usize, to: usize, lanes: v128): void {
  if (i32x4.all_true(lanes)) return;
  for (let at = from; at < to; at += VECTOR) v128.store(at, v128.and(v128.load(at), lanes));
}

/** Sets BLOCK[a][b] to Σ x_a[t]·conj(y_b[t]), for two rows of x and two of y. */
function twoByTwo(x: usize, y: usize, stride: usize, length: usize): void {
  let re00 = f32x4.splat(0);
  let im00 = re00,
    re01 = re00,
    im01 = re00,
    re10 = re00,
    im10 = re00,
    re11 = re00,
    im11 = re00;
  let x1 = x + stride,
    y1 = y + stride;
  for (
    const last = x + length * COMPLEX;
    x < last;
    x += COMPLEX, x1 += COMPLEX, y += COMPLEX, y1 += COMPLEX
  ) {
    const x0Re = re(x),
      x0Im = im(x),
      y0Re = re(y),
      y0Im = im(y);
    re00 = addBoth<f32>(re00, x0Re, y0Re, x0Im, y0Im);
    im00 = addDifference<f32>(im00, x0Im, y0Re, x0Re, y0Im);
    const y1Re = re(y1),
      y1Im = im(y1);
    re01 = addBoth<f32>(re01, x0Re, y1Re, x0Im, y1Im);
    im01 = addDifference<f32>(im01, x0Im, y1Re, x0Re, y1Im);
    const x1Re = re(x1),
      x1Im = im(x1);
    re10 = addBoth<f32>(re10, x1Re, y0Re, x1Im, y0Im);
    im10 = addDifference<f32>(im10, x1Im, y0Re, x1Re, y0Im);
    re11 = addBoth<f32>(re11, x1Re, y1Re, x1Im, y1Im);
    im11 = addDifference<f32>(im11, x1Im, y1Re, x1Re, y1Im);
  }
  put(BLOCK, re00, im00);
  put(BLOCK + COMPLEX, re01, im01);
  put(BLOCK + 2 * COMPLEX, re10, im10);
  put(BLOCK + 3 * COMPLEX, re11, im11);
}

/** Sets out[a] to Σ x[a·gap + t·step]·conj(y[t]), for four a. */
export function fourByOne(
  x: usize,
  gap: usize,
  step: usize,
  y: usize,
  length: usize,
  out: usize,
): void {
  let re0 = f32x4.splat(0);
  let im0 = re0,
    re1 = re0,
    im1 = re0,
    re2 = re0,
    im2 = re0,
    re3 = re0,
    im3 = re0;
  for (const last = y + length * COMPLEX; y < last; x += step, y += COMPLEX) {
    const yRe = re(y),
      yIm = im(y),
      x1 = x + gap,
      x2 = x1 + gap,
      x3 = x2 + gap;
    re0 = addBoth<f32>(re0, re(x), yRe, im(x), yIm);
    im0 = addDifference<f32>(im0, im(x), yRe, re(x), yIm);
    re1 = addBoth<f32>(re1, re(x1), yRe, im(x1), yIm);
    im1 = addDifference<f32>(im1, im(x1), yRe, re(x1), yIm);
    re2 = addBoth<f32>(re2, re(x2), yRe, im(x2), yIm);
    im2 = addDifference<f32>(im2, im(x2), yRe, re(x2), yIm);
    re3 = addBoth<f32>(re3, re(x3), yRe, im(x3), yIm);
    im3 = addDifference<f32>(im3, im(x3), yRe, re(x3), yIm);
  }
  put(out, re0, im0);
  put(out + COMPLEX, re1, im1);
  put(out + 2 * COMPLEX, re2, im2);
  put(out + 3 * COMPLEX, re3, im3);
}

/** Sets the 2×2 block at `out` to `kept` times itself, plus `sign` times BLOCK. */
function mergeBlock(out: usize, stride: usize, kept: v128, sign: v128): void {
  for (let at: usize = 0; at < 2 * COMPLEX; at += VECTOR) {
    const upper = v128.xor(v128.load(BLOCK + at), sign);
    const lower = v128.xor(v128.load(BLOCK + at, 2 * COMPLEX), sign);
    v128.store(out + at, f32x4.add(v128.and(v128.load(out + at), kept), upper));
    v128.store(out + stride + at, f32x4.add(v128.and(v128.load(out + stride + at), kept), lower));
  }
}

/** The lower triangle of X·Xᴴ, for n rows of X. */
export function formGram(
  x: usize,
  xStride: usize,
  n: usize,
  length: usize,
  gram: usize,
  stride: usize,
): void {
  for (let start: usize = 0; start < length; start += PART) {
    const part = x + start * COMPLEX;
    const kept = i32x4.splat(start > 0 ? -1 : 0);
    for (let j: usize = 0; j < n; j += 2) {
      for (let i = j; i < n; i += 2) {
        twoByTwo(part + i * xStride, part + j * xStride, xStride, min(PART, length - start));
        mergeBlock(gram + i * stride + j * COMPLEX, stride, kept, i32x4.splat(0));
      }
    }
  }
}

/** at −= x·y, given y by its parts. */
function subtractTimes(at: usize, x: usize, yRe: v128, yIm: v128): void {
  const xRe = re(x),
    xIm = im(x);
  put(
    at,
    f32x4.sub(re(at), f32x4.sub(f32x4.mul(xRe, yRe), f32x4.mul(xIm, yIm))),
    f32x4.sub(im(at), f32x4.add(f32x4.mul(xRe, yIm), f32x4.mul(xIm, yRe))),
  );
}

/** at −= conj(x)·y. */
function subtractConjugateTimes(at: usize, x: usize, yRe: v128, yIm: v128): void {
  const xRe = re(x),
    xIm = im(x);
  put(
    at,
    f32x4.sub(re(at), f32x4.add(f32x4.mul(xRe, yRe), f32x4.mul(xIm, yIm))),
    f32x4.sub(im(at), f32x4.sub(f32x4.mul(xRe, yIm), f32x4.mul(xIm, yRe))),
  );
}

/**
 * Replaces the lower triangle by its Cholesky factor, with the diagonal inverted. Returns the lanes
 * in which no pivot was lost to cancellation.
 */
export function factorise(l: usize, stride: usize, n: usize): v128 {
  const all = i32x4.splat(-1),
    minus = i32x4.splat(i32.MIN_VALUE),
    one = f32x4.splat(1);
  let trusted = all;
  for (let j: usize = 0; j < n; j += 2) {
    const corner = l + j * (stride + COMPLEX),
      below = corner + stride;
    const firstEntry = re(corner),
      secondEntry = re(below + COMPLEX);
    for (let i = j; j > 0 && i < n; i += 2) {
      twoByTwo(l + i * stride, l + j * stride, stride, j);
      mergeBlock(l + i * stride + j * COMPLEX, stride, all, minus);
    }
    trusted = v128.and(trusted, isTrusted(firstEntry, re(corner)));
    const first = f32x4.div(one, f32x4.sqrt(re(corner)));
    v128.store(corner, first);
    if (j + 1 == n) break;
    putScaled(below, below, first);
    const pivot = f32x4.sub(re(below + COMPLEX), square(below));
    trusted = v128.and(trusted, isTrusted(secondEntry, pivot));
    const second = f32x4.div(one, f32x4.sqrt(pivot));
    v128.store(below + COMPLEX, second);
    for (let at = below + stride; at < l + n * stride; at += stride) {
      putScaled(at, at, first);
      subtractConjugateTimes(at + COMPLEX, below, re(at), im(at));
      putScaled(at + COMPLEX, at + COMPLEX, second);
    }
  }
  return trusted;
}

/** x = (LLᴴ)⁻¹·x, for an x that is 0 before `from`. */
export function solve(l: usize, stride: usize, n: usize, from: usize, x: usize): void {
  const end = x + n * COMPLEX;
  let pivot = l + from * (stride + COMPLEX);
  for (let own = x + from * COMPLEX; own < end; own += COMPLEX, pivot += stride + COMPLEX) {
    const real = f32x4.mul(re(own), re(pivot)),
      imaginary = f32x4.mul(im(own), re(pivot));
    put(own, real, imaginary);
    for (let at = own + COMPLEX, entry = pivot + stride; at < end; at += COMPLEX, entry += stride)
      subtractTimes(at, entry, real, imaginary);
  }
  for (let own = end, row = l + n * stride; own > x;) {
    own -= COMPLEX;
    row -= stride;
    const scale = re(row + own - x);
    const real = f32x4.mul(re(own), scale),
      imaginary = f32x4.mul(im(own), scale);
    put(own, real, imaginary);
    for (let at = x, entry = row; at < own; at += COMPLEX, entry += COMPLEX)
      subtractConjugateTimes(at, entry, real, imaginary);
  }
}

/** Σ weights·|x|²: the size of the terms that cancel where a matrix of this diagonal multiplies x. */
export function weightedPower(x: usize, weights: usize, n: usize): v128 {
  let sum = f32x4.splat(0);
  for (const last = x + n * COMPLEX; x < last; x += COMPLEX, weights += VECTOR)
    sum = f32x4.add(sum, f32x4.mul(v128.load(weights), square(x)));
  return sum;
}

/** Adds v·vᴴ to a packed matrix. */
export function addOuter(v: usize, n: usize, packed: usize): void {
  const stride = n * VECTOR;
  for (let a: usize = 0; a < n; a++) {
    const own = v + a * COMPLEX,
      real = re(own),
      imaginary = im(own);
    let row = packed + a * stride;
    for (
      let at = v, column = packed + a * VECTOR;
      at < own;
      at += COMPLEX, row += VECTOR, column += stride
    ) {
      v128.store(row, addBoth<f32>(v128.load(row), real, re(at), imaginary, im(at)));
      v128.store(column, addDifference<f32>(v128.load(column), imaginary, re(at), real, im(at)));
    }
    v128.store(row, addBoth<f32>(v128.load(row), real, real, imaginary, imaginary));
  }
}
