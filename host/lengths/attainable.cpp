#include "host/lengths/attainable.h"

#include <atomic>
#include <queue>
#include <unordered_map>

#include "host/graph/parallel.h"
#include "host/graph/search_forest.h"

namespace isogon::host {
namespace {

/// The same vertices, but only the edges that lie on cycles or between them.
Graph without_pendant_trees(const Graph& graph) {
  const HangingTrees hanging(graph);
  const auto is_left = [&](Vertex v) { return hanging.parents[v] == kNoVertex; };
  Graph core;
  for (Vertex v = 0; v < graph.size(); ++v) {
    for (Index arc = graph.begin(v); arc < graph.end(v) && is_left(v); ++arc) {
      if (!is_left(graph.targets[arc])) continue;
      core.targets.push_back(graph.targets[arc]);
      core.lengths.push_back(graph.lengths[arc]);
    }
    core.offsets.push_back(std::ssize(core.targets));
  }
  return core;
}

struct Path {
  double length;
  double longest_edge;
};

/// The shortest paths from `source` that are under `radius` long, as far as `budget` arcs reach.
std::unordered_map<Vertex, Path> paths_from(const Graph& graph, Vertex source, double radius, Index budget) {
  std::unordered_map<Vertex, Path> paths{{source, {0, 0}}};
  using Entry = std::pair<double, Vertex>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> frontier;
  for (frontier.emplace(0, source); !frontier.empty() && budget > 0;) {
    const auto [distance, u] = frontier.top();
    frontier.pop();
    const Path here = paths[u];
    for (Index arc = graph.begin(u); arc < graph.end(u) && distance == here.length && budget > 0; ++arc, --budget) {
      const Path onward{distance + graph.length(arc), std::max(here.longest_edge, graph.length(arc))};
      if (onward.length >= radius) continue;
      const auto [place, is_new] = paths.emplace(graph.targets[arc], onward);
      if (!is_new && onward.length >= place->second.length) continue;
      place->second = onward;
      frontier.emplace(onward.length, graph.targets[arc]);
    }
  }
  return paths;
}

}  // namespace

bool shorten_impossible_edges(Graph& graph, double tolerance) {
  // A path of two equal edges then leaves the edge at 14 degrees. Its longest edge gives nothing, or that would become
  // impossible in turn.
  constexpr double kGive = 0.06;
  const Graph core = without_pendant_trees(graph);
  const double reachable = (1 - tolerance) / (1 + tolerance);
  const Index budget = 64 + 20'000'000 / (core.edge_count() + 1);
  std::atomic<bool> found_any = false;
  const auto shorten_edges_at = [&](Vertex u) {
    double longest = 0;
    for (Index arc = core.begin(u); arc < core.end(u); ++arc)
      if (core.targets[arc] > u) longest = std::max(longest, core.length(arc));
    if (longest == 0) return;
    const std::unordered_map<Vertex, Path> paths = paths_from(core, u, longest * reachable, budget);
    for (Index arc = core.begin(u); arc < core.end(u); ++arc) {
      const Vertex v = core.targets[arc];
      const auto found = paths.find(v);
      if (v < u || found == paths.end() || found->second.length >= core.length(arc) * reachable) continue;
      found_any = true;
      const Path& path = found->second;
      graph.lengths[graph.arc(u, v)] = graph.lengths[graph.arc(v, u)] =
          static_cast<float>(path.length - kGive * (path.length - path.longest_edge));
    }
  };
  parallel_for(core.size(), shorten_edges_at, 256);
  return found_any;
}

}  // namespace isogon::host
