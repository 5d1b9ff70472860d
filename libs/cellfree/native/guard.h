// The double-precision path, for realizations that single precision cannot invert.
#pragma once
#include <stddef.h>
#include <string.h>

#include "vector.h"

namespace {

using Wide = ComplexOf<Doubles>;
constexpr int kHalf = kWidth / 2;

// A unit column with less squared length than this outside the others is rounding noise.
constexpr double kLeastResidual = 1e-26;

INLINE bool HasLane(Ints mask, int half) {
  int any = 0;
  for (int lane = 0; lane < kHalf; lane++) any |= mask[half * kHalf + lane];
  return any;
}

// One half of the lanes.
INLINE Wide Widen(const Complex& value, int half) {
  typedef float HalfFloats __attribute__((vector_size(2 * kWidth)));
  HalfFloats parts[2][2];
  memcpy(parts, &value, sizeof parts);
  return {__builtin_convertvector(parts[0][half], Doubles), __builtin_convertvector(parts[1][half], Doubles)};
}

// Puts factor·value in the lanes of `mask` that lie in this half.
INLINE void Narrow(const Wide& value, double factor, Ints mask, int half, Complex& out) {
  for (int lane = 0; lane < kHalf; lane++) {
    if (!mask[half * kHalf + lane]) continue;
    out.re[half * kHalf + lane] = float(factor * value.re[lane]);
    out.im[half * kHalf + lane] = float(factor * value.im[lane]);
  }
}

// a -= factor·b.
INLINE void Subtract(Wide* a, Wide factor, const Wide* b, int length) {
  const Doubles re = -factor.re, im = -factor.im;
  for (int t = 0; t < length; t++) {
    const Wide value = b[t];
    a[t].re = Fma(factor.im, value.im, Fma(re, value.re, a[t].re));
    a[t].im = Fma(im, value.re, Fma(re, value.im, a[t].im));
  }
}

// Turns the columns of G into those of G(GᴴG)⁻¹ by modified Gram-Schmidt, which does not square the
// condition number. With G = QU, QᴴQ = D and U unit triangular, that is Q·D⁻¹·U⁻ᴴ.
void PrecodeInDouble(Wide* columns, Wide* upper, int rows, int users) {
  auto column = [&](int k) { return columns + size_t(k) * rows; };
  for (int k = 0; k < users; k++) {
    Doubles inverse = Dot(column(k), column(k), rows).re;
    for (int lane = 0; lane < kHalf; lane++) {
      inverse[lane] = inverse[lane] > kLeastResidual ? 1 / inverse[lane] : __builtin_nan("");
    }
    upper[k * users + k].re = inverse;
    for (int j = k + 1; j < users; j++) {
      const Wide overlap = Dot(column(j), column(k), rows);
      upper[k * users + j] = {overlap.re * inverse, overlap.im * inverse};
      Subtract(column(j), upper[k * users + j], column(k), rows);
    }
  }
  for (int k = users - 1; k >= 0; k--) {
    const Wide* row = upper + k * users;
    Wide* b = column(k);
    for (int r = 0; r < rows; r++) b[r] = {b[r].re * row[k].re, b[r].im * row[k].re};
    for (int j = k + 1; j < users; j++) Subtract(b, {row[j].re, -row[j].im}, column(j), rows);
  }
}

}  // namespace
