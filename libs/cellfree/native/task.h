// What the addon hands to the kernel of each instruction set. See KernelTask in kernel.ts.
#pragma once
#include <stddef.h>
#include <stdint.h>

constexpr int kLanes = 16;

struct Task {
  const float* deviations;
  int rows;
  int users;
  int pilots;
  int realizations;
  uint32_t* lanes;
  double* totals;
};

enum Role : uint8_t { kOther, kSuppressed, kBeam };
constexpr int kOwnSums = 4;

// See BeamTask in beam-task.ts.
struct BeamTask {
  bool is_local;
  int size, blocks, users, source_count, groups, realizations;
  const int32_t* sources;
  const uint8_t *roles, *clusters;
  const float *shapes, *matrices, *weights, *targets;
  // Null without a line of sight.
  const float* direct;
  int blocks_per_ap;
  // Both are null unless the ergodic rate is wanted.
  const float *sent, *noise_factors;
  uint32_t* lanes;
  double* totals;
  size_t total_count;
};

template <typename Job>
struct Routine {
  size_t (*workspace_bytes)(const Job&);
  // `workspace` is aligned to 64 bytes, and may hold anything.
  void (*run)(const Job&, void* workspace);
};

struct InstructionSet {
  const char* name;
  Routine<Task> zero_forcing;
  Routine<BeamTask> beams;
};

// kernel.cc is compiled once for each of these that the platform has.
extern const InstructionSet kAvx512, kAvx2, kNeon;
