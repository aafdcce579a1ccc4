// The CUDA back end as plain C++ sees it. A build without CUDA has these functions too, and no devices.
#pragma once

#include <memory>
#include <stdexcept>
#include <string>

#include "kernels/backend.h"

namespace isogon::kernels {

/// The device is as it was, and can take other work.
struct OutOfDeviceMemory : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// After an error of this kind CUDA refuses all further work in the process.
struct DeviceLost : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct CudaDevice {
  std::string name;
  int capability;  ///< 86 for sm_86.
  std::size_t memory;
};

struct CudaInventory {
  std::vector<CudaDevice> devices;
  std::string problem;  ///< Why there are none.
  bool is_driver_too_old = false;
};

bool is_cuda_built();
CudaInventory find_cuda_devices();

/// Creates the device's context, which takes a while, so that a back end is then quick to make. Any thread may call it,
/// and what goes wrong is left for `make_cuda_backend` to report.
void warm_up_cuda(int device);

/// Throws std::runtime_error, with the cause, if the device cannot run the kernels or has under `bytes_needed` free.
std::unique_ptr<Backend> make_cuda_backend(int device, std::size_t bytes_needed);

}  // namespace isogon::kernels
