#pragma once

#include "host/global/coarsen.h"
#include "host/stage/run.h"
#include "kernels/core/random.h"

namespace isogon::host {

/// The levels above a graph, and the way back down through them with a drawing, all in the back end's memory. It stands
/// at the coarsest level that is left.
class Hierarchy {
 public:
  /// Coarsens until there are at most `coarsest_size` vertices, or no progress is made.
  Hierarchy(Run& run, const Graph& finest, Level level, Index coarsest_size, std::uint64_t seed);

  const DeviceLevel& level() const { return at_finest() ? finest_.level() : coarse_.back().level; }
  std::pair<Graph, Level> on_host() const;
  std::uint64_t seed() const { return kernels::mix(seed_ + 1, coarse_.size() + 1); }
  bool at_finest() const { return coarse_.empty(); }

  /// Sets and gets this level's drawing.
  void place(const Vec2d* positions);
  void download(Vec2d* positions) const;
  void settle(double iterations, float decay);

  /// Goes down a level, whose start is made from this one's drawing.
  void descend();

  Index levels() const { return std::ssize(coarse_) + 1; }
  void archive_state(StateArchive& archive);

 private:
  Run& run_;
  const Graph& finest_graph_;
  Level finest_level_;
  MirroredLevel finest_;
  std::uint64_t seed_;
  std::vector<CoarseLevel> coarse_;
  Buffer<kernels::Vec2f> positions_;
};

}  // namespace isogon::host
