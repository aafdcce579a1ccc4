// All that the back end takes from the CUDA Toolkit. tests/emulator has a header of the same name for the host.
#pragma once

#include <cuda_runtime.h>
#include <thrust/count.h>
#include <thrust/execution_policy.h>
#include <thrust/scan.h>
#include <thrust/system_error.h>

#include <cub/device/device_radix_sort.cuh>

#if __has_include(<nvtx3/nvToolsExt.h>)
#include <nvtx3/nvToolsExt.h>
#else
inline int nvtxRangePushA(const char* /*name*/) { return 0; }
inline int nvtxRangePop() { return 0; }
#endif

namespace isogon::kernels {

/// Thrust on a stream, without waiting for it, and with temporary memory from `allocator`.
template <class Allocator>
auto on_stream(Allocator& allocator, cudaStream_t stream) {
  return thrust::cuda::par_nosync(allocator).on(stream);
}

}  // namespace isogon::kernels
