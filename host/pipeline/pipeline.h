#pragma once

#include "host/graph/drawing.h"
#include "host/pipeline/problem.h"
#include "host/pipeline/run.h"
#include "isogon/options.h"

namespace isogon::host {

struct LayoutResult {
  Drawing drawing;
  bool cut_short;  ///< By the time limit or the observer.
};

/// Components, global layout, lengths, angles and packing. `resumed` must come from a run with the same arguments.
LayoutResult lay_out(kernels::Backend& backend, const Graph& graph, const Constraints& constraints,
                     const Options& options, const Observer& observer = {}, Snapshot resumed = {});

}  // namespace isogon::host
