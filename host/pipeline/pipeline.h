#pragma once

#include <variant>

#include "host/graph/drawing.h"
#include "host/pipeline/plane_drawing.h"
#include "host/stage/run.h"
#include "isogon/options.h"

namespace isogon::host {

struct LayoutResult {
  Drawing drawing;
  bool cut_short;  ///< By the time limit or the observer.
  Vertex components;
  Vertex networks;  ///< The components that were drawn by their communities.
  Obstruction obstruction = {};
  Vertex overlapping = 0;  ///< Vertices whose shapes could not be parted from an earlier one.
};

/// A snapshot of this algorithm resumes to the same bytes. Of any other, only the drawing can be taken over.
using Resumption = std::variant<Snapshot, DrawingSoFar>;

/// Components, global layout, lengths, angles and packing. `resumed` must come from a run with the same arguments.
LayoutResult lay_out(kernels::Backend& backend, const Graph& graph, const Constraints& constraints,
                     const Options& options, const Observer& observer = {}, Resumption resumed = {});

}  // namespace isogon::host
