// The vector types of the instruction set being compiled. Only this file names one.
//
// All instruction sets give the same bits, because a lane never meets another lane, each operation
// is rounded as IEEE 754 says, and the compiler may not fuse any on its own (-ffp-contract=off).
#pragma once
#include <stdint.h>

#if defined(__aarch64__)
#include <arm_neon.h>
#else
#include <immintrin.h>
#endif

// Nothing here may have linkage, or the linker could give an AVX2 machine the AVX-512 copy.
namespace {

#if defined(__AVX512F__)
#define INSTRUCTION_SET kAvx512
constexpr char kName[] = "avx512";
constexpr int kWidth = 16, kRegisters = 32;
#elif defined(__AVX2__)
#define INSTRUCTION_SET kAvx2
constexpr char kName[] = "avx2";
constexpr int kWidth = 8, kRegisters = 16;
#else
#define INSTRUCTION_SET kNeon
constexpr char kName[] = "neon";
constexpr int kWidth = 4, kRegisters = 32;
#endif

// A register block is kWide × 2 complex sums.
constexpr int kWide = kRegisters / 8;

typedef float Floats __attribute__((vector_size(4 * kWidth)));
typedef int32_t Ints __attribute__((vector_size(4 * kWidth)));
typedef uint32_t Words __attribute__((vector_size(4 * kWidth)));
typedef double Doubles __attribute__((vector_size(4 * kWidth)));

#define INLINE inline __attribute__((always_inline))
// Keeps a hot loop out of its caller, where it would be short of registers.
#define NOINLINE __attribute__((noinline))
#define UNROLL _Pragma("GCC unroll 8")

#if defined(__AVX512F__)
INLINE Floats Fma(Floats a, Floats b, Floats c) { return _mm512_fmadd_ps(a, b, c); }
INLINE Floats Fnma(Floats a, Floats b, Floats c) { return _mm512_fnmadd_ps(a, b, c); }
INLINE Doubles Fma(Doubles a, Doubles b, Doubles c) { return _mm512_fmadd_pd(a, b, c); }
INLINE Floats Sqrt(Floats a) { return _mm512_sqrt_ps(a); }
#elif defined(__AVX2__)
INLINE Floats Fma(Floats a, Floats b, Floats c) { return _mm256_fmadd_ps(a, b, c); }
INLINE Floats Fnma(Floats a, Floats b, Floats c) { return _mm256_fnmadd_ps(a, b, c); }
INLINE Doubles Fma(Doubles a, Doubles b, Doubles c) { return _mm256_fmadd_pd(a, b, c); }
INLINE Floats Sqrt(Floats a) { return _mm256_sqrt_ps(a); }
#else
INLINE Floats Fma(Floats a, Floats b, Floats c) { return vfmaq_f32(c, a, b); }
INLINE Floats Fnma(Floats a, Floats b, Floats c) { return vfmsq_f32(c, a, b); }
INLINE Doubles Fma(Doubles a, Doubles b, Doubles c) { return vfmaq_f64(c, a, b); }
INLINE Floats Sqrt(Floats a) { return vsqrtq_f32(a); }
#endif

INLINE Doubles Fnma(Doubles a, Doubles b, Doubles c) { return Fma(-a, b, c); }
INLINE Floats Splat(float value) { return value - Floats{}; }
INLINE Ints CountFrom(int first) {
  Ints numbers;
  for (int lane = 0; lane < kWidth; lane++) numbers[lane] = first + lane;
  return numbers;
}
INLINE Floats ToFloats(Ints value) { return __builtin_convertvector(value, Floats); }
INLINE Floats Select(Ints mask, Floats yes, Floats no) {
  return (Floats)((mask & (Ints)yes) | (~mask & (Ints)no));
}

template <typename Vector>
struct ComplexOf {
  Vector re, im;
};
using Complex = ComplexOf<Floats>;

// The sum of a[t]·conj(b[t]), in four chains so that the multiplications overlap.
template <typename Vector>
INLINE ComplexOf<Vector> Dot(const ComplexOf<Vector>* a, const ComplexOf<Vector>* b, int length) {
  Vector rr{}, ii{}, ir{}, ri{};
  for (int t = 0; t < length; t++) {
    rr = Fma(a[t].re, b[t].re, rr);
    ii = Fma(a[t].im, b[t].im, ii);
    ir = Fma(a[t].im, b[t].re, ir);
    ri = Fma(a[t].re, b[t].im, ri);
  }
  return {rr + ii, ir - ri};
}

}  // namespace
