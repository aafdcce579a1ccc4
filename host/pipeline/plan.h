// What is done to a component is decided here, before any of it is done.
#pragma once

#include <functional>
#include <string>

#include "host/pipeline/traits.h"

namespace isogon::host {

/// stages.cpp has the row of each.
enum class Stage : std::uint8_t {
  // An initial layout.
  given_positions,
  random_positions,
  equal_angle,
  polygon,
  planar_tree,
  communities,
  springs,
  radial,           ///< A spanning tree's equal-angle drawing, in the springs' order. It suits phylogenetic networks.
  unfold,           ///< A stress layout whose edges are stiffened until they have their lengths.
  unfold_springs,   ///< The same from the spring drawing, which leaves fewer twists in a narrow strip.
  tiled_groups,     ///< Each group is mapped into a box of a treemap.
  gathered_groups,  ///< Each group is only drawn together, which suits a graph that is mostly outside them.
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
  count,  ///< Not a stage: the number of them.
};

/// When a vertex may not move to where it would gain a crossing.
enum class Guard : std::uint8_t { never, if_plane, always };

/// Which stage sets the cost of a sweep of the angle phase, and so their number.
enum class Pace : std::uint8_t {
  usual,
  crowded,      ///< Crossings are not looked for.
  communities,  ///< Moves are short, so few sweeps find them.
  plane,        ///< Guarded sweeps cost several times as much, but have no crossings to work out.
  tree,         ///< The same, and subtrees are to stay apart.
};

/// Some attempts at a layout. Each component keeps the best that it gets from all of its plan's.
struct Search {
  Preset preset;
  int attempts;                        ///< For each of Options::restarts.
  std::vector<Stage> initial_layouts;  ///< Attempts take them in turn. The likeliest to do well comes first.
  std::vector<Stage> refinement;

  bool refines_by(Stage stage) const { return std::ranges::count(refinement, stage) > 0; }
  bool operator==(const Search&) const = default;
};

struct Plan {
  std::vector<Search> searches;  ///< The quality preset first makes the default's, so that it cannot end worse.
  std::vector<Stage> finish;
  Guard guard;  ///< Of the angle phase, before any bends are added.
  Pace pace;

  int attempts() const { return searches[0].attempts + (searches.size() > 1 ? searches[1].attempts : 0); }
  const Search& search_of(int attempt) const { return attempt < searches[0].attempts ? searches[0] : searches.back(); }
  bool begins_with(Stage stage) const { return searches[0].initial_layouts[0] == stage; }
  bool operator==(const Plan&) const = default;
};

Plan plan_for(const Traits& traits, const Options& options);
using Planner = std::function<Plan(const Traits&, const Options&)>;

/// The one rule for when a stage may not add a crossing.
Guard guard_for(Stage stage, bool has_bends, const Traits& traits, const Options& options);

/// The sweeps that the preset can afford, which may be too few to be worth making.
int annealing_sweeps(const Traits& traits, Preset preset);

bool uses_communities(const Traits& traits, const Options& options);

std::string_view name_of(Stage stage);

/// Such as "springs, angles, anneal; guard never".
std::string describe(const Plan& plan);

}  // namespace isogon::host
