#include "host/metrics/clearance.h"

#include <queue>

#include "host/geometry/segment_tree.h"
#include "host/graph/parallel.h"
#include "host/metrics/sample.h"

namespace isogon::host {
namespace {

/// The drawn lengths of the shortest walks from one vertex after another, counted as at most `longest`.
class ShortWalks {
 public:
  ShortWalks(const Graph& graph, const Positions& positions, double longest)
      : graph_(graph), positions_(positions), longest_(longest), walks_(graph.size(), longest) {}

  void start_from(Vertex source) {
    for (const Vertex v : reached_) walks_[v] = longest_;
    reached_.assign(1, source);
    using Entry = std::pair<double, Vertex>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> frontier;
    for (frontier.emplace(walks_[source] = 0, source); !frontier.empty();) {
      const auto [walk, u] = frontier.top();
      frontier.pop();
      if (walk > walks_[u]) continue;
      for (const Vertex v : graph_.neighbours(u)) {
        const double onward = walk + norm(positions_[v] - positions_[u]);
        if (onward >= walks_[v]) continue;
        walks_[v] = onward;
        reached_.push_back(v);
        if (graph_.degree(v) > 1) frontier.emplace(onward, v);
      }
    }
  }
  double to(Vertex v) const { return walks_[v]; }

 private:
  const Graph& graph_;
  const Positions& positions_;
  double longest_;
  std::vector<double> walks_;
  std::vector<Vertex> reached_;
};

}  // namespace

Clearance measure_clearance(const Graph& graph, const Positions& positions) {
  if (graph.edge_count() == 0) return {};
  const double mean_edge = mean_drawn_length(graph, positions);
  if (mean_edge == 0) return {0, 0};
  const SegmentTree tree(graph, positions);
  const std::vector<Vertex> sample = sample_of_surroundings(graph.size());
  std::vector<double> ratios(sample.size(), 1);
  constexpr Index kSamplesAChunk = 125;
  parallel_chunks(std::ssize(sample), kSamplesAChunk, [&](Index first, Index last) {
    ShortWalks walks(graph, positions, mean_edge);
    for (Index i = first; i < last; ++i) {
      walks.start_from(sample[i]);
      tree.for_each_near(sample[i], mean_edge, [&](const Edge& edge) {
        const Vec2d along = positions[edge.v] - positions[edge.u];
        const Vec2d offset = positions[sample[i]] - positions[edge.u];
        const double foot = foot_on(along, offset);
        const double walk =
            std::min({mean_edge, walks.to(edge.u) + foot * norm(along), walks.to(edge.v) + (1 - foot) * norm(along)});
        ratios[i] = std::min(ratios[i], walk > 0 ? norm(offset - along * foot) / walk : 0);
        return ratios[i] * mean_edge;
      });
    }
  });
  std::ranges::sort(ratios);
  return {std::accumulate(ratios.begin(), ratios.end(), 0.0) / static_cast<double>(ratios.size()),
          ratios[ratios.size() / 100]};
}

}  // namespace isogon::host
