#pragma once

#include <bit>
#include <compare>

#include "host/pipeline/problem.h"
#include "host/stage/thresholds.h"

namespace isogon::host {

enum class Form : std::uint8_t {
  spider,  ///< A tree with at most one branching: a vertex, a path or a star.
  tree,
  cycle,
  clique,         ///< With no lengths or weights, and crowded.
  nearly_a_tree,  ///< Under one cycle in 32 vertices.
  general,
};

enum class Planarity : std::uint8_t {
  unknown,     ///< Not planar, or not tested.
  planar,      ///< Tested only under Options::plane.
  small_core,  ///< Planar, with at most 100 vertices besides its hanging trees.
};

/// How many of the vertices come with a position.
enum class Placed : std::uint8_t { none, some, all };

/// How many of the vertices are in a group.
enum class Grouped : std::uint8_t { none, few, most };

/// All that the plan of a component depends on, besides the options.
struct Traits {
  Form form = Form::general;
  Vertex vertices = 0;
  Index edges = 0;
  int sharing = 1;  ///< Its effort is divided by this, in a file with very many of its like.
  Planarity planarity = Planarity::unknown;
  Placed placed = Placed::none;
  bool has_lengths = false;
  bool has_weights = false;  ///< That are not all equal.
  bool has_sizes = false;
  bool has_communities = false;
  bool has_hub = false;
  bool is_regular = false;    ///< All its degrees are equal.
  bool is_inherited = false;  ///< Its initial layout comes from another release's checkpoint.

  Grouped grouped = Grouped::none;
  bool has_flow = false;
  bool is_hierarchy = false;  ///< A tree with no groups, whose arcs all lead away from one vertex, or all toward one.

  Index size() const { return vertices + edges; }
  /// The vertices within a class differ by less than a factor of four.
  int size_class() const { return static_cast<int>(std::bit_width(vertices)) / 2; }
  /// Whether each edge crosses so many others that single crossings do not matter.
  bool is_crowded() const {
    return edges > 0 && 2 * edges >= kCrowdedDegree * vertices &&
           edges * kCrowdedPairsAnEdge >= Index{vertices} * vertices / 2;
  }
  bool is_confined() const { return grouped != Grouped::none || has_flow; }
  bool is_tree() const { return form == Form::spider || form == Form::tree; }
  auto operator<=>(const Traits&) const = default;
};

/// The options only say which of the slow tests are needed.
Traits traits_of(const Problem& problem, Vertex component, const Options& options);

}  // namespace isogon::host
