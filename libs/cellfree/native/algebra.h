// The batched operations that both routines are made of. Every sum runs through its terms in order,
// so its bits do not depend on the blocking. A block may run past the end of a matrix, into spare
// rows whose results are never read.
#pragma once
#include <stddef.h>

#include "vector.h"

#define UNROLL_SMALL _Pragma("GCC unroll 4")

namespace {

constexpr int kSpareRows = 4;
// Single precision loses this factor, of its 1e-7, where a result is that much smaller than the
// terms that it is made of. Beyond it, the guard takes over.
constexpr float kMostCancellation = 1024;

template <typename Element>
struct Rows {
  Element* first;
  size_t stride;
  INLINE Element* operator[](size_t row) const { return first + row * stride; }
};
using Matrix = Rows<Complex>;

INLINE Floats AddSquare(Floats sum, const Complex& x) { return Fma(x.im, x.im, Fma(x.re, x.re, sum)); }
INLINE Complex Scaled(const Complex& x, Floats factor) { return {x.re * factor, x.im * factor}; }
INLINE Complex Masked(const Complex& x, Ints mask) {
  return {(Floats)((Ints)x.re & mask), (Floats)((Ints)x.im & mask)};
}

// sum + x·y.
template <typename Value>
INLINE Value AddTimes(Value sum, const Value& x, const Value& y) {
  return {Fnma(x.im, y.im, Fma(x.re, y.re, sum.re)), Fma(x.im, y.re, Fma(x.re, y.im, sum.im))};
}

// sum + x·conj(y).
INLINE Complex AddTimesConjugate(Complex sum, const Complex& x, const Complex& y) {
  return {Fma(x.im, y.im, Fma(x.re, y.re, sum.re)), Fma(x.im, y.re, Fnma(x.re, y.im, sum.im))};
}

// rest − x·y.
INLINE Complex LessTimes(Complex rest, const Complex& x, const Complex& y) {
  return {Fma(x.im, y.im, Fnma(x.re, y.re, rest.re)), Fnma(x.im, y.re, Fnma(x.re, y.im, rest.im))};
}

// rest − x·conj(y).
INLINE Complex LessTimesConjugate(Complex rest, const Complex& x, const Complex& y) {
  return {Fnma(x.im, y.im, Fnma(x.re, y.re, rest.re)), Fnma(x.im, y.re, Fma(x.re, y.im, rest.im))};
}

// An entry of a fixed matrix, in every lane.
template <typename Vector>
INLINE ComplexOf<Vector> Entry(const float* matrix, int index) {
  return {matrix[2 * index] - Vector{}, matrix[2 * index + 1] - Vector{}};
}

// out = matrix·in.
template <typename Vector>
INLINE void Multiply(const float* matrix, int n, const ComplexOf<Vector>* __restrict in,
                     ComplexOf<Vector>* __restrict out) {
  UNROLL_SMALL for (int a = 0; a < n; a++) {
    ComplexOf<Vector> sum{};
    UNROLL_SMALL for (int b = 0; b < n; b++) sum = AddTimes(sum, Entry<Vector>(matrix, a * n + b), in[b]);
    out[a] = sum;
  }
}

// The same for a lower triangular matrix with a real diagonal.
template <typename Vector>
INLINE void MultiplyLower(const float* matrix, int n, const ComplexOf<Vector>* __restrict in,
                          ComplexOf<Vector>* __restrict out) {
  UNROLL_SMALL for (int a = 0; a < n; a++) {
    const Vector diagonal = Entry<Vector>(matrix, a * n + a).re;
    ComplexOf<Vector> sum{in[a].re * diagonal, in[a].im * diagonal};
    UNROLL_SMALL for (int b = 0; b < a; b++) sum = AddTimes(sum, Entry<Vector>(matrix, a * n + b), in[b]);
    out[a] = sum;
  }
}

// x = matrixᴴ·x, for such a matrix.
INLINE void MultiplyAdjoint(const float* matrix, int n, Complex* x) {
  UNROLL_SMALL for (int a = 0; a < n; a++) {
    Complex sum = Scaled(x[a], Entry<Floats>(matrix, a * n + a).re);
    UNROLL_SMALL for (int b = a + 1; b < n; b++) sum = AddTimesConjugate(sum, x[b], Entry<Floats>(matrix, b * n + a));
    x[a] = sum;
  }
}

// Adds v·vᴴ to a packed matrix.
INLINE void AddOuter(const Complex* __restrict v, int n, Floats* __restrict packed) {
  UNROLL_SMALL for (int a = 0; a < n; a++) {
    packed[a * n + a] = AddSquare(packed[a * n + a], v[a]);
    UNROLL_SMALL for (int b = 0; b < a; b++) {
      const Complex sum = AddTimesConjugate({packed[a * n + b], packed[b * n + a]}, v[a], v[b]);
      packed[a * n + b] = sum.re;
      packed[b * n + a] = sum.im;
    }
  }
}

// sums[a][b] += Σ_t x[a][t·step]·conj(y[b][t]).
template <int kA, int kB>
INLINE void AddDots(Complex (&sums)[kA][kB], Matrix x, Matrix y, int length, size_t step = 1) {
  UNROLL_SMALL for (int t = 0; t < length; t++) {
    UNROLL for (int a = 0; a < kA; a++) UNROLL for (int b = 0; b < kB; b++) {
      sums[a][b] = AddTimesConjugate(sums[a][b], x[a][t * step], y[b][t]);
    }
  }
}

// The lower triangle of X·Xᴴ, for n rows of X. Long rows go in parts that stay in the cache.
INLINE void FormGram(Matrix x, int n, int length, Matrix gram) {
  constexpr int kPart = 1280 / kWidth;
  const int parts = (length + kPart - 1) / kPart, part = parts ? (length + parts - 1) / parts : 1;
  int start = 0;
  do {
    const int count = start + part < length ? part : length - start;
    for (int j = 0; j < n; j += 2) {
      for (int i = j; i < n; i += kWide) {
        Complex sums[kWide][2];
        UNROLL for (int a = 0; a < kWide; a++) UNROLL for (int b = 0; b < 2; b++) {
          sums[a][b] = start ? gram[i + a][j + b] : Complex{};
        }
        AddDots(sums, {x[i] + start, x.stride}, {x[j] + start, x.stride}, count);
        UNROLL for (int a = 0; a < kWide; a++) UNROLL for (int b = 0; b < 2; b++) gram[i + a][j + b] = sums[a][b];
      }
    }
  } while ((start += part) < length);
}

// Replaces the lower triangle by its Cholesky factor, with the diagonal inverted. Returns the lanes
// in which no pivot was lost to cancellation.
INLINE Ints Factor(Matrix l, int n) {
  Ints trusted = ~Ints{};
  for (int j = 0; j < n; j += 2) {
    Complex known[2][2] = {};
    auto rest = [&](int i, int a, int b) {
      return Complex{l[i + a][j + b].re - known[a][b].re, l[i + a][j + b].im - known[a][b].im};
    };
    AddDots(known, {l[j], l.stride}, {l[j], l.stride}, j);
    const Floats first = 1.0f / Sqrt(rest(j, 0, 0).re);
    trusted &= l[j][j].re * first * first <= kMostCancellation;
    l[j][j].re = first;
    if (j + 1 == n) break;
    const Complex below = l[j + 1][j] = Scaled(rest(j, 1, 0), first);
    const Floats second = 1.0f / Sqrt(LessTimesConjugate(rest(j, 1, 1), below, below).re);
    trusted &= l[j + 1][j + 1].re * second * second <= kMostCancellation;
    l[j + 1][j + 1].re = second;
    for (int i = j + 2; i < n; i += 2) {
      UNROLL for (int a = 0; a < 2; a++) known[a][0] = known[a][1] = Complex{};
      AddDots(known, {l[i], l.stride}, {l[j], l.stride}, j);
      UNROLL for (int a = 0; a < 2; a++) {
        const Complex left = l[i + a][j] = Scaled(rest(i, a, 0), first);
        l[i + a][j + 1] = Scaled(LessTimesConjugate(rest(i, a, 1), left, below), second);
      }
    }
  }
  return trusted;
}

// x = (LLᴴ)⁻¹·x, for an x that is 0 before `from`.
INLINE void Solve(Matrix l, int n, int from, Complex* __restrict x) {
  UNROLL_SMALL for (int j = from; j < n; j++) {
    const Complex known = x[j] = Scaled(x[j], l[j][j].re);
    UNROLL_SMALL for (int i = j + 1; i < n; i++) x[i] = LessTimes(x[i], known, l[i][j]);
  }
  UNROLL_SMALL for (int i = n - 1; i >= 0; i--) {
    const Complex known = x[i] = Scaled(x[i], l[i][i].re);
    UNROLL_SMALL for (int j = 0; j < i; j++) x[j] = LessTimesConjugate(x[j], known, l[i][j]);
  }
}

// Σ weights·|x|²: the size of the terms that cancel where a matrix of this diagonal multiplies x.
INLINE Floats WeightedPower(const Complex* x, const Floats* weights, int n) {
  Floats sum{};
  UNROLL_SMALL for (int i = 0; i < n; i++) sum = Fma(weights[i], AddSquare(Floats{}, x[i]), sum);
  return sum;
}

}  // namespace
