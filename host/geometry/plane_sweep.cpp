// Shamos and Hoey's method: the first two edges to meet are neighbours on a line that sweeps the drawing.
#include "host/geometry/plane_sweep.h"

#include <numeric>
#include <set>

#include "host/geometry/segment_tree.h"

namespace isogon::host {
namespace {

class Sweep {
 public:
  Sweep(const Graph& graph, const Positions& positions) : graph_(graph), positions_(positions), line_(Below{this}) {}

  bool is_plane() {
    std::vector<std::pair<Vec2d, Vertex>> order;
    order.reserve(graph_.size());
    for (Vertex v = 0; v < graph_.size(); ++v)
      if (graph_.degree(v) > 0) order.emplace_back(positions_[v], v);
    std::ranges::sort(order, [](const auto& a, const auto& b) { return comes_first(a.first, b.first); });
    if (std::ranges::adjacent_find(order, {}, &std::pair<Vec2d, Vertex>::first) != order.end()) return false;
    return std::ranges::all_of(order, [&](const auto& stop) { return pass(stop.second); });
  }

 private:
  static bool comes_first(const Vec2d& a, const Vec2d& b) { return a.x != b.x ? a.x < b.x : a.y < b.y; }

  /// Each edge runs from the end that the line meets first. Two that touch where the later begins are equivalent.
  struct Below {
    const Sweep* sweep;
    bool operator()(const Edge& a, const Edge& b) const {
      const Positions& at = sweep->positions_;
      if (comes_first(at[b.u], at[a.u])) return exact_side_of(at[b.u], at[b.v], at[a.u]) < 0;
      return exact_side_of(at[a.u], at[a.v], at[a.u == b.u ? b.v : b.u]) > 0;
    }
  };
  using Line = std::set<Edge, Below>;

  /// Whether the edge at `upper` is clear of the one below it.
  bool is_clear_below(Line::iterator upper) const {
    if (upper == line_.begin() || upper == line_.end()) return true;
    const Edge& a = *upper;
    const Edge& b = *std::prev(upper);
    return share_an_end(a, b) || !cross_exactly(positions_[a.u], positions_[a.v], positions_[b.u], positions_[b.v]);
  }

  /// Kept with the edge's arc from the end of lower degree, whose row is quick to search.
  Line::iterator& place_of(Vertex v, Index arc) {
    const Vertex u = graph_.targets[arc];
    return places_[std::pair(graph_.degree(v), v) < std::pair(graph_.degree(u), u) ? arc : graph_.arc(u, v)];
  }

  bool pass(Vertex v) {
    auto nearby = line_.end();
    for (Index arc = graph_.begin(v); arc < graph_.end(v); ++arc) {
      if (!comes_first(positions_[graph_.targets[arc]], positions_[v])) continue;
      nearby = line_.erase(place_of(v, arc));
      if (!is_clear_below(nearby)) return false;
    }
    for (Index arc = graph_.begin(v); arc < graph_.end(v); ++arc) {
      const Vertex u = graph_.targets[arc];
      if (!comes_first(positions_[v], positions_[u])) continue;
      const std::size_t before = line_.size();
      nearby = place_of(v, arc) = line_.insert(nearby, {v, u});
      if (line_.size() == before || !is_clear_below(nearby) || !is_clear_below(std::next(nearby))) return false;
    }
    return true;
  }

  const Graph& graph_;
  const Positions& positions_;
  Line line_;  ///< The edges that the line cuts, from the bottom up.
  std::vector<Line::iterator> places_{graph_.targets.size()};
};

}  // namespace

bool sweeps_as_plane(const Graph& graph, const Positions& positions) { return Sweep(graph, positions).is_plane(); }

}  // namespace isogon::host
