// xoshiro128++ and Box-Muller in vector registers: the draws of random/fading.ts.
#pragma once
#include <string.h>

#include "task.h"
#include "vector.h"

namespace {

struct Generator {
  Words s0, s1, s2, s3;
};

INLINE Generator LoadLanes(const uint32_t* lanes, int first) {
  Words words[4];
  for (int i = 0; i < 4; i++) memcpy(words + i, lanes + i * kLanes + first, sizeof(Words));
  return {words[0], words[1], words[2], words[3]};
}

INLINE void StoreLanes(const Generator& g, uint32_t* lanes, int first) {
  const Words words[] = {g.s0, g.s1, g.s2, g.s3};
  for (int i = 0; i < 4; i++) memcpy(lanes + i * kLanes + first, words + i, sizeof(Words));
}

INLINE Words Rotate(Words word, int bits) { return (word << bits) | (word >> (32 - bits)); }

INLINE Words Next(Generator& g) {
  const Words result = Rotate(g.s0 + g.s3, 7) + g.s0, shifted = g.s1 << 9;
  g.s2 ^= g.s0;
  g.s3 ^= g.s1;
  g.s1 ^= g.s2;
  g.s0 ^= g.s3;
  g.s2 ^= shifted;
  g.s3 = Rotate(g.s3, 11);
  return result;
}

// 1 + c1·x + c2·x² + c3·x³ + c4·x⁴.
INLINE Floats Series(Floats x, float c1, float c2, float c3, float c4) {
  return Fma(Fma(Fma(Fma(Splat(c4), x, Splat(c3)), x, Splat(c2)), x, Splat(c1)), x, Splat(1));
}

// sqrt(-ln u), from u = m·2^e with m within sqrt(2) of 1, and ln m = 2·atanh((m - 1)/(m + 1)).
INLINE Floats Radius(Words word) {
  const Ints bits = (Ints)(ToFloats((Ints)(word >> 9)) + 0.5f);
  const Ints exponent = (bits - 0x3f3504f3) >> 23;
  const Floats mantissa = (Floats)(bits - (exponent << 23));
  const Floats s = (mantissa - 1.0f) / (mantissa + 1.0f);
  const Floats series = Series(s * s, 1.0f / 3, 1.0f / 5, 1.0f / 7, 1.0f / 9);
  return Sqrt(Fnma(s + s, series, ToFloats(23 - exponent) * 0.69314718f));
}

// ln(1 + x) for x ≥ 0, by the same series. A small x keeps its precision, and a NaN stays one.
INLINE Floats Log1p(Floats x) {
  const Ints bits = (Ints)(x + 1.0f);
  const Ints exponent = (bits - 0x3f3504f3) >> 23;
  const Floats excess = Select(exponent == 0, x, (Floats)(bits - (exponent << 23)) - 1.0f);
  const Floats s = excess / (excess + 2.0f);
  const Floats series = Series(s * s, 1.0f / 3, 1.0f / 5, 1.0f / 7, 1.0f / 9);
  return Fma(s + s, series, ToFloats(exponent) * 0.69314718f) + (x - x);
}

INLINE Complex Normal(Floats radius, Words word) {
  const Floats angle = (ToFloats((Ints)word >> 8) + 0.5f) * (0.78539816f / 0x800000);
  const Floats square = angle * angle;
  const Floats length = (Floats)((Words)radius ^ ((word >> 1) << 31));
  const Floats along = length * Series(square, -1.0f / 2, 1.0f / 24, -1.0f / 720, 1.0f / 40320);
  const Floats across =
      length * angle * Series(square, -1.0f / 6, 1.0f / 120, -1.0f / 5040, 1.0f / 362880);
  const Ints swap = (Ints)(word << 31) >> 31;
  return {Select(swap, across, along), Select(swap, along, across)};
}

// The two arguments of Normal, for each of `count` draws. Short loops overlap better than one chain.
INLINE void BeginNormals(Generator& g, int count, Complex* out) {
  for (int i = 0; i < count; i++) {
    out[i].re = (Floats)Next(g);
    out[i].im = (Floats)Next(g);
  }
  for (int i = 0; i < count; i++) out[i].re = Radius((Words)out[i].re);
}

void DrawNormals(Generator& state, int count, Complex* out) {
  Generator generator = state;
  BeginNormals(generator, count, out);
  state = generator;
  for (int i = 0; i < count; i++) out[i] = Normal(out[i].re, (Words)out[i].im);
}

// Uniform on the unit circle: the directions of normal draws, none of which is 0.
void DrawPhases(Generator& state, int count, Complex* out) {
  DrawNormals(state, count, out);
  for (int i = 0; i < count; i++) {
    const Floats scale = 1.0f / Sqrt(Fma(out[i].im, out[i].im, out[i].re * out[i].re));
    out[i] = {out[i].re * scale, out[i].im * scale};
  }
}

// One antenna's row of the channel.
INLINE void DrawRow(Generator& g, const float* deviations, int users, int pilots, Complex* row) {
  BeginNormals(g, pilots, row);
  for (int pilot = 0; pilot < pilots; pilot++) {
    const Complex z = Normal(row[pilot].re, (Words)row[pilot].im);
    for (int k = pilot; k < users; k += pilots) row[k] = {z.re * deviations[k], z.im * deviations[k]};
  }
}

}  // namespace
