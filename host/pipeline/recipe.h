#pragma once

#include "host/pipeline/parts.h"
#include "host/pipeline/presets.h"

namespace isogon::host {

/// The numbers for one attempt at a part's layout: its preset's, worked out for the size of its components.
struct Recipe {
  Stage initial_layout;
  double initial_effort;
  int fit_iterations;
  int untangling_rounds;
  int turning_iterations;
  int parting_iterations;
  AngleSettings angles;
  AngleSettings angles_among_sizes;
  bool is_diagram;
  AnnealSettings annealing;
  std::uint64_t seed;
};

Recipe recipe_for(const Part& part, const Options& options, int restart = 0, int attempt = 0);

}  // namespace isogon::host
