// The beams of one AP: v_k = (S·Sᴴ)⁻¹·h_k, where S has the weighted estimates beside F.
#pragma once
#include "batch.h"

namespace {

// Entry (a, b) of F, whose blocks lie on its diagonal.
template <typename Vector>
INLINE ComplexOf<Vector> FixedEntry(const BeamTask& task, int size, int a, int b) {
  return a / size == b / size ? Entry<Vector>(task.matrices, a * size + b % size) : ComplexOf<Vector>{};
}

// Lanes that are not wanted get 0. Returns the lanes that can be trusted.
INLINE Ints FormLocalBeams(const BeamTask& task, const Batch& batch, int size, int n, Ints wanted) {
  const Group group = *batch.groups;
  const int length = group.suppressed + n;
  const Matrix stack{batch.stack, size_t(length | 1)}, factor{batch.factor, size_t(n + 1)};
  const Matrix estimates{batch.estimates.first, size_t(n)}, beams{batch.beams, size_t(n)};
  for (int i = 0; i < group.suppressed; i++) {
    const int k = group.order[i];
    const Floats weight = Splat(task.weights[k]);
    UNROLL_SMALL for (int a = 0; a < n; a++) stack[a][i] = Scaled(estimates[k][a], weight);
  }
  for (int a = 0; a < n; a++) {
    UNROLL_SMALL for (int b = 0; b < n; b++) stack[a][group.suppressed + b] = FixedEntry<Floats>(task, size, a, b);
  }
  FormGram(stack, n, length, factor);
  for (int a = 0; a < n; a++) batch.diagonal[a] = factor[a][a].re;
  Ints trusted = Factor(factor, n);
  for (int beam = 0; beam < group.beams; beam++) {
    const Complex* own = estimates[group.order[group.suppressed - group.beams + beam]];
    Complex* v = beams[beam];
    UNROLL_SMALL for (int a = 0; a < n; a++) v[a] = own[a];
    Solve(factor, n, 0, v);
    Floats gain{};
    UNROLL_SMALL for (int a = 0; a < n; a++) gain = Fma(v[a].im, own[a].im, Fma(v[a].re, own[a].re, gain));
    trusted &= WeightedPower(v, batch.diagonal, n) <= kMostCancellation * gain;
    UNROLL_SMALL for (int a = 0; a < n; a++) v[a] = Masked(v[a], wanted);
  }
  return trusted;
}

// Redoes the lanes of `mask`: for G = Sᵀ, a row of G(GᴴG)⁻¹ is a beam times its weight.
void FormLocalBeamsInDouble(const BeamTask& task, const Batch& batch, Ints mask) {
  const Group& group = *batch.groups;
  const int n = task.blocks * task.size;
  const Rows<Wide> columns{batch.wide_columns, size_t(group.suppressed + n)};
  for (int half = 0; half < 2; half++) {
    if (!HasLane(mask, half)) continue;
    for (int i = 0; i < group.suppressed; i++) {
      const double weight = task.weights[group.order[i]];
      Wide* estimate = columns[n];
      for (int m = 0; m < task.blocks; m++) WideEstimate(task, batch, m, group.order[i], half, estimate + m * task.size);
      for (int a = 0; a < n; a++) columns[a][i] = {estimate[a].re * weight, estimate[a].im * weight};
    }
    for (int a = 0; a < n; a++) {
      for (int b = 0; b < n; b++) columns[a][group.suppressed + b] = FixedEntry<Doubles>(task, task.size, a, b);
    }
    PrecodeInDouble(columns.first, batch.wide_upper, group.suppressed + n, n);
    for (int beam = 0, i = group.suppressed - group.beams; beam < group.beams; beam++, i++) {
      const double factor = 1.0 / task.weights[group.order[i]];
      for (int a = 0; a < n; a++) Narrow(columns[a][i], factor, mask, half, batch.beams[beam * n + a]);
    }
  }
}

INLINE void AddLocalRecord(const BeamTask& task, const Batch& batch, int size, int n, int beam, Ints wanted) {
  const Group& group = *batch.groups;
  const Matrix estimates{batch.estimates.first, size_t(n)}, v{batch.beams + beam * n, 0};
  const int users = task.users, user = group.order[group.suppressed - group.beams + beam];
  Floats* record = group.records[beam];
  Floats* __restrict squares = record + kOwnSums;
  int k = 0;
  for (; k + 4 <= users; k += 4) {
    Complex gains[4][1] = {};
    AddDots(gains, {estimates[k], estimates.stride}, v, n);
    UNROLL for (int a = 0; a < 4; a++) squares[k + a] = AddSquare(squares[k + a], gains[a][0]);
  }
  for (; k < users; k++) {
    Complex gain[1][1] = {};
    AddDots(gain, {estimates[k], 0}, v, n);
    squares[k] = AddSquare(squares[k], gain[0][0]);
  }
  Floats *outers = squares + users, *sums = outers + n * size;
  for (k = batch.first_sharing[task.sources[user]]; k >= 0; k = batch.next_sharing[k], sums += 2) {
    Complex gain[1][1] = {};
    AddDots(gain, v, {estimates[k], 0}, n);
    sums[0] += gain[0][0].re;
    sums[1] += gain[0][0].im;
    if (k == user) AddOwnGain(gain[0][0].re, Select(wanted, task.targets[k] - gain[0][0].re, Floats{}), record);
  }
  for (int r = 0; r < n; r += size) {
    MultiplyAdjoint(task.matrices + 2 * r * size, size, v.first + r);
    AddOuter(v.first + r, size, outers + r * size);
  }
}

// kSize is the size of a block and kAntennas that of the AP, or 0 for any.
template <int kSize, int kAntennas>
void AddLocal(const BeamTask& task, const Batch& batch, Generator& generator, Ints wanted) {
  const int size = kSize ? kSize : task.size, n = kAntennas ? kAntennas : size * task.blocks;
  DrawEstimates(task, batch, size, generator);
  const Ints trusted = FormLocalBeams(task, batch, size, n, wanted);
  FormLocalBeamsInDouble(task, batch, wanted & ~trusted);
  for (int beam = 0; beam < batch.groups->beams; beam++) AddLocalRecord(task, batch, size, n, beam, wanted);
}

}  // namespace
