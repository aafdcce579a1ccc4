#pragma once

#include "host/angle/angle_phase.h"
#include "host/pipeline/problem.h"
#include "isogon/options.h"

namespace isogon::host {

/// Throws Error for a value out of range.
void validate(const Options& options);

/// How one attempt at a layout is made: the preset, worked out for the graph at hand.
struct Recipe {
  double global_effort;
  bool start_from_stress;  ///< For given lengths. Otherwise from the spring-electrical drawing, which has fewer
                           ///< crossings.
  bool start_at_random;
  int fit_iterations;
  int rigid_rounds;
  AngleSettings angles;
  std::uint64_t seed;
};

int attempt_count(const Options& options, const Problem& problem);
Recipe recipe_for(const Options& options, const Problem& problem, int attempt);

}  // namespace isogon::host
