// The CUDA back end as plain C++ sees it. A build without CUDA has these functions too, and no devices.
#pragma once

#include <memory>
#include <string>

#include "kernels/backend.h"

namespace isogon::kernels {

struct CudaDevice {
  std::string name;
  int capability;  ///< 86 for sm_86.
  std::size_t memory;
};

struct CudaInventory {
  std::vector<CudaDevice> devices;
  std::string problem;  ///< Why there are none.
};

bool is_cuda_built();
CudaInventory find_cuda_devices();

/// Throws std::runtime_error, with the cause, if the device cannot run the kernels or has under `bytes_needed` free.
std::unique_ptr<Backend> make_cuda_backend(int device, std::size_t bytes_needed);

}  // namespace isogon::kernels
