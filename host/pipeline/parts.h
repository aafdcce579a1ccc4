#pragma once

#include "host/pipeline/plan.h"

namespace isogon::host {

/// Components that have the same plan, and so share their launches. Those with given positions are always one part,
/// since they share a page from the start.
struct Part {
  Problem problem;
  std::vector<Traits> of_components;
  Traits traits;  ///< Of the largest, which gave the plan.
  Plan plan;
  /// Empty, or what the stage that drew the map found, so that it need not be found again for the outputs.
  mutable std::vector<Vertex> raw_communities = {};
};

/// The part with the largest component comes first.
std::vector<Part> split_into_parts(Problem whole, const Options& options, const Planner& planner = plan_for);

}  // namespace isogon::host
