// AssemblyScript. The double-precision path, for realizations that single precision cannot invert.
import {
  addBoth,
  addDifference,
  channel,
  COMPLEX,
  evenUsers,
  im,
  put,
  putScaledRest,
  re,
  rows,
  stride,
  sums,
  users,
  VECTOR,
  wideColumns,
  wideUpper,
} from './workspace';

/** A unit column with less squared length than this outside the others is rounding noise. */
const LEAST_RESIDUAL = 1e-26;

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
function precode(): void {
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

function widen(at: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(at));
}

/** Redoes the lanes of `mask`, two at a time. Discarding them would bias theta. */
export function addPrecoderInDouble(mask: v128): void {
  for (let half: usize = 0; half < 2; half++) {
    const halfMask = half == 0 ? i64x2.extract_lane(mask, 0) : i64x2.extract_lane(mask, 1);
    if (halfMask == 0) continue;
    for (let r: usize = 0; r < rows; r++) {
      for (let k: usize = 0; k < users; k++) {
        const value = channel + r * stride + k * COMPLEX + 8 * half;
        put(column(k) + r * COMPLEX, widen(value), widen(value + VECTOR));
      }
    }
    precode();
    for (let r: usize = 0; r < rows; r++) {
      for (let k: usize = 0; k < users; k++) {
        const b = column(k) + r * COMPLEX;
        const power = f32x4.demote_f64x2_zero(
          addBoth<f64>(f64x2.splat(0), re(b), re(b), im(b), im(b)),
        );
        const sum = sums + (r * evenUsers + k) * VECTOR + 8 * half;
        v128.store64_lane(
          sum,
          f32x4.add(v128.load64_zero(sum), v128.and(power, i64x2.splat(halfMask))),
          0,
        );
      }
    }
  }
}
