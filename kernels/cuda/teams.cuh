// Teams as threads of a warp or of a block. kernels/cpu/lanes.h is the CPU's counterpart.
#pragma once

#include "kernels/core/vec2.h"
#include "kernels/cuda/team_size.h"

namespace isogon::kernels {

/// N neighbouring threads of a warp. They take every branch together, while other groups of the warp need not.
template <int N>
class WarpLanes {
 public:
  using Real = float;
  using Bits = std::uint32_t;

  __device__ WarpLanes()
      : lane_(static_cast<int>(threadIdx.x % N)),
        shift_(threadIdx.x % kWarpLanes - lane_),
        members_((0xffffffffU >> (kWarpLanes - N)) << shift_) {}

  __device__ bool leader() const { return lane_ == 0; }
  __device__ void wait() const { __syncwarp(members_); }
  __device__ float load(const float* values) const { return values[lane_]; }
  __device__ void store(float value, float* values) const { values[lane_] = value; }

  template <class OfLane>
  __device__ float reals(OfLane&& value) const {
    return value(lane_);
  }
  template <class OfLane>
  __device__ std::uint32_t bits(OfLane&& value) const {
    return value(lane_);
  }
  __device__ Vec2f points(const Vec2f* all, const std::uint32_t* indices) const { return all[indices[lane_]]; }
  template <class OfLane>
  __device__ Vec2f points(OfLane&& point) const {
    return point(lane_);
  }

  template <class T>
  struct Own {
    T value;
    __device__ const T& operator[](int /*lane*/) const { return value; }
  };
  template <class OfLane>
  __device__ auto own(OfLane&& value) const {
    return Own<decltype(value(0))>{value(lane_)};
  }

  template <class Use>
  __device__ void for_each(float a, float b, float c, Use&& use) const {
    use(lane_, a, b, c);
  }
  template <class Use>
  __device__ void for_each(std::uint32_t bits, Use&& use) const {
    use(lane_, bits);
  }

  __device__ std::uint32_t ballot(bool vote) const {
    return (__ballot_sync(members_, vote ? 1 : 0) & members_) >> shift_;
  }
  __device__ float pick(float value, int lane) const { return __shfl_sync(members_, value, lane, N); }

  template <class T>
  __device__ T lowest(T value) const {
    for (int distance = N / 2; distance > 0; distance /= 2)
      value = min(value, __shfl_xor_sync(members_, value, distance, N));
    return value;
  }

 private:
  int lane_;
  unsigned shift_;
  unsigned members_;
};

class ThreadBlock {
 public:
  /// `per_warp` is shared memory.
  __device__ explicit ThreadBlock(std::uint32_t* per_warp) : per_warp_(per_warp) {}

  static __device__ Index rank() { return threadIdx.x; }
  static __device__ Index size() { return kBlockThreads; }
  static __device__ void wait() { __syncthreads(); }

  /// Adds one, atomically, and returns the count before.
  static __device__ std::uint32_t count_up(std::uint32_t* counter) { return atomicAdd(counter, 1U); }
  static __device__ void add(std::int32_t* sum, std::int32_t amount) { atomicAdd(sum, amount); }
  /// Puts the key in a slot that is still 0, atomically, and returns whether the slot now holds it.
  static __device__ bool claim(std::uint32_t* slot, std::uint32_t key) {
    const std::uint32_t before = atomicCAS(slot, 0U, key);
    return before == 0 || before == key;
  }
  /// Keeps the greater value, atomically, and returns whether that is this one.
  static __device__ bool raise(std::uint64_t* highest, std::uint64_t value) {
    return atomicMax(reinterpret_cast<unsigned long long*>(highest), value) < value;
  }

  /// Also a barrier.
  __device__ std::uint32_t lowest(std::uint32_t value) const {
    const WarpLanes<kWarpLanes> warp;
    value = warp.lowest(value);
    if (warp.leader()) per_warp_[threadIdx.x / kWarpLanes] = value;
    __syncthreads();
    for (int other = 0; other < kBlockThreads / kWarpLanes; ++other) value = min(value, per_warp_[other]);
    __syncthreads();
    return value;
  }

  /// A bitonic sort in place, with a barrier before and after. Every comparison puts the lesser value first, so the
  /// places past `count` can stand for infinity without being there.
  static __device__ void sort(std::uint32_t* values, Index count) {
    __syncthreads();
    for (Index run = 2; run < 2 * count; run *= 2) {
      for (Index distance = run / 2; distance > 0; distance /= 2) {
        const Index flip = distance == run / 2 ? run - 1 : distance;
        for (Index i = rank(); i < count; i += size()) {
          const Index partner = i ^ flip;
          if (partner < i || partner >= count || values[i] <= values[partner]) continue;
          const std::uint32_t greater = values[i];
          values[i] = values[partner];
          values[partner] = greater;
        }
        __syncthreads();
      }
    }
  }

 private:
  std::uint32_t* per_warp_;
};

}  // namespace isogon::kernels
