/**
 * Math.exp, Math.sin and others give different last bits on x64 and on ARM. These use only
 * operations that IEEE 754 fixes, so that every machine of a cluster computes the same drop.
 */

/** ln 2 in two parts. The first has so few bits that its product with an exponent is exact. */
const LN2_HIGH = 2_977_044_471 / 0x1_0000_0000;
const LN2_LOW = 1.9082149292705877e-10;
const SMALLEST_NORMAL = 2.2250738585072014e-308;
/** Beyond this, e^x is 0 or infinite. */
const LARGEST_ARGUMENT = 750;

const bits = new DataView(new ArrayBuffer(8));

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
const series = (length: number, term: (i: number) => number): Float64Array =>
  Float64Array.from({ length }, (_, i) => term(i));
const ATANH_SERIES = series(10, (i) => 2 / (2 * i + 3));
const EXP_SERIES = series(13, (i) => 1 / factorial(i + 2));
const SIN_SERIES = series(10, (i) => 1 / factorial(2 * i + 3));

function polynomial(coefficients: Float64Array, x: number): number {
  let sum = 0;
  for (let i = coefficients.length - 1; i >= 0; i--) sum = sum * x + coefficients[i];
  return sum;
}

function powerOfTwo(exponent: number): number {
  bits.setUint32(0, (exponent + 1023) << 20);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

/** With x = (1 + f)·2^e and s = f/(2 + f), ln(1 + f) = 2·atanh(s), whose first term is f − s·f. */
export function log(x: number): number {
  if (!(x > 0 && x < Infinity)) return x === 0 ? -Infinity : x > 0 ? x : NaN;
  if (x < SMALLEST_NORMAL) return log(x * powerOfTwo(64)) - 64 * Math.LN2;
  bits.setFloat64(0, x);
  const high = bits.getInt32(0);
  // Counted from the high word of √½, so that 1 + f is within √2 of 1.
  const exponent = (high - 0x3fe6a09e) >> 20;
  bits.setInt32(0, high - (exponent << 20));
  const f = bits.getFloat64(0) - 1;
  const s = f / (2 + f);
  const rest = s * (f - s * s * polynomial(ATANH_SERIES, s * s));
  return exponent * LN2_HIGH + (f - (rest - exponent * LN2_LOW));
}

export function log10(x: number): number {
  return log(x) / Math.LN10;
}

export function log1p(x: number): number {
  const sum = 1 + x;
  return sum > 0 && sum < Infinity ? log(sum) + (x - (sum - 1)) / sum : log(sum);
}

/** For |x| up to half of ln 2. */
function expm1NearZero(x: number): number {
  return x + x * x * polynomial(EXP_SERIES, x);
}

export function exp(x: number): number {
  if (Math.abs(x) > LARGEST_ARGUMENT) return x > 0 ? Infinity : 0;
  const doublings = Math.round(x / Math.LN2);
  const near = 1 + expm1NearZero(x - doublings * LN2_HIGH - doublings * LN2_LOW);
  return near * powerOfTwo(doublings >> 1) * powerOfTwo(doublings - (doublings >> 1));
}

export function expm1(x: number): number {
  return Math.abs(x) < Math.LN2 / 2 ? expm1NearZero(x) : exp(x) - 1;
}

/** sin(π·x). */
export function sinPi(x: number): number {
  const halfTurns = Math.round(x);
  const angle = Math.PI * (x - halfTurns);
  const sine = angle - angle * angle * angle * polynomial(SIN_SERIES, -angle * angle);
  return halfTurns % 2 === 0 ? sine : -sine;
}

/** cos(π·x). */
export function cosPi(x: number): number {
  return sinPi(0.5 - x);
}
