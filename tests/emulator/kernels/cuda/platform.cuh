// Stands in for the CUDA Toolkit, so that kernels/cuda compiles unchanged as C++ and runs on the emulator.
#pragma once

#define THRUST_DEVICE_SYSTEM THRUST_DEVICE_SYSTEM_CPP
#include <thrust/count.h>
#include <thrust/scan.h>
#include <thrust/system/cpp/execution_policy.h>
#include <thrust/system_error.h>

#include <algorithm>
#include <bit>
#include <numeric>
#include <stdexcept>
#include <vector>

#include "tests/emulator/runtime.h"

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): these are CUDA's names.
#undef __device__
#undef __forceinline__
#undef __global__
#undef __grid_constant__
#undef __shared__
#undef __launch_bounds__
#define __device__
#define __forceinline__ inline
#define __global__
#define __grid_constant__
#define __launch_bounds__(...)
// Blocks run one after another, so one variable serves them all.
#define __shared__ static

namespace isogon {

inline void __syncthreads() { emulator::wait_for_block(); }

inline void __syncwarp(unsigned members) { emulator::exchange_in_warp(members, 0); }

inline unsigned __ballot_sync(unsigned members, bool vote) {
  const auto& votes = emulator::exchange_in_warp(members, vote ? 1 : 0);
  unsigned ballot = 0;
  for (unsigned lane = 0; lane < votes.size(); ++lane) ballot |= votes[lane].value_or(0) << lane;
  return ballot;
}

/// Reading a lane that takes no part is undefined on a GPU, and throws here.
template <class T>
T __shfl_sync(unsigned members, T value, int source, int width) {
  const unsigned lane = threadIdx.x % 32 / width * width + source % width;
  const auto brought = emulator::exchange_in_warp(members, std::bit_cast<std::uint32_t>(value)).at(lane);
  if (!brought) throw std::logic_error("a shuffle reads a lane that takes no part");
  return std::bit_cast<T>(*brought);
}

template <class T>
T __shfl_xor_sync(unsigned members, T value, int distance, int width) {
  return __shfl_sync(members, value, static_cast<int>(threadIdx.x % width) ^ distance, width);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

template <class... Parameters, class... Arguments>
cudaError_t cudaLaunchKernelEx(const cudaLaunchConfig_t* config, void (*kernel)(Parameters...),
                               const Arguments&... arguments) {
  const emulator::DeviceAccess access;
  emulator::Device& device = emulator::device();
  if (device.sticky_error != cudaSuccess) return emulator::reported(cudaSuccess);
  const cudaError_t status = emulator::reported(emulator::launch(*config, [&] { kernel(arguments...); }));
  // As on a GPU, the launch itself succeeds.
  if (static_cast<long>(device.launches) == device.faulty_launch) device.sticky_error = cudaErrorIllegalAddress;
  return status;
}

template <class Function>
cudaError_t cudaFuncGetAttributes(cudaFuncAttributes* /*attributes*/, Function* /*kernel*/) {
  return cudaSuccess;
}

inline int nvtxRangePushA(const char* /*name*/) { return 0; }
inline int nvtxRangePop() { return 0; }

namespace kernels {
namespace cub {

template <class T>
struct DoubleBuffer {
  DoubleBuffer(T* current, T* spare) : arrays{current, spare} {}
  T* Current() const { return arrays[0]; }
  std::array<T*, 2> arrays;
};

struct DeviceRadixSort {
  /// Like CUB, it fails on an error that an earlier call has left unread, and may end in either buffer.
  static cudaError_t SortPairs(const void* scratch, std::size_t& bytes, DoubleBuffer<std::uint64_t>& keys,
                               DoubleBuffer<std::uint32_t>& values, std::int64_t count, int first_bit, int last_bit,
                               cudaStream_t /*stream*/) {
    bytes = 1;
    if (const cudaError_t earlier = cudaGetLastError(); scratch == nullptr || earlier != cudaSuccess) return earlier;
    const emulator::DeviceAccess access;
    std::vector<std::int64_t> order(count);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(
        order, {}, [&](std::int64_t i) { return keys.Current()[i] << (64 - last_bit) >> (64 - last_bit + first_bit); });
    const auto reorder = [&](auto& both) {
      std::ranges::transform(order, both.arrays[1], [&](std::int64_t i) { return both.Current()[i]; });
      count % 2 == 0 ? std::swap(both.arrays[0], both.arrays[1])
                     : void(std::copy_n(both.arrays[1], count, both.arrays[0]));
    };
    reorder(keys);
    reorder(values);
    return cudaSuccess;
  }
};

}  // namespace cub

/// Thrust's host system, with device memory open for as long as the policy lives.
template <class Allocator>
auto on_stream(Allocator& allocator, cudaStream_t /*stream*/) {
  using Base = decltype(thrust::cpp::par(allocator));
  struct Policy : Base {
    explicit Policy(const Base& base) : Base(base) {}
    emulator::DeviceAccess access;
  };
  return Policy(thrust::cpp::par(allocator));
}

}  // namespace kernels
}  // namespace isogon
