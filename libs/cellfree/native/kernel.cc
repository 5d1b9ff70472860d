// The kernel of one instruction set: a realization in each lane, in single precision, with a guard
// in double.
#include "centralised.h"
#include "local.h"
#include "zero-forcing.h"

namespace {

size_t BeamWorkspaceBytes(const BeamTask& task) { return Batch(task, nullptr).bytes; }

using AddBatch = void (*)(const BeamTask&, const Batch&, Generator&, Ints wanted);

// The usual sizes are compiled on their own, which unrolls their loops and changes no bit.
AddBatch RoutineOf(const BeamTask& task) {
  const int rows = task.size * task.blocks;
  switch (task.size) {
    case 1:
      if (!task.is_local) return AddCentralised<1>;
      return rows == 1 ? AddLocal<1, 1> : rows == 4 ? AddLocal<1, 4> : AddLocal<1, 0>;
    case 2:
      return !task.is_local ? AddCentralised<2> : rows == 2 ? AddLocal<2, 2> : AddLocal<0, 0>;
    case 4:
      return !task.is_local ? AddCentralised<4> : rows == 4 ? AddLocal<4, 4> : AddLocal<0, 0>;
    default:
      return !task.is_local ? AddCentralised<0> : AddLocal<0, 0>;
  }
}

void AccumulateBeams(const BeamTask& task, void* memory) {
  const Batch batch(task, memory);
  const AddBatch add = RoutineOf(task);
  batch.ListGroups(task);
  for (int first = 0; first < kLanes; first += kWidth) {
    memset(batch.sums, 0, task.total_count * sizeof(Floats));
    Generator generator = LoadLanes(task.lanes, first);
    for (int done = 0; done < task.realizations; done += kLanes) {
      add(task, batch, generator, CountFrom(first + done) < task.realizations);
    }
    StoreLanes(generator, task.lanes, first);
    // Lane by lane, in an order that does not depend on the width.
    for (size_t i = 0; i < task.total_count; i++) {
      double total = task.totals[i];
      for (int lane = 0; lane < kWidth; lane++) total += batch.sums[i][lane];
      task.totals[i] = total;
    }
  }
}

}  // namespace

extern const InstructionSet INSTRUCTION_SET = {
    kName,
    {zero_forcing::WorkspaceBytes, zero_forcing::Accumulate},
    {BeamWorkspaceBytes, AccumulateBeams},
};
