#pragma once

#include <string>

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

/// A loop of Run::rounds that is under way.
struct SavedLoop {
  Index round = 0;
  std::string state = {};
};

/// All that is needed to go on with a run: its loops, from the outermost in. Only the algorithm that made it can read
/// it.
using Snapshot = std::vector<SavedLoop>;

}  // namespace isogon::host
