// The GPU that tests/ptx/runtime.cpp presents: what tests can set, and what they can count.
#pragma once

#include <cuda_runtime_api.h>

#include <functional>
#include <optional>

#include "tests/ptx/memory.h"

namespace isogon::ptx {

/// From the variable ISOGON_PTX_`name`, by which tests of the command set up the device.
int setting(const char* name, int otherwise);

struct Device {
  int target = setting("TARGET", 80);  ///< Whose PTX runs. CUB asks once in a process.
  int count = setting("GPUS", 1);      ///< They share one memory.
  int driver = setting("DRIVER", CUDART_VERSION);
  int held_exclusively = setting("HELD", -1);  ///< The device that another process has, in exclusive-process mode.
  int faulty_launch = setting("FAULT", -1);    ///< The launch that raises a sticky error.
  std::size_t capacity = std::size_t{1} << 30U;
  std::size_t taken_later = 0;  ///< By another process, once the free memory has been asked for.
  bool has_pools = true;
  std::function<void(std::string&)> edit_ptx;  ///< Plants a fault before the kernels are loaded.

  std::optional<Module> kernels;
  Memory memory;
  cudaError_t sticky_error = cudaSuccess;

  int pools = 0;
  int launches = 0;
  int copies = 0;  ///< To or from the host.
  int blocking_allocations = 0;
  int calls = 0;  ///< Those that reach the driver: launches, copies, fills, allocations, frees and waits.
  std::size_t peak = 0;
};

Device& device();

}  // namespace isogon::ptx
