#pragma once

#include <variant>

#include "host/graph/drawing.h"
#include "host/pipeline/plane_promise.h"
#include "host/stage/run.h"

namespace isogon::host {

/// What was done to the components that had one plan.
struct PartReport {
  Vertex components;
  Vertex vertices;
  Plan plan;
  std::vector<std::pair<Stage, double>> seconds = {};  ///< Over all attempts, since the run began or was resumed.
};

struct LayoutResult {
  Drawing drawing;
  bool cut_short = false;  ///< By the time limit or the observer.
  Vertex components = 0;
  Vertex networks = 0;  ///< The components that were drawn by their communities.
  Obstruction obstruction = {};
  Vertex overlapping = 0;  ///< Vertices whose shapes could not be parted from an earlier one.
  std::vector<PartReport> parts = {};
};

/// A snapshot of this algorithm resumes to the same bytes. Of any other, only the drawing can be taken over.
using Resumption = std::variant<Snapshot, DrawingSoFar>;

/// Plans each component, runs the plans and packs the results. The options must be valid, and `resumed` must come from
/// a run with the same arguments.
LayoutResult lay_out(kernels::Backend& backend, const Graph& graph, const Constraints& constraints,
                     const Options& options, const Observer& observer = {}, Resumption resumed = {},
                     const Planner& planner = plan_for);

}  // namespace isogon::host
