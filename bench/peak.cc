// Prints the single-precision GFLOP/s of fused multiply-adds that never leave the registers.
#include <stdio.h>
#include <time.h>

#include "../libs/cellfree/native/vector.h"

int main(int count, char**) {
  constexpr int kChains = 12, kSteps = 50000000;
  const Floats factor = Splat(0.5f * count), term = Splat(count);
  Floats chains[kChains];
  for (int i = 0; i < kChains; i++) chains[i] = Splat(i);
  const clock_t started = clock();
  for (int step = 0; step < kSteps; step++) {
#pragma GCC unroll 12
    for (int i = 0; i < kChains; i++) chains[i] = Fma(chains[i], factor, term);
  }
  volatile float kept = 0;
  for (const Floats& chain : chains) kept = kept + chain[0];
  const double seconds = double(clock() - started) / CLOCKS_PER_SEC;
  printf("%f\n", 2.0 * kWidth * kChains * kSteps / seconds / 1e9);
}
