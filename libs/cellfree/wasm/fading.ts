// AssemblyScript. xoshiro128++ and Box-Muller in vector registers: the draws of random/fading.ts.
import { COMPLEX, im, put, re, VECTOR } from './vector';

/** V8 rebuilds a vector literal at each use, in three instructions. A load from memory is one. */
const CONSTANTS = memory.data<f32>([
  1.0,
  1.0 / 3,
  1.0 / 5,
  1.0 / 7,
  1.0 / 9,
  1.0,
  -1.0 / 2,
  1.0 / 24,
  -1.0 / 720,
  1.0 / 40320,
  1.0,
  -1.0 / 6,
  1.0 / 120,
  -1.0 / 5040,
  1.0 / 362880,
  0.5,
  0.70710677,
  23,
  0.69314718,
  0.78539816 / 0x800000,
]);
const ATANH_SERIES = 0;
const COS_SERIES = 5;
const SIN_SERIES = 10;
const ONE = 0;
const HALF = 15;
const ROOT_HALF = 16;
const MANTISSA_BITS = 17;
const LN_2 = 18;
const ANGLE_STEP = 19;

function constant(index: i32): v128 {
  return v128.load32_splat(CONSTANTS + 4 * index);
}

function series(x: v128, first: i32): v128 {
  let sum = f32x4.add(f32x4.mul(constant(first + 4), x), constant(first + 3));
  sum = f32x4.add(f32x4.mul(sum, x), constant(first + 2));
  sum = f32x4.add(f32x4.mul(sum, x), constant(first + 1));
  return f32x4.add(f32x4.mul(sum, x), constant(first));
}

function rotate(word: v128, bits: i32): v128 {
  return v128.or(i32x4.shl(word, bits), i32x4.shr_u(word, 32 - bits));
}

/** `state` is the first word of four lanes; their other words follow at steps of 16 lanes. */
function drawWords(state: usize, from: usize, to: usize): void {
  let s0 = v128.load(state);
  let s1 = v128.load(state, 64);
  let s2 = v128.load(state, 128);
  let s3 = v128.load(state, 192);
  for (let at = from; at < to; at += VECTOR) {
    v128.store(at, i32x4.add(rotate(i32x4.add(s0, s3), 7), s0));
    const shifted = i32x4.shl(s1, 9);
    s2 = v128.xor(s2, s0);
    s3 = v128.xor(s3, s1);
    s1 = v128.xor(s1, s2);
    s0 = v128.xor(s0, s3);
    s2 = v128.xor(s2, shifted);
    s3 = rotate(s3, 11);
  }
  v128.store(state, s0);
  v128.store(state, s1, 64);
  v128.store(state, s2, 128);
  v128.store(state, s3, 192);
}

/** √(−ln u), from u = m·2^e with m within √2 of 1, and ln m = 2·atanh((m − 1)/(m + 1)). */
function radius(word: v128): v128 {
  const bits = f32x4.add(f32x4.convert_i32x4_s(i32x4.shr_u(word, 9)), constant(HALF));
  const exponent = i32x4.shr_s(i32x4.sub(bits, constant(ROOT_HALF)), 23);
  const mantissa = i32x4.sub(bits, i32x4.shl(exponent, 23));
  const s = f32x4.div(f32x4.sub(mantissa, constant(ONE)), f32x4.add(mantissa, constant(ONE)));
  const halvings = f32x4.sub(constant(MANTISSA_BITS), f32x4.convert_i32x4_s(exponent));
  const logarithm = f32x4.mul(f32x4.add(s, s), series(f32x4.mul(s, s), ATANH_SERIES));
  return f32x4.sqrt(f32x4.sub(f32x4.mul(halvings, constant(LN_2)), logarithm));
}

/** ln(1 + x) for x ≥ 0, by the same series. A small x keeps its precision, and a NaN stays one. */
export function log1p(x: v128): v128 {
  const one = constant(ONE);
  const bits = f32x4.add(x, one);
  const exponent = i32x4.shr_s(i32x4.sub(bits, constant(ROOT_HALF)), 23);
  const mantissa = i32x4.sub(bits, i32x4.shl(exponent, 23));
  const excess = v128.bitselect(x, f32x4.sub(mantissa, one), i32x4.eq(exponent, i32x4.splat(0)));
  const s = f32x4.div(excess, f32x4.add(excess, f32x4.add(one, one)));
  const rest = f32x4.mul(f32x4.add(s, s), series(f32x4.mul(s, s), ATANH_SERIES));
  const doublings = f32x4.mul(f32x4.convert_i32x4_s(exponent), constant(LN_2));
  return f32x4.add(f32x4.add(rest, doublings), f32x4.sub(x, x));
}

/** Short loops overlap better than one long chain. */
export function drawNormals(state: usize, count: usize, out: usize): void {
  const end = out + count * COMPLEX;
  drawWords(state, out, end);
  for (let at = out; at < end; at += COMPLEX) v128.store(at, radius(re(at)));
  for (let at = out; at < end; at += COMPLEX) {
    const word = im(at);
    const steps = f32x4.add(f32x4.convert_i32x4_s(i32x4.shr_s(word, 8)), constant(HALF));
    const angle = f32x4.mul(steps, constant(ANGLE_STEP));
    const square = f32x4.mul(angle, angle);
    const length = v128.xor(re(at), i32x4.shl(i32x4.shr_u(word, 1), 31));
    const along = f32x4.mul(length, series(square, COS_SERIES));
    const across = f32x4.mul(f32x4.mul(length, angle), series(square, SIN_SERIES));
    const swap = v128.and(v128.xor(along, across), i32x4.shr_s(i32x4.shl(word, 31), 31));
    put(at, v128.xor(along, swap), v128.xor(across, swap));
  }
}

/** Uniform on the unit circle: the directions of normal draws, none of which is 0. */
export function drawPhases(state: usize, count: usize, out: usize): void {
  drawNormals(state, count, out);
  for (let at = out; at < out + count * COMPLEX; at += COMPLEX) {
    const length = f32x4.sqrt(f32x4.add(f32x4.mul(re(at), re(at)), f32x4.mul(im(at), im(at))));
    put(at, f32x4.div(re(at), length), f32x4.div(im(at), length));
  }
}

/** One antenna's row of the channel. */
export function drawRow(
  state: usize,
  deviations: usize,
  users: usize,
  pilots: usize,
  row: usize,
): void {
  drawNormals(state, pilots, row);
  for (let pilot: usize = 0; pilot < pilots; pilot++) {
    const real = re(row + pilot * COMPLEX);
    const imaginary = im(row + pilot * COMPLEX);
    for (let k = pilot; k < users; k += pilots) {
      const deviation = v128.load32_splat(deviations + 4 * k);
      put(row + k * COMPLEX, f32x4.mul(real, deviation), f32x4.mul(imaginary, deviation));
    }
  }
}
