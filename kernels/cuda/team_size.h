#pragma once

#include "kernels/core/portability.h"

namespace isogon::kernels {

inline constexpr int kBlockThreads = 128;

/// The threads of a GPU that work on one item.
template <class Kernel>
ISOGON_HD constexpr int team_size() {
  if constexpr (Kernel::kTeam == Team::lanes) {
    return Kernel::kLanes;
  } else {
    return Kernel::kTeam == Team::block ? kBlockThreads : 1;
  }
}

}  // namespace isogon::kernels
