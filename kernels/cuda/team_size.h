#pragma once

#include <cstddef>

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

/// Several graphs' parts in one launch. They go as its arguments, which takes no copy and no wait.
template <class Kernel>
struct Shares {
  struct Share {
    Kernel kernel;
    Index items;
  };
  /// A launch's arguments may take 4,096 bytes in all.
  static constexpr std::size_t kMost = 4080 / sizeof(Share);
  Share each[kMost];
};

}  // namespace isogon::kernels
