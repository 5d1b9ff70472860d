// Centralised beams. With D the ridges and x = (WᴴW + D)⁻¹·e_k·target, the beam before F is u = W·x.
// Its gain at a suppressed user i is −D_i·x_i, so only the other users need a product.
#pragma once
#include "batch.h"

namespace {

// The matrices of a group. The stack has a row of W for each user, in the group's order.
struct Views {
  int rows, first_beam;
  Matrix stack, factor, beams, solutions;

  INLINE Views(const Batch& batch, const Group& group, int size)
      : rows(group.block_count * size),
        first_beam(group.suppressed - group.beams),
        stack{batch.stack, size_t(rows | 1)},
        factor{batch.factor, size_t((group.suppressed + 1) | 1)},
        beams{batch.beams, size_t((rows + kSpareRows) | 1)},
        solutions{batch.solutions, size_t(group.suppressed)} {}
};

template <int kSize>
void Whiten(const BeamTask& task, const Batch& batch, const Group& group) {
  const int size = kSize ? kSize : task.size, count = group.block_count;
  const Views v(batch, group, size);
  const int* blocks = group.blocks;
  for (int i = 0; i < task.users; i++) {
    const Complex* estimate = batch.estimates[group.order[i]];
    const Complex* next = batch.estimates[group.order[i + 1 < task.users ? i + 1 : i]];
    const float* matrix = group.matrices;
    Complex* out = v.stack[i];
    for (int m = 0; m < count; m++, matrix += 2 * size * size, out += size) {
      // The estimates outgrow the cache, and the processor cannot guess a cluster's blocks.
      UNROLL for (size_t at = 0; at < kSize * sizeof(Complex); at += 64) {
        __builtin_prefetch(reinterpret_cast<const char*>(next + blocks[m] * size) + at);
      }
      MultiplyLower(matrix, size, estimate + blocks[m] * size, out);
    }
  }
}

// ‖u‖² + Σ D_i·|x_i|² over the other suppressed users, which is x_k times the own gain.
INLINE Floats Energy(const Views& v, int suppressed, int beam) {
  Floats sums[2][2] = {};
  auto add = [&](const Complex* x, int count) {
    for (int i = 0; i + 1 < count; i += 2) {
      UNROLL for (int a = 0; a < 2; a++) {
        sums[a][0] = Fma(x[i + a].re, x[i + a].re, sums[a][0]);
        sums[a][1] = Fma(x[i + a].im, x[i + a].im, sums[a][1]);
      }
    }
    if (count % 2) sums[0][0] = AddSquare(sums[0][0], x[count - 1]);
  };
  const int own = v.first_beam + beam;
  add(v.beams[beam], v.rows);
  add(v.solutions[beam], own);
  add(v.solutions[beam] + own + 1, suppressed - own - 1);
  return (sums[0][0] + sums[0][1]) + (sums[1][0] + sums[1][1]);
}

// Leaves u in the beams, and √D·x in the solutions, but for a conjugation that changes no power.
// Lanes that are not wanted get 0. Returns the lanes that can be trusted.
Ints FormBeams(const BeamTask& task, const Batch& batch, const Group& group, Ints wanted) {
  const Views v(batch, group, task.size);
  const int n = group.suppressed;
  FormGram(v.stack, n, v.rows, v.factor);
  for (int i = 0; i < n; i++) {
    batch.diagonal[i] = v.factor[i][i].re;
    v.factor[i][i].re += task.weights[group.order[i]];
  }
  Ints trusted = Factor(v.factor, n);
  for (int beam = 0; beam < group.beams; beam++) {
    const int own = v.first_beam + beam;
    Complex* x = v.solutions[beam];
    for (int i = 0; i < n; i++) x[i] = Complex{};
    x[own].re = Splat(task.targets[group.order[own]]);
    Solve(v.factor, n, own, x);
    for (int i = 0; i < n; i++) x[i] = Masked(x[i], wanted);
  }
  for (int r = 0; r < v.rows; r += 4) {
    for (int beam = 0; beam < group.beams; beam++) {
      Complex sums[4][1] = {};
      AddDots(sums, {v.stack.first + r, 1}, {v.solutions[beam], 0}, n, v.stack.stride);
      UNROLL for (int a = 0; a < 4; a++) v.beams[beam][r + a] = sums[a][0];
    }
  }
  for (int beam = 0; beam < group.beams; beam++) {
    Complex* x = v.solutions[beam];
    const Floats terms = WeightedPower(x, batch.diagonal, n);
    for (int i = 0; i < n; i++) x[i] = Scaled(x[i], Splat(batch.roots[group.order[i]]));
    batch.energies[beam] = Energy(v, n, beam);
    trusted &= terms <= kMostCancellation * batch.energies[beam];
  }
  return trusted;
}

// Redoes the lanes of `mask`: u over √D·x is a column of G(GᴴG)⁻¹, for G = W over √D.
void FormBeamsInDouble(const BeamTask& task, const Batch& batch, const Group& group, Ints mask) {
  const Views v(batch, group, task.size);
  const int n = group.suppressed, size = task.size;
  const Rows<Wide> columns{batch.wide_columns, size_t(v.rows + n)};
  for (int half = 0; half < 2; half++) {
    if (!HasLane(mask, half)) continue;
    for (int i = 0; i < n; i++) {
      for (int m = 0; m < group.block_count; m++) {
        WideEstimate(task, batch, group.blocks[m], group.order[i], half, columns[n]);
        MultiplyLower(group.matrices + size_t(m) * 2 * size * size, size, columns[n], columns[i] + m * size);
      }
      for (int j = 0; j < n; j++) columns[i][v.rows + j] = Wide{};
      columns[i][v.rows + i].re += double(batch.roots[group.order[i]]);
    }
    PrecodeInDouble(columns.first, batch.wide_upper, v.rows + n, n);
    for (int beam = 0; beam < group.beams; beam++) {
      const Wide* column = columns[v.first_beam + beam];
      const float target = task.targets[group.order[v.first_beam + beam]];
      for (int r = 0; r < v.rows; r++) Narrow(column[r], target, mask, half, v.beams[beam][r]);
      for (int i = 0; i < n; i++) Narrow(column[v.rows + i], target, mask, half, v.solutions[beam][i]);
      batch.energies[beam] = Energy(v, n, beam);
    }
  }
}

// ‖Gᴴu‖², for the noise factors G of the group. It uses up u.
INLINE Floats NoisePower(const BeamTask& task, const Group& group, int size, Complex* u) {
  const float* factor = task.noise_factors + (group.matrices - task.matrices);
  Floats sum{};
  for (int m = 0; m < group.block_count; m++, factor += 2 * size * size, u += size) {
    MultiplyAdjoint(factor, size, u);
    UNROLL_SMALL for (int a = 0; a < size; a++) sum = AddSquare(sum, u[a]);
  }
  return sum;
}

template <int kSize>
void AddRecord(const BeamTask& task, const Batch& batch, const Group& group, int beam, Ints wanted) {
  const int size = kSize ? kSize : task.size;
  const Views v(batch, group, size);
  Floats *record = group.records[beam], *squares = record + kOwnSums;
  Complex *u = v.beams[beam], *tail = v.solutions[beam];

  // x_k is also (energy + D_k·x_k²) / target, which holds where D_k is 0 too.
  const int user = group.order[v.first_beam + beam];
  const Floats own = tail[v.first_beam + beam].re, energy = batch.energies[beam];
  const Floats gain = energy / Fma(own, own / task.targets[user], energy / task.targets[user]);
  AddOwnGain(Select(wanted, gain, Floats{}), own * batch.roots[user], record);

  const float* sent = task.sent;
  Floats interference{};
  auto hear = [&](int k, const Complex& leak) {
    squares[k] = AddSquare(squares[k], leak);
    if (sent && k != user) interference = Fma(Splat(sent[k]), AddSquare(Floats{}, leak), interference);
  };
  for (int i = 0; i < group.suppressed; i++) hear(group.order[i], Scaled(tail[i], Splat(batch.roots[group.order[i]])));
  for (int i = group.suppressed; i < task.users; i += 4) {
    Complex gains[4][1] = {};
    AddDots(gains, {v.stack[i], v.stack.stride}, {u, 0}, v.rows);
    UNROLL for (int a = 0; a < 4; a++) {
      if (i + a < task.users) hear(group.order[i + a], gains[a][0]);
    }
  }
  Floats* outer = squares + task.users;
  for (int r = 0; r < v.rows; r += size, outer += size * size) AddOuter(u + r, size, outer);
  if (!sent) return;
  const Floats sinr = sent[user] * gain * gain / (interference + NoisePower(task, group, size, u));
  *outer += Select(wanted, Log1p(sinr), Floats{});
}

// kSize is the size of a block, or 0 for any.
template <int kSize>
void AddCentralised(const BeamTask& task, const Batch& batch, Generator& generator, Ints wanted) {
  DrawEstimates(task, batch, kSize ? kSize : task.size, generator);
  for (const Group* group = batch.groups; group < batch.groups + task.groups; group++) {
    Whiten<kSize>(task, batch, *group);
    const Ints trusted = FormBeams(task, batch, *group, wanted);
    FormBeamsInDouble(task, batch, *group, wanted & ~trusted);
    for (int beam = 0; beam < group->beams; beam++) AddRecord<kSize>(task, batch, *group, beam, wanted);
  }
}

}  // namespace
