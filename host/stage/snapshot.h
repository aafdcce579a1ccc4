#pragma once

#include "host/graph/graph.h"

namespace isogon::host {

/// How far a run has got, in terms that hold for any algorithm. Checkpoints store the numbers.
enum class Milestone : std::uint64_t {
  none = 0,      ///< There is no whole drawing yet.
  laid_out = 1,  ///< Every vertex has a place, but the drawing is not finished.
  refined = 2,   ///< A layout is finished, though restarts or bends may be left.
};

/// What any release can go on from.
struct DrawingSoFar {
  Milestone reached = Milestone::none;
  std::uint64_t restarts_done = 0;
  Positions positions = {};  ///< In the input's order and units. Empty at Milestone::none.
};

/// All that is needed to go on from between two steps. Positions are in the pipeline's own order and units, and only
/// the algorithm that made a snapshot can read it.
struct Snapshot {
  std::uint64_t steps_done = 0;
  Milestone reached = Milestone::none;
  std::uint64_t restarts_done = 0;
  /// What the run took over from another algorithm's, which decides the steps that it makes.
  Milestone inherited = Milestone::none;
  std::uint64_t restarts_inherited = 0;
  double best_score = 0;
  double start_clearance = 0;  ///< The `clearance_p01` that a forest with lengths must keep. 0 for any other graph.
  Positions positions = {};
  Positions anchors = {};  ///< Where the angle phase began.
  Positions best = {};     ///< Of the finished layouts.
};

}  // namespace isogon::host
