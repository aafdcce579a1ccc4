#pragma once

#include "host/global/coarsen.h"
#include "host/stage/run.h"

namespace isogon::host {

/// The levels above a graph, and the way back down through them. It stands at the coarsest level that is left.
class Hierarchy {
 public:
  /// Coarsens until there are at most `coarsest_size` vertices, or no progress is made.
  Hierarchy(Run& run, const Graph& finest, Level level, Index coarsest_size, std::uint64_t seed);

  const Graph& graph() const { return at_finest() ? finest_ : levels_.back().graph; }
  const Level& level() const { return levels_.back(); }
  std::uint64_t seed() const { return kernels::mix(seed_ + 1, levels_.size()); }
  bool at_finest() const { return levels_.size() == 1; }

  /// False once the finest level has been left.
  bool descend() {
    levels_.pop_back();
    return !levels_.empty();
  }

  /// A start for this level from the drawing of the one above: each vertex between its own cluster and its neighbours'.
  Positions interpolated(const Vec2d* coarse) const;

  void settle(double iterations, float decay, Positions& positions) const;

 private:
  Run& run_;
  const Graph& finest_;
  std::uint64_t seed_;
  std::vector<Level> levels_;
};

}  // namespace isogon::host
