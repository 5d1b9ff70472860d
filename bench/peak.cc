// Prints the single-precision GFLOP/s of fused multiply-adds that never leave the registers.
#include <stdio.h>

#include <chrono>

#include "../libs/cellfree/native/vector.h"

int main(int count, char**) {
  constexpr int kChains = 12, kSteps = 50000000;
  const Floats factor = Splat(0.5f * count), term = Splat(count);
  Floats chains[kChains];
  for (int i = 0; i < kChains; i++) chains[i] = Splat(i);
  const auto started = std::chrono::steady_clock::now();
  for (int step = 0; step < kSteps; step++) {
#pragma GCC unroll 12
    for (int i = 0; i < kChains; i++) chains[i] = Fma(chains[i], factor, term);
  }
  volatile float kept = 0;
  for (const Floats& chain : chains) kept = kept + chain[0];
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - started;
  printf("%f\n", 2.0 * kWidth * kChains * kSteps / seconds.count() / 1e9);
}
