// AssemblyScript. The double-precision path, for realizations that single precision cannot invert.
import { addBoth, addDifference, COMPLEX, im, put, putScaledRest, re, VECTOR } from './vector';

/** A unit column with less squared length than this outside the others is rounding noise. */
const LEAST_RESIDUAL = 1e-26;

let wideColumns: usize = 0;
let wideUpper: usize = 0;
let rows: usize = 0;
let users: usize = 0;

function column(k: usize): usize {
  return wideColumns + k * rows * COMPLEX;
}

function factorAt(k: usize, j: usize): usize {
  return wideUpper + (k * users + j) * COMPLEX;
}

/** a += factor·b. */
function addMultiple(a: usize, factorRe: v128, factorIm: v128, b: usize): void {
  for (const last = a + rows * COMPLEX; a < last; a += COMPLEX, b += COMPLEX) {
    put(
      a,
      addDifference<f64>(re(a), factorRe, re(b), factorIm, im(b)),
      addBoth<f64>(im(a), factorRe, im(b), factorIm, re(b)),
    );
  }
}

/**
 * Turns the columns of G into those of G(GᴴG)⁻¹ by modified Gram-Schmidt, which does not square the
 * condition number. With G = QU, QᴴQ = D and U unit triangular, that is Q·D⁻¹·U⁻ᴴ. It stores −U.
 */
export function precode(columns: usize, upper: usize, height: usize, width: usize): void {
  wideColumns = columns;
  wideUpper = upper;
  rows = height;
  users = width;
  const zero = f64x2.splat(0);
  for (let k: usize = 0; k < users; k++) {
    putScaledRest<f64>(factorAt(k, k), zero, zero, column(k), column(k), rows, f64x2.splat(-1));
    const residual = re(factorAt(k, k));
    const fullRank = f64x2.gt(residual, f64x2.splat(LEAST_RESIDUAL));
    const scale = v128.bitselect(f64x2.div(f64x2.splat(1), residual), f64x2.splat(NaN), fullRank);
    put(factorAt(k, k), scale, zero);
    for (let j = k + 1; j < users; j++) {
      putScaledRest<f64>(factorAt(k, j), zero, zero, column(j), column(k), rows, scale);
      addMultiple(column(j), re(factorAt(k, j)), im(factorAt(k, j)), column(k));
    }
  }
  for (let k = users; k-- > 0;) {
    const scale = re(factorAt(k, k));
    for (let at = column(k); at < column(k + 1); at += VECTOR)
      v128.store(at, f64x2.mul(re(at), scale));
    for (let j = k + 1; j < users; j++) {
      addMultiple(column(k), re(factorAt(k, j)), f64x2.neg(im(factorAt(k, j))), column(j));
    }
  }
}

export function widen(at: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(at));
}

/** All ones in each of the two lanes of this half of a mask that is set. */
export function halfOf(mask: v128, half: usize): i64 {
  return half == 0 ? i64x2.extract_lane(mask, 0) : i64x2.extract_lane(mask, 1);
}

/** Puts factor times the double at `from` in the lanes of `mask` that lie in this half of `to`. */
export function narrow(from: usize, factor: f64, mask: v128, half: usize, to: usize): void {
  for (let part: usize = 0; part < COMPLEX; part += VECTOR) {
    const value = f32x4.demote_f64x2_zero(f64x2.mul(v128.load(from + part), f64x2.splat(factor)));
    const at = to + part + 8 * half;
    const mixed = v128.bitselect(value, v128.load64_zero(at), i64x2.splat(halfOf(mask, half)));
    v128.store64_lane(at, mixed, 0);
  }
}
