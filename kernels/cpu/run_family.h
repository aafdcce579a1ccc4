// The loop that runs a family's kernels. It is built once for each instruction set, in the namespace ISOGON_ISA.
#pragma once

#include "kernels/cpu/lanes.h"
#include "kernels/cpu/prefetch.h"
#include "kernels/cpu/run_items.h"

namespace isogon::kernels::ISOGON_ISA {

/// The kernel is copied so that the compiler knows that stores cannot change its arguments.
template <class Kernel>
__attribute__((flatten, noinline)) void run(const Kernel kernel, Index first, Index last) {
  for (Index item = first; item < last; ++item) {
    prefetch(kernel, item, last);
    if constexpr (Kernel::kTeam == Team::thread) {
      kernel(item);
    } else if constexpr (Kernel::kTeam == Team::lanes) {
      kernel(item, Lanes<Kernel::kLanes>{});
    } else {
      kernel(item, SerialBlock{});
    }
  }
}

template <class Family>
void run_family(const AnyKernel& kernel, Index first, Index last) {
  kernel.visit(Family(), [&](const auto& chosen) { run(chosen, first, last); });
}

}  // namespace isogon::kernels::ISOGON_ISA
