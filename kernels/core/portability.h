// What lets one kernel source compile for the CPU and the GPU.
#pragma once

#include <cstdint>

// Forced inlining also keeps the copies built for different instruction sets from meeting in the linker.
#ifdef __CUDACC__
#define ISOGON_HD __host__ __device__ __forceinline__
#else
#define ISOGON_HD inline __attribute__((always_inline))
#endif

// For short loops of a known length. nvcc unrolls those unasked, and unrolled scalar lanes are slow to compile.
#if defined(__CUDACC__) || ISOGON_VECTOR_WIDTH == 1
#define ISOGON_UNROLL
#else
#define ISOGON_UNROLL _Pragma("GCC unroll 32")
#endif

namespace isogon::kernels {

using Vertex = std::uint32_t;
using Index = std::int64_t;

/// Who works on one item of a launch.
enum class Team {
  thread,  ///< One thread.
  lanes,   ///< `Kernel::kLanes` vector lanes on a CPU, or as many threads of one warp.
  block,   ///< A thread block, or one CPU thread.
};

/// Several items of a launch may do this to one place, since all write the same.
ISOGON_HD void raise_flag(std::uint8_t* flag) {  // NOLINT(readability-non-const-parameter): the builtin writes to it.
#ifdef __CUDA_ARCH__
  *flag = 1;
#else
  __atomic_store_n(flag, 1, __ATOMIC_RELAXED);
#endif
}

/// They may do this too, since the order of a sum of integers does not matter. None may read the total meanwhile.
ISOGON_HD void add_to_total(Index* total, Index amount) {  // NOLINT(readability-non-const-parameter): as above.
#ifdef __CUDA_ARCH__
  atomicAdd(reinterpret_cast<unsigned long long*>(total), static_cast<unsigned long long>(amount));
#else
  __atomic_fetch_add(total, amount, __ATOMIC_RELAXED);
#endif
}

inline constexpr int kGroupLanes = 16;
inline constexpr int kWarpLanes = 32;

}  // namespace isogon::kernels
