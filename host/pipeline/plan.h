// What is done to a component is decided here, before any of it is done.
#pragma once

#include <string>

#include "host/pipeline/traits.h"

namespace isogon::host {

/// stages.cpp has the function of each.
enum class Stage : std::uint8_t {
  // An initial layout.
  given_positions,
  random_positions,
  equal_angle,
  polygon,
  planar_tree,
  communities,
  springs,
  inflated_springs,  ///< Brought near to the lengths under their repulsion. It suits roads.
  radial,            ///< A spanning tree's equal-angle drawing, in the springs' order. It suits phylogenetic networks.
  stress,            ///< It meets the lengths of a mesh.
  tiled_groups,      ///< Each group is mapped into a box of a treemap.
  gathered_groups,   ///< Each group is only drawn together, which suits a graph that is mostly outside them.
  flow,
  hierarchy,
  // Its refinement.
  confine,  ///< Parts the groups, and makes the arcs point along the flow. All later stages keep both.
  fit_lengths,
  remove_crossings,
  fit_lengths_in_plane,
  spread_tree,
  turn_branches,
  angles,
  anneal,
  uncross_trees,
  paper_embedder,
  // What is done to the best of the refined layouts.
  add_bends,
  remove_overlaps,
};

/// When a vertex may not move to where it would gain a crossing.
enum class Guard : std::uint8_t { never, if_plane, always };

/// Which stage sets the cost of a sweep of the angle phase, and so their number.
enum class Pace : std::uint8_t {
  usual,
  communities,  ///< Moves are short, so few sweeps find them.
  plane,        ///< Guarded sweeps cost several times as much, but have no crossings to work out.
  tree,         ///< The same, and subtrees are to stay apart.
};

/// recipe.h turns it into numbers, for all the components that share it.
struct Effort {
  Preset preset = Preset::standard;
  Pace pace = Pace::usual;
  int size_class = 0;

  bool operator==(const Effort&) const = default;
};

struct Plan {
  std::vector<Stage> initial_layouts;  ///< Attempts take them in turn. The likeliest to do well comes first.
  std::vector<Stage> refinement;
  std::vector<Stage> finish;
  Guard guard = Guard::never;
  Effort effort;

  bool begins_with(Stage stage) const { return initial_layouts[0] == stage; }
  bool refines_by(Stage stage) const { return std::ranges::count(refinement, stage) > 0; }
  bool operator==(const Plan&) const = default;
};

Plan plan_for(const Traits& traits, const Options& options);

bool uses_communities(const Traits& traits, const Options& options);

std::string_view name_of(Stage stage);

/// Such as "springs, angles, anneal; guard never".
std::string describe(const Plan& plan);

}  // namespace isogon::host
