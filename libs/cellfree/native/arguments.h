// Checks every argument, so that no call from JavaScript can reach outside its arrays.
#pragma once
#include <node_api.h>

#include "task.h"

namespace {

constexpr size_t kMostArguments = 17, kMostEntries = 2000000, kMostRows = 10000;
constexpr int kMostUsers = 1000, kMostSize = 128, kMostRealizations = 10000000;

// A whole number from 1 to `most`, or else 0.
int ReadCount(napi_env env, napi_value value, int most) {
  double number;
  if (napi_get_value_double(env, value, &number) != napi_ok) return 0;
  return number >= 1 && number <= most && number == int(number) ? int(number) : 0;
}

// The length of a typed array of the wanted type, or else 0.
template <typename Element>
size_t ReadArray(napi_env env, napi_value value, napi_typedarray_type wanted, Element*& data) {
  napi_typedarray_type type;
  size_t length;
  void* start;
  if (napi_get_typedarray_info(env, value, &type, &length, &start, nullptr, nullptr) != napi_ok) return 0;
  data = static_cast<Element*>(start);
  return type == wanted ? length : 0;
}

// Returns what is wrong with the arguments, if anything.
const char* ReadTask(napi_env env, const napi_value* args, Task& task) {
  const size_t entries = ReadArray(env, args[1], napi_float32_array, task.deviations);
  if (!(task.users = ReadCount(env, args[2], kMostUsers))) return "users must be from 1 to 1,000";
  if (!(task.pilots = ReadCount(env, args[3], task.users))) return "pilots must be from 1 to users";
  if (!(task.realizations = ReadCount(env, args[4], kMostRealizations))) {
    return "realizations must be from 1 to 10,000,000";
  }
  const size_t rows = entries / task.users;
  if (entries % task.users || entries > kMostEntries || rows > kMostRows || rows < size_t(task.users)) {
    return "deviations must be a Float32Array of whole rows, at least as many as users, within the limits";
  }
  task.rows = int(rows);
  if (ReadArray(env, args[5], napi_int32_array, task.lanes) != 4 * kLanes) {
    return "lanes must be an Int32Array of 64 words";
  }
  if (ReadArray(env, args[6], napi_float64_array, task.totals) != entries) {
    return "totals must be a Float64Array as long as deviations";
  }
  return nullptr;
}

// The number of totals, and of blocks in all clusters together.
void CountRecords(BeamTask& task, size_t& links) {
  task.total_count = links = 0;
  for (size_t group = 0; group < size_t(task.groups); group++) {
    size_t blocks = 0;
    for (int m = 0; m < task.blocks; m++) blocks += task.clusters[group * task.blocks + m] != 0;
    links += blocks;
    for (int i = 0; i < task.users; i++) {
      if (task.roles[group * task.users + i] != kBeam) continue;
      task.total_count += kOwnSums + task.users + blocks * task.size * task.size + (task.sent != nullptr);
      for (int k = 0; task.is_local && k < task.users; k++) {
        if (task.sources[k] == task.sources[i]) task.total_count += 2;
      }
    }
  }
}

// An array that may be left out, and is then null. False if it is there with another length.
bool ReadOptional(napi_env env, napi_value value, size_t length, const float*& data) {
  napi_valuetype type;
  data = nullptr;
  if (napi_typeof(env, value, &type) == napi_ok && type == napi_undefined) return true;
  return ReadArray(env, value, napi_float32_array, data) == length;
}

const char* ReadTask(napi_env env, const napi_value* args, BeamTask& task) {
  if (napi_get_value_bool(env, args[1], &task.is_local) != napi_ok) return "isLocal must be a boolean";
  if (!(task.size = ReadCount(env, args[2], kMostSize))) return "size must be from 1 to 128";
  if (!(task.realizations = ReadCount(env, args[3], kMostRealizations))) {
    return "realizations must be from 1 to 10,000,000";
  }
  const size_t users = ReadArray(env, args[4], napi_int32_array, task.sources);
  if (users < 1 || users > size_t(kMostUsers)) return "sources must be an Int32Array of 1 to 1,000 users";
  task.users = int(users);
  task.source_count = 0;
  for (size_t k = 0; k < users; k++) {
    if (task.sources[k] < 0 || task.sources[k] >= task.users) return "sources must be below users";
    if (task.sources[k] >= task.source_count) task.source_count = task.sources[k] + 1;
  }

  const size_t area = 2 * task.size * task.size;
  const size_t shapes = ReadArray(env, args[5], napi_float32_array, task.shapes);
  const size_t blocks = shapes / (area * users), rows = blocks * task.size;
  if (blocks < 1 || shapes % (area * users) || rows > kMostRows || rows * users > kMostEntries) {
    return "shapes must be a Float32Array of whole blocks, within the limits";
  }
  task.blocks = int(blocks);
  const size_t roles = ReadArray(env, args[6], napi_uint8_array, task.roles), groups = roles / users;
  if (groups < 1 || roles % users || groups > (task.is_local ? 1 : users)) {
    return "roles must be a Uint8Array of whole groups, at most one for each user, and one if local";
  }
  task.groups = int(groups);
  for (size_t i = 0; i < roles; i++) {
    if (task.roles[i] > kBeam) return "roles must be 0, 1 or 2";
  }
  if (ReadArray(env, args[7], napi_uint8_array, task.clusters) != groups * blocks) {
    return "clusters must be a Uint8Array of groups × blocks";
  }
  if (!ReadOptional(env, args[13], 2 * rows * users, task.direct)) {
    return "direct must be a Float32Array of blocks × users × size pairs";
  }
  task.blocks_per_ap = task.direct ? ReadCount(env, args[14], task.blocks) : 1;
  if (!task.blocks_per_ap || blocks % task.blocks_per_ap) return "blocksPerAp must divide the blocks";
  if (!ReadOptional(env, args[15], users, task.sent) || (task.sent && task.is_local)) {
    return "sent must be a Float32Array as long as sources, and is only for centralised beams";
  }
  size_t links;
  CountRecords(task, links);
  if (task.is_local && (links != blocks || rows > size_t(kMostSize))) {
    return "a local cluster must have all blocks, and at most 128 antennas";
  }
  if (!links || ReadArray(env, args[8], napi_float32_array, task.matrices) != links * area) {
    return "matrices must be a Float32Array that fits the clusters";
  }
  if (!ReadOptional(env, args[16], links * area, task.noise_factors) || !task.noise_factors != !task.sent) {
    return "noiseFactors must come with sent, and be a Float32Array as long as matrices";
  }
  if (ReadArray(env, args[9], napi_float32_array, task.weights) != users ||
      ReadArray(env, args[10], napi_float32_array, task.targets) != users) {
    return "weights and targets must be Float32Arrays as long as sources";
  }
  if (ReadArray(env, args[11], napi_int32_array, task.lanes) != 4 * kLanes) {
    return "lanes must be an Int32Array of 64 words";
  }
  if (!task.total_count || ReadArray(env, args[12], napi_float64_array, task.totals) != task.total_count) {
    return "totals must be a Float64Array with a record for each beam";
  }
  return nullptr;
}

}  // namespace
