#include <stdexcept>

#include "kernels/cuda/cuda_backend.h"

namespace isogon::kernels {

bool is_cuda_built() { return false; }

CudaInventory find_cuda_devices() { return {{}, "this isogon was built without CUDA"}; }

void warm_up_cuda(int /*device*/) {}

std::unique_ptr<Backend> make_cuda_backend(int /*device*/, std::size_t /*bytes_needed*/) {
  throw std::runtime_error(find_cuda_devices().problem);
}

}  // namespace isogon::kernels
