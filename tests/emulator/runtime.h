// The part of the CUDA runtime that the back end uses, on the host.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>

// In the project's namespace, these hide the real ones, which Thrust may bring in.
#undef cudaStreamNonBlocking
#undef cudaGetDeviceProperties

namespace isogon {

enum cudaError_t { cudaSuccess, cudaErrorInvalidValue, cudaErrorMemoryAllocation, cudaErrorInvalidConfiguration };
enum cudaMemcpyKind { cudaMemcpyHostToDevice, cudaMemcpyDeviceToHost };
enum cudaDeviceAttr { cudaDevAttrMultiProcessorCount };
using cudaStream_t = struct EmulatedStream*;
inline constexpr unsigned cudaStreamNonBlocking = 1;

struct dim3 {
  explicit dim3(unsigned size = 1) noexcept : x(size) {}
  unsigned x;
};
struct cudaLaunchConfig_t {
  dim3 gridDim{1};
  dim3 blockDim{1};
  cudaStream_t stream = nullptr;
};
struct cudaFuncAttributes {};
struct cudaDeviceProp {
  const char* name;
  int major;
  int minor;
  std::size_t totalGlobalMem;
};

inline dim3 threadIdx;
inline dim3 blockIdx;
inline dim3 gridDim;

const char* cudaGetErrorString(cudaError_t error);
cudaError_t cudaDriverGetVersion(int* version);
cudaError_t cudaGetDeviceCount(int* count);
cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int number);
cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr attribute, int number);
cudaError_t cudaSetDevice(int number);
cudaError_t cudaMemGetInfo(std::size_t* free, std::size_t* total);
cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned flags);
cudaError_t cudaStreamDestroy(cudaStream_t stream);
cudaError_t cudaStreamSynchronize(cudaStream_t stream);
cudaError_t cudaMalloc(void** memory, std::size_t bytes);
cudaError_t cudaFree(void* memory);
cudaError_t cudaMemsetAsync(void* memory, int value, std::size_t bytes, cudaStream_t stream);
cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind direction,
                            cudaStream_t stream);

namespace emulator {

/// What tests can set, and what they can count.
struct Device {
  std::size_t capacity = std::size_t{1} << 30;
  bool skips_last_block = false;  ///< A deliberate fault.
  std::size_t used = 0;
  std::size_t peak = 0;
  std::size_t allocations = 0;
  std::size_t copies = 0;
  std::size_t launches = 0;
};
Device& device();

/// Device memory can be touched only while one of these lives. At other times a read of it is a segmentation fault.
/// One host thread has the device at a time.
class DeviceAccess {
 public:
  DeviceAccess();
  DeviceAccess(const DeviceAccess&) = delete;
  DeviceAccess& operator=(const DeviceAccess&) = delete;
  ~DeviceAccess();
};

/// Runs the blocks, and the threads of each, in a shuffled order.
cudaError_t launch(const cudaLaunchConfig_t& config, const std::function<void()>& thread);

using WarpValues = std::array<std::optional<std::uint32_t>, 32>;

/// Waits for the `members` of the warp, and returns what each brought.
const WarpValues& exchange_in_warp(unsigned members, std::uint32_t value);
void wait_for_block();

}  // namespace emulator
}  // namespace isogon
