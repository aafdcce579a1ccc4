#pragma once

#include "host/angle/angle_phase.h"
#include "host/pipeline/problem.h"
#include "isogon/options.h"

namespace isogon::host {

/// What a graph with lengths and cycles is drawn from.
enum class Start {
  stress,    ///< Meets the lengths of a mesh.
  springs,   ///< The spring-electrical drawing, which ignores the lengths and has few crossings.
  inflated,  ///< That drawing, brought near to the lengths under its repulsion. It suits roads.
  radial,    ///< A spanning tree's equal-angle drawing, in the order of that drawing. It suits phylogenetic networks.
};

/// How one attempt at a layout is made: the preset, worked out for the graph at hand.
struct Recipe {
  double global_effort;
  Start start;
  bool start_at_random;
  int fit_iterations;
  int untangling_rounds;
  int turning_iterations;
  int parting_iterations;
  AngleSettings angles;
  std::uint64_t seed;
};

/// How many layouts are made for each of Options::restarts.
int attempts_a_restart(const Options& options, const Problem& problem);

/// The recipe of one of all the layouts of a run.
Recipe recipe_of_attempt(const Options& options, const Problem& problem, int attempt);

/// The preset's own recipe, for its try number `attempt`.
Recipe recipe_for(const Options& options, const Problem& problem, int attempt);

/// For making room for sizes in a finished drawing.
Recipe room_recipe(const Options& options, const Problem& problem);

}  // namespace isogon::host
