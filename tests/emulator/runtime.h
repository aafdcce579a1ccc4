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
#undef CUDART_VERSION
#define CUDART_VERSION 13000  // NOLINT(modernize-macro-to-enum): it is a macro in CUDA.

namespace isogon {

enum cudaError_t {
  cudaSuccess,
  cudaErrorInvalidValue,
  cudaErrorMemoryAllocation,
  cudaErrorInvalidConfiguration,
  cudaErrorInsufficientDriver,
  cudaErrorDevicesUnavailable,
  cudaErrorIllegalAddress,
};
enum cudaMemcpyKind { cudaMemcpyHostToDevice, cudaMemcpyDeviceToHost, cudaMemcpyDeviceToDevice };
enum cudaDeviceAttr { cudaDevAttrMultiProcessorCount, cudaDevAttrMemoryPoolsSupported };
enum cudaMemPoolAttr { cudaMemPoolAttrReleaseThreshold };
enum cudaMemAllocationType { cudaMemAllocationTypeInvalid, cudaMemAllocationTypePinned };
enum cudaMemLocationType { cudaMemLocationTypeInvalid, cudaMemLocationTypeDevice };
using cudaStream_t = struct EmulatedStream*;
using cudaMemPool_t = struct EmulatedPool*;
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
struct cudaMemPoolProps {
  cudaMemAllocationType allocType;
  struct {
    cudaMemLocationType type;
    int id;
  } location;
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
cudaError_t cudaGetLastError();
cudaError_t cudaDeviceSynchronize();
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
cudaError_t cudaMallocFromPoolAsync(void** memory, std::size_t bytes, cudaMemPool_t pool, cudaStream_t stream);
cudaError_t cudaFreeAsync(void* memory, cudaStream_t stream);
cudaError_t cudaMemPoolCreate(cudaMemPool_t* pool, const cudaMemPoolProps* properties);
cudaError_t cudaMemPoolSetAttribute(cudaMemPool_t pool, cudaMemPoolAttr attribute, void* value);
cudaError_t cudaMemPoolDestroy(cudaMemPool_t pool);
cudaError_t cudaMemsetAsync(void* memory, int value, std::size_t bytes, cudaStream_t stream);
cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind direction,
                            cudaStream_t stream);

namespace emulator {

/// From the variable ISOGON_EMULATE_`name`, by which tests of the command set up the device.
long setting(const char* name, long otherwise);

/// What tests can set, and what they can count.
struct Device {
  std::size_t capacity = std::size_t{1} << 30;
  std::size_t taken_later = 0;    ///< By another process, once the free memory has been asked for.
  bool skips_last_block = false;  ///< A deliberate fault.
  bool has_pools = true;
  long driver = setting("DRIVER", CUDART_VERSION);
  long held_exclusively = setting("HELD", -1);  ///< The device that another process has, in exclusive-process mode.
  long faulty_launch = setting("FAULT", -1);    ///< The launch that raises a sticky error.
  cudaError_t sticky_error = cudaSuccess;
  int pools = 0;
  std::size_t blocking_allocations = 0;
  std::size_t used = 0;
  std::size_t peak = 0;
  std::size_t allocations = 0;
  std::size_t copies = 0;
  std::size_t launches = 0;
};
Device& device();

/// The sticky error if there is one, and otherwise `status`. The thread keeps an error until it is read.
cudaError_t reported(cudaError_t status);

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
