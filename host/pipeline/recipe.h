#pragma once

#include "host/pipeline/parts.h"
#include "host/pipeline/presets.h"

namespace isogon::host {

/// The numbers for one attempt at a part's layout: its plan's effort, worked out for its size.
struct Recipe {
  Stage initial_layout;
  double initial_effort;
  int fit_iterations;
  int untangling_rounds;
  int turning_iterations;
  int parting_iterations;
  AngleSettings angles;
  AngleSettings angles_among_sizes;
  bool is_diagram;  ///< So small that an edge which passes behind a box reads as one that ends there.
  AnnealSettings annealing;
  std::uint64_t seed;
};

/// How many layouts are made for each of Options::restarts.
int attempts_a_restart(const Part& part, const Options& options);

Recipe recipe_for(const Part& part, const Options& options, int restart = 0, int attempt = 0);

}  // namespace isogon::host
