// AssemblyScript. The method of native/zero-forcing.h, four lanes wide and unfused.
import { drawRow } from './fading';
import { halfOf, precode, widen } from './guard';
import { addBoth, addDifference, COMPLEX, im, put, putScaledRest, re, VECTOR } from './vector';
import {
  channel,
  deviations,
  evenRows,
  evenUsers,
  gram,
  inverse,
  lanes,
  pilots,
  rows,
  stride,
  sums,
  totals,
  upper,
  users,
  wideColumns,
  wideUpper,
} from './zero-forcing-workspace';

/** Rows are worked on in blocks that stay in the cache. */
const BLOCK_ROWS: usize = 32;
/** As kMostInflation in native/zero-forcing.h. */
const MOST_INFLATION: f32 = 256;

/** A 2×2 block of complex sums. */
const BLOCK = memory.data(128, 16);

export function lanesAt(): usize {
  return lanes;
}

export function deviationsAt(): usize {
  return deviations;
}

export function totalsAt(): usize {
  return totals;
}

function entry(matrix: usize, row: usize, column: usize): usize {
  return matrix + row * stride + column * COMPLEX;
}

/**
 * Sets BLOCK[a][b] to Σ conj(x_a)·y_b over `length` terms that lie `step` bytes apart. The second x
 * and the second y lie `gap` bytes after the first.
 */
function multiplyBlock(x: usize, y: usize, gap: usize, step: usize, length: usize): void {
  let re00 = f32x4.splat(0);
  let im00 = re00,
    re01 = re00,
    im01 = re00,
    re10 = re00,
    im10 = re00,
    re11 = re00,
    im11 = re00;
  for (const last = x + length * step; x < last; x += step, y += step) {
    const x0Re = re(x),
      x0Im = im(x),
      y0Re = re(y),
      y0Im = im(y);
    re00 = addBoth<f32>(re00, x0Re, y0Re, x0Im, y0Im);
    im00 = addDifference<f32>(im00, x0Re, y0Im, x0Im, y0Re);
    const y1Re = re(y + gap),
      y1Im = im(y + gap);
    re01 = addBoth<f32>(re01, x0Re, y1Re, x0Im, y1Im);
    im01 = addDifference<f32>(im01, x0Re, y1Im, x0Im, y1Re);
    const x1Re = re(x + gap),
      x1Im = im(x + gap);
    re10 = addBoth<f32>(re10, x1Re, y0Re, x1Im, y0Im);
    im10 = addDifference<f32>(im10, x1Re, y0Im, x1Im, y0Re);
    re11 = addBoth<f32>(re11, x1Re, y1Re, x1Im, y1Im);
    im11 = addDifference<f32>(im11, x1Re, y1Im, x1Im, y1Re);
  }
  put(BLOCK, re00, im00);
  put(BLOCK + COMPLEX, re01, im01);
  put(BLOCK + 2 * COMPLEX, re10, im10);
  put(BLOCK + 3 * COMPLEX, re11, im11);
}

function addComplex(to: usize, from: usize): void {
  put(to, f32x4.add(re(to), re(from)), f32x4.add(im(to), im(from)));
}

/** Draws G, and forms the lower triangle of GᴴG. */
function drawChannel(state: usize): void {
  memory.fill(gram, 0, evenUsers * stride);
  for (let start: usize = 0; start < rows; start += BLOCK_ROWS) {
    const end = min(start + BLOCK_ROWS, rows);
    for (let r = start; r < end; r++)
      drawRow(state, deviations + 4 * r * users, users, pilots, entry(channel, r, 0));
    for (let i: usize = 0; i < evenUsers; i += 2) {
      for (let j: usize = 0; j <= i; j += 2) {
        multiplyBlock(
          entry(channel, start, i),
          entry(channel, start, j),
          COMPLEX,
          stride,
          end - start,
        );
        addComplex(entry(gram, i, j), BLOCK);
        addComplex(entry(gram, i, j + 1), BLOCK + COMPLEX);
        addComplex(entry(gram, i + 1, j), BLOCK + 2 * COMPLEX);
        addComplex(entry(gram, i + 1, j + 1), BLOCK + 3 * COMPLEX);
      }
    }
  }
}

/** With gram = LLᴴ and U = L⁻ᴴ, the inverse is UUᴴ. Returns the lanes in which it can be trusted. */
function invertGram(): v128 {
  const zero = f32x4.splat(0);
  const one = f32x4.splat(1);
  for (let j: usize = 0; j < users; j++) {
    const row = entry(gram, j, 0);
    putScaledRest<f32>(BLOCK, re(entry(gram, j, j)), zero, row, row, j, one);
    const scale = f32x4.div(one, f32x4.sqrt(re(BLOCK)));
    put(entry(upper, j, j), scale, zero);
    for (let i = j + 1; i < users; i++) {
      const at = entry(gram, i, j);
      putScaledRest<f32>(at, re(at), im(at), entry(gram, i, 0), row, j, scale);
    }
    for (let i: usize = 0; i < j; i++) {
      putScaledRest<f32>(
        entry(upper, i, j),
        zero,
        zero,
        entry(upper, i, i),
        entry(gram, j, i),
        j - i,
        scale,
      );
    }
  }
  let trusted = i32x4.splat(-1);
  for (let i: usize = 0; i < users; i++) {
    for (let j: usize = 0; j <= i; j++) {
      const at = entry(inverse, i, j);
      putScaledRest<f32>(
        at,
        zero,
        zero,
        entry(upper, i, i),
        entry(upper, j, i),
        users - i,
        f32x4.neg(one),
      );
      put(entry(inverse, j, i), re(at), f32x4.neg(im(at)));
    }
    const inflation = f32x4.mul(re(entry(inverse, i, i)), re(entry(gram, i, i)));
    trusted = v128.and(trusted, f32x4.le(inflation, f32x4.splat(MOST_INFLATION)));
  }
  return trusted;
}

function addPower(sum: usize, b: usize, mask: v128): void {
  const power = f32x4.add(f32x4.mul(re(b), re(b)), f32x4.mul(im(b), im(b)));
  v128.store(sum, f32x4.add(v128.load(sum), v128.and(power, mask)));
}

/** Adds |G·inverse|² to the sums. The inverse is Hermitian: its conjugated rows are its columns. */
function addPrecoder(mask: v128): void {
  for (let start: usize = 0; start < evenRows; start += BLOCK_ROWS) {
    const end = min(start + BLOCK_ROWS, evenRows);
    for (let k: usize = 0; k < evenUsers; k += 2) {
      for (let r = start; r < end; r += 2) {
        multiplyBlock(entry(inverse, k, 0), entry(channel, r, 0), stride, COMPLEX, users);
        const sum = sums + (r * evenUsers + k) * VECTOR;
        addPower(sum, BLOCK, mask);
        addPower(sum + evenUsers * VECTOR, BLOCK + COMPLEX, mask);
        addPower(sum + VECTOR, BLOCK + 2 * COMPLEX, mask);
        addPower(sum + (evenUsers + 1) * VECTOR, BLOCK + 3 * COMPLEX, mask);
      }
    }
  }
}

/** Redoes the lanes of `mask`, two at a time. Discarding them would bias theta. */
function addPrecoderInDouble(mask: v128): void {
  for (let half: usize = 0; half < 2; half++) {
    const halfMask = halfOf(mask, half);
    if (halfMask == 0) continue;
    for (let r: usize = 0; r < rows; r++) {
      for (let k: usize = 0; k < users; k++) {
        const value = channel + r * stride + k * COMPLEX + 8 * half;
        put(wideColumns + (k * rows + r) * COMPLEX, widen(value), widen(value + VECTOR));
      }
    }
    precode(wideColumns, wideUpper, rows, users);
    for (let r: usize = 0; r < rows; r++) {
      for (let k: usize = 0; k < users; k++) {
        const b = wideColumns + (k * rows + r) * COMPLEX;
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

function moveSumsToTotals(): void {
  for (let r: usize = 0; r < rows; r++) {
    for (let k: usize = 0; k < users; k++) {
      const sum = sums + (r * evenUsers + k) * VECTOR;
      const total = totals + 8 * (r * users + k);
      for (let at = sum; at < sum + VECTOR; at += 4)
        store<f64>(total, load<f64>(total) + load<f32>(at));
      v128.store(sum, f32x4.splat(0));
    }
  }
}

export function accumulate(realizations: i32): void {
  for (let first = 0; first < 16; first += 4) {
    for (let realization = first; realization < realizations; realization += 16) {
      const wanted = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(realizations - realization));
      drawChannel(lanes + 4 * first);
      const trusted = invertGram();
      addPrecoder(v128.and(wanted, trusted));
      addPrecoderInDouble(v128.andnot(wanted, trusted));
    }
    moveSumsToTotals();
  }
}
