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

struct InstructionSet {
  const char* name;
  size_t (*workspace_bytes)(const Task&);
  // `workspace` is aligned to 64 bytes, and may hold anything.
  void (*accumulate)(const Task&, void* workspace);
};

// kernel.cc is compiled once for each of these that the platform has.
extern const InstructionSet kAvx512, kAvx2, kNeon;
