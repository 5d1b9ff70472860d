// The memory of one batch of a BeamTask, and its draws.
#pragma once
#include "algebra.h"
#include "fading.h"
#include "guard.h"
#include "task.h"

namespace {

struct Group {
  // The users: first the suppressed ones, of which those with a beam are last.
  int* order;
  int suppressed, beams;
  int* blocks;
  int block_count;
  const float* matrices;
  // For each beam, its record in the sums.
  Floats** records;
};

struct Batch {
  Group* groups;
  // Users × antennas. An odd stride keeps a column from crowding into a few cache sets.
  Matrix estimates;
  // Blocks × sources × size.
  Complex* normals;
  // APs × users, of the line of sight.
  Complex* phases;
  // The rows whose Gram matrix is factored, then its factor and its diagonal.
  Complex *stack, *factor;
  Floats* diagonal;
  // For each beam: its vector, and for a centralised one its solution and that vector's energy.
  Complex *beams, *solutions;
  Floats *energies, *sums;
  // For each user, the square root of its weight, and the next user of its source or −1.
  float* roots;
  int *next_sharing, *first_sharing;
  Wide *wide_columns, *wide_upper;
  size_t bytes = 0;

  Batch(const BeamTask& task, void* memory) {
    auto take = [&](auto*& pointer, size_t count) {
      pointer = reinterpret_cast<decltype(+pointer)>(uintptr_t(memory) + bytes);
      bytes += (count * sizeof(*pointer) + 63) / 64 * 64;
    };
    const size_t rows = size_t(task.blocks) * task.size, users = task.users;
    const size_t unknowns = task.is_local ? rows : users, spare = unknowns + kSpareRows;
    take(groups, task.groups);
    take(lists, task.groups * (users + task.blocks));
    take(records, task.groups * users);
    take(roots, users);
    take(next_sharing, users);
    take(first_sharing, users);
    estimates.stride = task.is_local ? rows : rows | 1;
    take(estimates.first, (users + kSpareRows) * estimates.stride);
    take(normals, rows * task.source_count);
    take(phases, task.direct ? task.blocks / task.blocks_per_ap * users : 0);
    take(stack, spare * (rows + users + 1));
    take(factor, spare * spare);
    take(diagonal, unknowns);
    take(beams, (users + kSpareRows) * (rows + kSpareRows + 1));
    take(solutions, task.is_local ? 0 : users * users);
    take(energies, users);
    take(sums, task.total_count);
    take(wide_columns, (rows + users) * unknowns + 3 * rows);
    take(wide_upper, unknowns * unknowns);
  }

  void ListGroups(const BeamTask& task) const {
    for (int k = 0; k < task.users; k++) first_sharing[k] = -1;
    for (int k = task.users - 1; k >= 0; k--) {
      roots[k] = Sqrt(Splat(task.weights[k]))[0];
      next_sharing[k] = first_sharing[task.sources[k]];
      first_sharing[task.sources[k]] = k;
    }
    const float* matrices = task.matrices;
    Floats* record = sums;
    for (size_t g = 0; g < size_t(task.groups); g++) {
      Group& group = groups[g];
      int* order = lists + g * (task.users + task.blocks);
      group = {order, 0, 0, order + task.users, 0, matrices, records + g * task.users};
      for (int m = 0; m < task.blocks; m++) {
        if (task.clusters[g * task.blocks + m]) group.blocks[group.block_count++] = m;
      }
      auto list = [&](Role role) {
        const int* start = order;
        for (int k = 0; k < task.users; k++) {
          if (task.roles[g * task.users + k] == role) *order++ = k;
        }
        return int(order - start);
      };
      group.suppressed = list(kSuppressed);
      group.suppressed += group.beams = list(kBeam);
      list(kOther);

      const size_t outers = size_t(group.block_count) * task.size * task.size;
      matrices += 2 * outers;
      for (int beam = 0; beam < group.beams; beam++) {
        group.records[beam] = record;
        record += kOwnSums + task.users + outers + (task.sent != nullptr);
        if (!task.is_local) continue;
        const int user = group.order[group.suppressed - group.beams + beam];
        for (int k = first_sharing[task.sources[user]]; k >= 0; k = next_sharing[k]) record += 2;
      }
    }
  }

 private:
  int* lists;
  Floats** records;
};

INLINE const float* ShapeOf(const BeamTask& task, int size, int block, int user) {
  return task.shapes + (size_t(block) * task.users + user) * 2 * size * size;
}

INLINE Complex* NormalsOf(const BeamTask& task, const Batch& batch, int size, int block, int source) {
  return batch.normals + (size_t(block) * task.source_count + source) * size;
}

INLINE Complex* PhasesOf(const BeamTask& task, const Batch& batch, int block) {
  return batch.phases + size_t(block / task.blocks_per_ap) * task.users;
}

// Adds a user's line of sight at one block to its estimate there.
template <typename Vector>
INLINE void AddDirect(const BeamTask& task, int size, int block, int user, ComplexOf<Vector> phase,
                      ComplexOf<Vector>* estimate) {
  const float* direct = task.direct + (size_t(block) * task.users + user) * 2 * size;
  UNROLL_SMALL for (int a = 0; a < size; a++) estimate[a] = AddTimes(estimate[a], Entry<Vector>(direct, a), phase);
}

NOINLINE void DrawLineOfSight(const BeamTask& task, const Batch& batch, Generator& generator) {
  DrawPhases(generator, task.blocks / task.blocks_per_ap * task.users, batch.phases);
  for (int m = 0; m < task.blocks; m++) {
    const Complex* phases = PhasesOf(task, batch, m);
    for (int k = 0; k < task.users; k++) AddDirect(task, task.size, m, k, phases[k], batch.estimates[k] + m * task.size);
  }
}

INLINE void DrawEstimates(const BeamTask& task, const Batch& batch, int size, Generator& generator) {
  const int users = task.users;
  const Matrix estimates = batch.estimates;
  for (int m = 0; m < task.blocks; m++) {
    Complex* normals = NormalsOf(task, batch, size, m, 0);
    const float* shape = ShapeOf(task, size, m, 0);
    DrawNormals(generator, task.source_count * size, normals);
    for (int k = 0; k < users; k++, shape += 2 * size * size) {
      Multiply(shape, size, normals + task.sources[k] * size, estimates[k] + m * size);
    }
  }
  if (task.direct) DrawLineOfSight(task, batch, generator);
}

// A block of an estimate in double precision, where those of one pilot are as parallel as they
// should be. `out` has room for two blocks.
void WideEstimate(const BeamTask& task, const Batch& batch, int block, int user, int half, Wide* out) {
  const Complex* normals = NormalsOf(task, batch, task.size, block, task.sources[user]);
  for (int a = 0; a < task.size; a++) out[task.size + a] = Widen(normals[a], half);
  Multiply(ShapeOf(task, task.size, block, user), task.size, out + task.size, out);
  if (task.direct) AddDirect(task, task.size, block, user, Widen(PhasesOf(task, batch, block)[user], half), out);
}

INLINE void AddOwnGain(Floats gain, Floats shortfall, Floats* record) {
  record[0] += gain;
  record[1] = Fma(gain, gain, record[1]);
  record[2] += shortfall;
  record[3] = Fma(shortfall, shortfall, record[3]);
}

}  // namespace
