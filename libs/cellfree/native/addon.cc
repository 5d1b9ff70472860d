// The Node-API boundary: picks the instruction set, and keeps the workspace. See native.ts.
#include <node_api.h>
#include <stdlib.h>
#include <string.h>

#include "arguments.h"
#include "task.h"

namespace {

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

bool Reserve(Instance& instance, size_t bytes) {
  if (bytes <= instance.workspace_bytes) return true;
  free(instance.workspace);
  const bool reserved = posix_memalign(&instance.workspace, 64, bytes) == 0;
  if (!reserved) instance.workspace = nullptr;
  instance.workspace_bytes = reserved ? bytes : 0;
  return reserved;
}

template <typename Job, Routine<Job> InstructionSet::*kRoutine>
napi_value Run(napi_env env, napi_callback_info info) {
  napi_value args[kMostArguments];
  size_t count = kMostArguments;
  void* data;
  if (napi_get_cb_info(env, info, &count, args, nullptr, &data) != napi_ok) return nullptr;
  Instance& instance = *static_cast<Instance*>(data);
  Job task;
  const InstructionSet* set = ReadSet(env, args[0], instance);
  const char* problem = set ? ReadTask(env, args, task) : "this processor lacks that instruction set";
  if (problem) {
    napi_throw_range_error(env, nullptr, problem);
  } else if (!Reserve(instance, (set->*kRoutine).workspace_bytes(task))) {
    napi_throw_error(env, nullptr, "not enough memory for the native kernel");
  } else {
    (set->*kRoutine).run(task, instance.workspace);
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
  napi_value names, name;
  napi_create_array(env, &names);
  for (int i = 0; i < instance->set_count; i++) {
    napi_create_string_utf8(env, instance->sets[i]->name, NAPI_AUTO_LENGTH, &name);
    napi_set_element(env, names, i, name);
  }
  napi_set_named_property(env, exports, "instructionSets", names);
  auto add = [&](const char* key, napi_callback callback) {
    napi_value function;
    napi_create_function(env, key, NAPI_AUTO_LENGTH, callback, instance, &function);
    napi_set_named_property(env, exports, key, function);
  };
  add("accumulate", Run<Task, &InstructionSet::zero_forcing>);
  add("accumulateBeams", Run<BeamTask, &InstructionSet::beams>);
  return exports;
}
