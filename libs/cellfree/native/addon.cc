// The Node-API boundary: checks every argument, and picks the instruction set. See native.ts.
#include <node_api.h>
#include <stdlib.h>
#include <string.h>

#include "task.h"

namespace {

constexpr size_t kMostEntries = 2000000, kMostRows = 10000;
constexpr int kMostUsers = 1000, kMostRealizations = 10000000;

// One for each thread that loads the addon, so that threads share nothing.
struct Instance {
  const InstructionSet* sets[2];
  int set_count;
  void* workspace;
  size_t workspace_bytes;
};

void FindInstructionSets(Instance& instance) {
#if defined(__aarch64__)
  instance.sets[instance.set_count++] = &kNeon;
#else
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return;
  if (__builtin_cpu_supports("avx512f")) instance.sets[instance.set_count++] = &kAvx512;
  instance.sets[instance.set_count++] = &kAvx2;
#endif
}

const InstructionSet* ReadSet(napi_env env, napi_value value, const Instance& instance) {
  char name[16];
  if (napi_get_value_string_utf8(env, value, name, sizeof name, nullptr) != napi_ok) return nullptr;
  for (int i = 0; i < instance.set_count; i++) {
    if (strcmp(name, instance.sets[i]->name) == 0) return instance.sets[i];
  }
  return nullptr;
}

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

bool Reserve(Instance& instance, size_t bytes) {
  if (bytes <= instance.workspace_bytes) return true;
  free(instance.workspace);
  const bool reserved = posix_memalign(&instance.workspace, 64, bytes) == 0;
  if (!reserved) instance.workspace = nullptr;
  instance.workspace_bytes = reserved ? bytes : 0;
  return reserved;
}

napi_value Accumulate(napi_env env, napi_callback_info info) {
  napi_value args[7];
  size_t count = 7;
  void* data;
  if (napi_get_cb_info(env, info, &count, args, nullptr, &data) != napi_ok) return nullptr;
  Instance& instance = *static_cast<Instance*>(data);
  Task task;
  const InstructionSet* set = ReadSet(env, args[0], instance);
  const char* problem = set ? ReadTask(env, args, task) : "this processor lacks that instruction set";
  if (problem) {
    napi_throw_range_error(env, nullptr, problem);
  } else if (!Reserve(instance, set->workspace_bytes(task))) {
    napi_throw_error(env, nullptr, "not enough memory for the theta kernel");
  } else {
    set->accumulate(task, instance.workspace);
  }
  return nullptr;
}

void Release(napi_env, void* data, void*) {
  free(static_cast<Instance*>(data)->workspace);
  free(data);
}

}  // namespace

NAPI_MODULE_INIT() {
  auto* instance = static_cast<Instance*>(calloc(1, sizeof(Instance)));
  if (!instance || napi_set_instance_data(env, instance, Release, nullptr) != napi_ok) return nullptr;
  FindInstructionSets(*instance);
  napi_value names, name, accumulate;
  napi_create_array(env, &names);
  for (int i = 0; i < instance->set_count; i++) {
    napi_create_string_utf8(env, instance->sets[i]->name, NAPI_AUTO_LENGTH, &name);
    napi_set_element(env, names, i, name);
  }
  napi_create_function(env, "accumulate", NAPI_AUTO_LENGTH, Accumulate, instance, &accumulate);
  napi_set_named_property(env, exports, "instructionSets", names);
  napi_set_named_property(env, exports, "accumulate", accumulate);
  return exports;
}
