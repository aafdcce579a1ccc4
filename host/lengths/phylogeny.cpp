// The tree that is turned is not quite the one that is drawn. Its tips are longer, which keeps room for their names,
// and its inner branches of no length are contracted, since thousands of them in one spot would all be each other's
// neighbours. Both are undone afterwards in a way that adds no crossing.
#include "host/lengths/phylogeny.h"

#include <optional>

#include "host/geometry/direction.h"
#include "host/geometry/orientation.h"
#include "host/geometry/plane_sweep.h"
#include "host/geometry/segment_tree.h"
#include "host/global/radial.h"
#include "host/graph/derived.h"

namespace isogon::host {
namespace {

/// The room for a name, as a share of the mean distance from the root. A tree with more tips gets smaller type.
double room_for_names(double tips) {
  constexpr double kMost = 0.12;
  constexpr double kAtOneTip = 3;
  return std::min(kMost, kAtOneTip / std::sqrt(tips));
}

class Phylogenies {
 public:
  Phylogenies(const Graph& forest, double sliver, const Positions& positions)
      : forest_(forest), sliver_(sliver), start_(positions), stand_ins_(forest.size(), kNoVertex) {
    fan_.parents.resize(forest.size(), kNoVertex);
    fan_.directions.resize(forest.size());
  }

  /// A path, a star or a spider has its best drawing already, and is left out.
  void add_tree(Vertex first, Vertex last) {
    const Graph tree = slice(forest_, first, last);
    double tips = 0;
    int branchings = 0;
    for (Vertex v = 0; v < tree.size(); ++v) {
      tips += tree.degree(v) == 1 ? 1 : 0;
      branchings = std::min(branchings + (tree.degree(v) > 2 ? 1 : 0), 2);
    }
    if (branchings < 2) return;
    const Fan fan = equal_angle_fan(tree);
    double radius = 0;
    for (Vertex v = first; v < last; ++v) radius += norm(start_[v] - start_[first + fan.order[0]]) / tree.size();
    const double room = std::max(room_for_names(tips) * radius, sliver_);
    const double turn = turn_of_start(fan, tree, first);
    for (const Vertex own : fan.order) {
      const Vertex v = fan_.order.emplace_back(first + own);
      fan_.directions[v] = fan.directions[own] + turn;
      if (fan.parents[own] == kNoVertex) {
        stand_ins_[v] = add_stand_in(start_[v]);
        continue;
      }
      fan_.parents[v] = first + fan.parents[own];
      const Vertex above = stand_ins_[v] = stand_ins_[fan_.parents[v]];
      if (is_contracted(v)) continue;
      lengths_.push_back(stem_length(v) + (tree.degree(own) == 1 ? room : 0));
      stand_ins_[v] = add_stand_in(turned_[above] + direction_at(fan_.directions[v]) * lengths_.back());
      edges_.push_back({above, stand_ins_[v]});
    }
  }

  /// Returns a bound on how near any two parts of the result come.
  double turn(Run& run, const Turning& turning) {
    if (edges_.empty()) return 0;
    const Graph graph = build_graph(static_cast<Vertex>(turned_.size()), edges_);
    const double clearance = turn_branches(run, graph, find_edge_sets(graph, turned_),
                                           std::vector<std::uint8_t>(graph.size()), graph.size(), turning, turned_);
    take_directions();
    return clearance * std::ranges::min(lengths_);
  }

  /// The most contracted branches on any way from a root to a tip.
  double deepest_contraction() const {
    std::vector<Vertex> counts(forest_.size());
    for (const Vertex v : fan_.order)
      if (fan_.parents[v] != kNoVertex) counts[v] = counts[fan_.parents[v]] + (is_contracted(v) ? 1 : 0);
    return std::ranges::max(counts);
  }

  Positions drawing(double contracted_length) const {
    Positions positions = start_;
    for (const Vertex v : fan_.order)
      if (const Vertex parent = fan_.parents[v]; parent != kNoVertex)
        positions[v] = positions[parent] +
                       direction_at(fan_.directions[v]) * (is_contracted(v) ? contracted_length : stem_length(v));
    return positions;
  }

  void archive_state(StateArchive& archive) { archive(fan_.directions); }

 private:
  double stem_length(Vertex v) const { return forest_.length(forest_.arc(v, fan_.parents[v])); }
  bool is_contracted(Vertex v) const { return forest_.degree(v) > 1 && stem_length(v) <= sliver_; }

  Vertex add_stand_in(const Vec2d& position) {
    turned_.push_back(position);
    return static_cast<Vertex>(turned_.size() - 1);
  }

  static double drawn_direction(const Vec2d& from, const Vec2d& to) {
    return std::atan2(to.y - from.y, to.x - from.x) / (2 * std::numbers::pi);
  }

  /// How far the start was turned to lie flat, as its longest branch shows.
  double turn_of_start(const Fan& fan, const Graph& tree, Vertex first) const {
    const Vertex v = std::ranges::max(std::span(fan.order).subspan(1), {},
                                      [&](Vertex u) { return tree.length(tree.arc(u, fan.parents[u])); });
    return drawn_direction(start_[first + fan.parents[v]], start_[first + v]) - fan.directions[v];
  }

  /// A contracted branch points midway between the outermost branches that leave its spot below it. Moving their wedge
  /// that way keeps it within itself.
  void take_directions() {
    std::vector<double> last_around(turned_.size(), kMissing);
    for (const Vertex v : fan_.order) {
      if (fan_.parents[v] == kNoVertex || is_contracted(v)) continue;
      const Vertex above = stand_ins_[fan_.parents[v]];
      double direction = drawn_direction(turned_[above], turned_[stand_ins_[v]]);
      if (!std::isnan(last_around[above])) direction += std::ceil(last_around[above] - direction);
      fan_.directions[v] = last_around[above] = direction;
    }
    std::vector<double> lowest(forest_.size(), HUGE_VAL);
    std::vector<double> highest(forest_.size(), -HUGE_VAL);
    for (std::size_t place = fan_.order.size(); place-- > 0;) {
      const Vertex v = fan_.order[place];
      const Vertex parent = fan_.parents[v];
      if (parent == kNoVertex) continue;
      if (is_contracted(v)) fan_.directions[v] = (lowest[v] + highest[v]) / 2;
      lowest[parent] = std::min(lowest[parent], is_contracted(v) ? lowest[v] : fan_.directions[v]);
      highest[parent] = std::max(highest[parent], is_contracted(v) ? highest[v] : fan_.directions[v]);
    }
  }

  const Graph& forest_;
  double sliver_;
  const Positions& start_;
  Fan fan_;                        ///< Of all the trees that are turned.
  std::vector<Vertex> stand_ins_;  ///< Each vertex's own in the tree that is turned.
  std::vector<Edge> edges_;
  std::vector<double> lengths_;
  Positions turned_;
};

}  // namespace

void spread_phylogenies(Run& run, const Graph& forest, std::span<const Vertex> starts, double sliver,
                        const Turning& turning, Positions& positions) {
  Phylogenies trees(forest, sliver, positions);
  for (std::size_t c = 0; c + 1 < starts.size(); ++c) trees.add_tree(starts[c], starts[c + 1]);
  // The contracted branches must all together be too short to close a gap, but long enough for a double to hold the
  // angles between them. Where no length is both, the initial layout stays.
  constexpr double kShareOfGap = 0.1;
  constexpr double kLongerBy = 30;
  std::optional<bool> starts_plane;
  // Many long branches leave nearly one spot, where the boxes of a SegmentTree all overlap, so sweeps are tried first.
  const auto adds_no_crossing = [&](const Positions& drawing) {
    if (sweeps_as_plane(forest, drawing)) return true;
    if (!starts_plane) starts_plane = sweeps_as_plane(forest, positions);
    return starts_plane == false && !adds_crossings(forest, positions, drawing);
  };
  double length = 0;
  run.rounds(std::numeric_limits<Index>::max(), std::tie(trees, length), [&](Index round) {
    if (round == 0) {
      const double narrowest_gap = trees.turn(run, turning);
      length = kShareOfGap * narrowest_gap / (trees.deepest_contraction() + 1);
      return length > 0;
    }
    Positions drawing = trees.drawing(std::min(length, sliver));
    if (!adds_no_crossing(drawing)) return std::exchange(length, length * kLongerBy) < sliver;
    positions = std::move(drawing);
    return false;
  });
  for (std::size_t c = 0; c + 1 < starts.size() && length > 0; ++c)
    lay_flat(std::span(positions).subspan(starts[c], starts[c + 1] - starts[c]));
}

}  // namespace isogon::host
