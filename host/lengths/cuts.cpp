#include "host/lengths/cuts.h"

#include <algorithm>
#include <numeric>

#include "kernels/mma/displacement.h"

namespace isogon::host {
namespace {

/// A depth-first forest, in which each subtree is a run of `order`.
struct SearchForest {
  std::vector<Vertex> order;
  std::vector<Vertex> places;
  std::vector<Vertex> parents;
  std::vector<Vertex> sizes;
  std::vector<Vertex> lows;  ///< The earliest place that the subtree reaches by an edge other than its stem.
};

SearchForest search(const Graph& graph, const std::vector<Vertex>& roots) {
  const std::vector<Vertex> none(graph.size(), kNoVertex);
  SearchForest forest{{}, none, none, none, none};
  std::vector<std::pair<Vertex, Index>> stack;
  const auto enter = [&](Vertex v, Vertex parent) {
    forest.lows[v] = forest.places[v] = static_cast<Vertex>(forest.order.size());
    forest.parents[v] = parent;
    forest.order.push_back(v);
    stack.emplace_back(v, graph.begin(v));
  };
  for (const Vertex root : roots) {
    if (forest.places[root] == kNoVertex) enter(root, kNoVertex);
    while (!stack.empty()) {
      const Vertex v = stack.back().first;
      const Index arc = stack.back().second++;
      if (arc == graph.end(v)) {
        stack.pop_back();
        forest.sizes[v] = static_cast<Vertex>(forest.order.size()) - forest.places[v];
        if (!stack.empty()) forest.lows[forest.parents[v]] = std::min(forest.lows[forest.parents[v]], forest.lows[v]);
      } else if (const Vertex u = graph.targets[arc]; forest.places[u] == kNoVertex) {
        enter(u, v);
      } else if (u != forest.parents[v]) {
        forest.lows[v] = std::min(forest.lows[v], forest.places[u]);
      }
    }
  }
  return forest;
}

/// Rooted at a fixed vertex, or else in the middle, so that subtrees are the small side of each cut.
SearchForest centred_forest(const Graph& graph, std::span<const std::uint8_t> fixed) {
  std::vector<Vertex> roots(graph.size());
  std::iota(roots.begin(), roots.end(), 0);
  const SearchForest trial = search(graph, roots);
  std::erase_if(roots, [&](Vertex v) { return fixed[v] == 0; });
  Vertex component_size = 0;
  for (const Vertex v : trial.order) {
    if (trial.parents[v] == kNoVertex) {
      component_size = trial.sizes[v];
      roots.push_back(v);
    }
    if (2 * trial.sizes[v] > component_size) roots.back() = v;
  }
  return search(graph, roots);
}

void add_hinges(const Graph& graph, std::span<const std::uint8_t> fixed, Cuts& found) {
  const SearchForest forest = centred_forest(graph, fixed);
  found.vertices = forest.order;
  std::vector<Vertex> fixed_before(graph.size() + 1);
  for (Vertex place = 0; place < graph.size(); ++place)
    fixed_before[place + 1] = fixed_before[place] + fixed[forest.order[place]];
  for (const Vertex v : forest.order) {
    const Vertex parent = forest.parents[v];
    const Vertex first = forest.places[v];
    const Vertex last = first + forest.sizes[v];
    if (parent == kNoVertex || forest.lows[v] < forest.places[parent] || fixed_before[last] > fixed_before[first])
      continue;
    const Index link = std::ssize(found.links);
    found.links.push_back({parent, v});
    found.cuts.push_back({Cut::Motion::swing, first, last, link, link + 1});
    if (forest.lows[v] == forest.places[parent] || forest.sizes[v] == 1) continue;
    found.cuts.push_back({Cut::Motion::twist, first, last, link, link + 1});
    found.cuts.push_back({Cut::Motion::slide, first, last, link, link + 1});
  }
}

/// Finds the rows of a split network: edges that lie opposite one another in parallelograms, and cut the graph in two.
class RowFinder {
 public:
  RowFinder(const Graph& graph, const Positions& positions, std::span<const std::uint8_t> fixed)
      : graph_(graph),
        positions_(positions),
        fixed_(fixed),
        in_a_row_(graph.targets.size()),
        marks_(graph.size(), -1) {}

  void add_rows(Cuts& found, Index budget) {
    graph_.for_each_edge([&](Vertex u, Vertex v, Index arc) {
      if (in_a_row_[arc] || budget <= 0) return;
      std::vector<Edge> row = grow_row({u, v});
      if (row.size() < 2) return;
      std::vector<Vertex> side = side_beyond(row);
      budget -= visited_;
      if (side.empty()) return;
      const Index first_vertex = std::ssize(found.vertices);
      const Index first_link = std::ssize(found.links);
      found.vertices.insert(found.vertices.end(), side.begin(), side.end());
      found.links.insert(found.links.end(), row.begin(), row.end());
      found.cuts.push_back(
          {Cut::Motion::slide, first_vertex, std::ssize(found.vertices), first_link, std::ssize(found.links)});
    });
  }

 private:
  std::vector<Edge> grow_row(const Edge& seed) {
    std::vector<Edge> row;
    const auto join = [&](Vertex u, Vertex v) {
      in_a_row_[graph_.arc(u, v)] = true;
      in_a_row_[graph_.arc(v, u)] = true;
      row.push_back({u, v});
    };
    join(seed.u, seed.v);
    for (std::size_t head = 0; head < row.size();) {
      const auto [u, v] = row[head++];
      if (std::max(graph_.degree(u), graph_.degree(v)) > kernels::kMaxPairwiseDegree) continue;
      const Vec2d along = positions_[v] - positions_[u];
      for (const Vertex a : graph_.neighbours(u)) {
        for (const Vertex b : graph_.neighbours(v)) {
          // Stored coordinates are rounded, so a short edge may be well off parallel.
          if (a == v || b == u || norm(positions_[b] - positions_[a] - along) > 0.1 * norm(along)) continue;
          const Index arc = graph_.arc(a, b);
          if (graph_.targets[arc] == b && !in_a_row_[arc]) join(a, b);
        }
      }
    }
    return row;
  }

  /// Floods both sides at once and returns the one that ends first, turning the row to point into it.
  std::vector<Vertex> side_beyond(std::vector<Edge>& row) {
    std::vector<Vertex> sides[2];
    std::vector<Index> barred;
    stamp_ += 2;
    for (const auto [u, v] : row) {
      barred.insert(barred.end(), {graph_.arc(u, v), graph_.arc(v, u)});
      if (!reach(sides, 0, v) || !reach(sides, 1, u)) return {};
    }
    std::sort(barred.begin(), barred.end());
    for (visited_ = 0;; ++visited_) {
      const Index which = visited_ % 2;
      if (visited_ / 2 == std::ssize(sides[which])) {
        if (which == 1)
          for (Edge& link : row) std::swap(link.u, link.v);
        return std::ranges::any_of(sides[which], [&](Vertex v) { return fixed_[v] != 0; }) ? std::vector<Vertex>()
                                                                                           : sides[which];
      }
      const Vertex v = sides[which][visited_ / 2];
      for (Index arc = graph_.begin(v); arc < graph_.end(v); ++arc)
        if (!std::binary_search(barred.begin(), barred.end(), arc) && !reach(sides, which, graph_.targets[arc]))
          return {};
    }
  }

  /// False if the other side was there first, in which case the row is no cut.
  bool reach(std::vector<Vertex> (&sides)[2], Index which, Vertex v) {
    if (marks_[v] < stamp_) {
      marks_[v] = stamp_ + which;
      sides[which].push_back(v);
    }
    return marks_[v] == stamp_ + which;
  }

  const Graph& graph_;
  const Positions& positions_;
  std::span<const std::uint8_t> fixed_;
  std::vector<bool> in_a_row_;
  std::vector<Index> marks_;
  Index stamp_ = 0;
  Index visited_ = 0;
};

}  // namespace

Cuts find_cuts(const Graph& graph, const Positions& positions, std::span<const std::uint8_t> fixed, Index budget) {
  Cuts found;
  add_hinges(graph, fixed, found);
  RowFinder(graph, positions, fixed).add_rows(found, 2 * budget);
  const auto size = [](const Cut& cut) { return cut.last_vertex - cut.first_vertex; };
  std::stable_sort(found.cuts.begin(), found.cuts.end(), [&](const Cut& a, const Cut& b) { return size(a) > size(b); });
  auto first = found.cuts.end();
  for (; first != found.cuts.begin() && size(first[-1]) <= budget; --first) budget -= size(first[-1]);
  found.cuts.erase(found.cuts.begin(), first);
  return found;
}

}  // namespace isogon::host
