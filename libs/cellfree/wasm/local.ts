// AssemblyScript. The beams of one AP, as in native/local.h.
import {
  addOuter,
  BLOCK,
  factorise,
  formGram,
  fourByOne,
  isTrusted,
  mask,
  putScaled,
  solve,
  square,
  squareOf,
  weightedPower,
} from './algebra';
import {
  addOwnGain,
  addTo,
  beams,
  beamVectors,
  blocks,
  diagonal,
  drawEstimates,
  estimateOf,
  factor,
  firstSharing,
  suppressed,
  matrices,
  nextSharing,
  OWN_SUMS,
  size,
  stack,
  sums,
  targetOf,
  userAt,
  users,
  weightOf,
  wideColumns,
  wideEstimate,
  wideUpper,
} from './batch';
import { multiplyAdjoint } from './fixed-matrices';
import { halfOf, narrow, precode } from './guard';
import { addBoth, addDifference, COMPLEX, im, put, re, VECTOR } from './vector';

/** Sets BLOCK to Σ x[t]·conj(y[t]). */
function dot(x: usize, y: usize, n: usize): void {
  let real = f32x4.splat(0),
    imaginary = real;
  for (const last = x + n * COMPLEX; x < last; x += COMPLEX, y += COMPLEX) {
    real = addBoth<f32>(real, re(x), re(y), im(x), im(y));
    imaginary = addDifference<f32>(imaginary, im(x), re(y), re(x), im(y));
  }
  put(BLOCK, real, imaginary);
}

/** The real or imaginary part of entry (a, b) of F, whose blocks lie on its diagonal. */
function fixedEntry(a: usize, b: usize, part: usize): f32 {
  const column = b - (a - (a % size));
  return column < size ? load<f32>(matrices + 8 * (a * size + column) + 4 * part) : 0;
}

/** F is the same in every realization, so it is put beside the estimates once. */
export function prepareLocal(): void {
  const n = blocks * size;
  for (let a: usize = 0; a < n; a++) {
    for (let b: usize = 0; b < n; b++) {
      const at = stack + (a * ((suppressed + n) | 1) + suppressed + b) * COMPLEX;
      put(at, f32x4.splat(fixedEntry(a, b, 0)), f32x4.splat(fixedEntry(a, b, 1)));
    }
  }
}

function fillStack(n: usize, stride: usize): void {
  const end = stack + n * stride;
  for (let i: usize = 0; i < suppressed; i++) {
    const weight = f32x4.splat(weightOf(userAt(i)));
    for (
      let at = stack + i * COMPLEX, from = estimateOf(userAt(i));
      at < end;
      at += stride, from += COMPLEX
    )
      putScaled(at, from, weight);
  }
}

function formBeams(n: usize, wanted: v128): v128 {
  const bytes = n * COMPLEX,
    stride = ((suppressed + n) | 1) * COMPLEX,
    factorStride = bytes + COMPLEX;
  fillStack(n, stride);
  formGram(stack, stride, n, suppressed + n, factor, factorStride);
  for (let a: usize = 0; a < n; a++)
    v128.store(diagonal + a * VECTOR, re(factor + a * (factorStride + COMPLEX)));
  let trusted = factorise(factor, factorStride, n);
  for (let i = suppressed - beams, v = beamVectors; i < suppressed; i++, v += bytes) {
    const own = estimateOf(userAt(i));
    for (let at: usize = 0; at < bytes; at += COMPLEX) put(v + at, re(own + at), im(own + at));
    solve(factor, factorStride, n, 0, v);
    dot(v, own, n);
    trusted = v128.and(trusted, isTrusted(weightedPower(v, diagonal, n), re(BLOCK)));
  }
  mask(beamVectors, beamVectors + beams * bytes, wanted);
  return trusted;
}

function formBeamsInDouble(n: usize, lanes: v128): void {
  const height = (suppressed + n) * COMPLEX,
    scratch = wideColumns + n * height;
  for (let half: usize = 0; half < 2; half++) {
    if (halfOf(lanes, half) == 0) continue;
    for (let i: usize = 0; i < suppressed; i++) {
      const weight = f64x2.splat(weightOf(userAt(i)));
      for (let m: usize = 0; m < blocks; m++)
        wideEstimate(m, userAt(i), half, scratch + m * size * COMPLEX);
      for (let a: usize = 0, at = scratch; a < n; a++, at += COMPLEX)
        put(
          wideColumns + a * height + i * COMPLEX,
          f64x2.mul(re(at), weight),
          f64x2.mul(im(at), weight),
        );
    }
    for (let a: usize = 0; a < n; a++) {
      for (let b: usize = 0; b < n; b++) {
        const at = wideColumns + a * height + (suppressed + b) * COMPLEX;
        put(at, f64x2.splat(fixedEntry(a, b, 0)), f64x2.splat(fixedEntry(a, b, 1)));
      }
    }
    precode(wideColumns, wideUpper, suppressed + n, n);
    for (let i = suppressed - beams, v = beamVectors; i < suppressed; i++) {
      const scale = 1 / f64(weightOf(userAt(i)));
      for (let a: usize = 0; a < n; a++, v += COMPLEX)
        narrow(wideColumns + a * height + i * COMPLEX, scale, lanes, half, v);
    }
  }
}

/** Adds |h_kᴴv|² of every user k to its sum. */
function addSquares(v: usize, n: usize, squares: usize): void {
  const end = squares + users * VECTOR;
  for (let estimate = estimateOf(0); squares < end; estimate += 4 * n * COMPLEX) {
    fourByOne(estimate, n * COMPLEX, COMPLEX, v, n, BLOCK);
    for (
      let at = BLOCK;
      at < BLOCK + 4 * COMPLEX && squares < end;
      at += COMPLEX, squares += VECTOR
    )
      addTo(squares, square(at));
  }
}

function addSquaresOfOne(v: usize, squares: usize): void {
  const power = square(v),
    end = squares + users * VECTOR;
  for (let h = estimateOf(0); squares < end; h += COMPLEX, squares += VECTOR)
    addTo(squares, f32x4.mul(power, square(h)));
}

/** With the beam in registers. */
function addSquaresOfFour(v: usize, squares: usize): void {
  const re0 = re(v),
    im0 = im(v),
    re1 = re(v + COMPLEX),
    im1 = im(v + COMPLEX);
  const re2 = re(v + 2 * COMPLEX),
    im2 = im(v + 2 * COMPLEX),
    re3 = re(v + 3 * COMPLEX),
    im3 = im(v + 3 * COMPLEX);
  const end = squares + users * VECTOR;
  for (let h = estimateOf(0); squares < end; h += 4 * COMPLEX, squares += VECTOR) {
    let a = v128.load(h),
      b = v128.load(h, 16);
    let real = f32x4.add(f32x4.mul(a, re0), f32x4.mul(b, im0));
    let imaginary = f32x4.sub(f32x4.mul(a, im0), f32x4.mul(b, re0));
    a = v128.load(h, 32);
    b = v128.load(h, 48);
    real = addBoth<f32>(real, a, re1, b, im1);
    imaginary = addDifference<f32>(imaginary, a, im1, b, re1);
    a = v128.load(h, 64);
    b = v128.load(h, 80);
    real = addBoth<f32>(real, a, re2, b, im2);
    imaginary = addDifference<f32>(imaginary, a, im2, b, re2);
    a = v128.load(h, 96);
    b = v128.load(h, 112);
    real = addBoth<f32>(real, a, re3, b, im3);
    imaginary = addDifference<f32>(imaginary, a, im3, b, re3);
    addTo(squares, squareOf(real, imaginary));
  }
}

/** Returns where the next record starts. */
function addRecord(v: usize, n: usize, user: usize, wanted: v128, record: usize): usize {
  const squares = record + OWN_SUMS * VECTOR;
  if (n == 1) addSquaresOfOne(v, squares);
  else if (n == 4) addSquaresOfFour(v, squares);
  else addSquares(v, n, squares);
  const outers = squares + users * VECTOR;
  let sum = outers + n * size * VECTOR;
  for (let k = firstSharing(user); k < users; k = nextSharing(k), sum += 2 * VECTOR) {
    dot(v, estimateOf(k), n);
    addTo(sum, re(BLOCK));
    addTo(sum + VECTOR, im(BLOCK));
    if (k != user) continue;
    addOwnGain(re(BLOCK), v128.and(f32x4.sub(f32x4.splat(targetOf(k)), re(BLOCK)), wanted), record);
  }
  for (let r: usize = 0; r < n; r += size) {
    multiplyAdjoint(matrices + 8 * r * size, size, v + r * COMPLEX);
    addOuter(v + r * COMPLEX, size, outers + r * size * VECTOR);
  }
  return sum;
}

export function addLocal(state: usize, wanted: v128): void {
  const n = blocks * size;
  drawEstimates(state);
  formBeamsInDouble(n, v128.andnot(wanted, formBeams(n, wanted)));
  for (
    let i = suppressed - beams, v = beamVectors, record = sums;
    i < suppressed;
    i++, v += n * COMPLEX
  )
    record = addRecord(v, n, userAt(i), wanted, record);
}
