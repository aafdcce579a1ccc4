#include "host/graph/search_forest.h"

#include <algorithm>
#include <numeric>

#include "host/graph/parallel.h"

namespace isogon::host {

SearchForest search_forest(const Graph& graph, const std::vector<Vertex>& roots) {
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

std::vector<Vertex> SearchForest::blocks() const {
  std::vector<Vertex> heads(order.size(), kNoVertex);
  for (const Vertex v : order)
    if (const Vertex parent = parents[v]; parent != kNoVertex) heads[v] = lows[v] >= places[parent] ? v : heads[parent];
  return heads;
}

HangingTrees::HangingTrees(const Graph& graph) : parents(large_vector(graph.size(), kNoVertex)) {
  std::vector<Vertex> degrees = large_vector<Vertex>(graph.size());
  parallel_for(graph.size(), [&](Vertex v) { degrees[v] = static_cast<Vertex>(graph.degree(v)); });
  for (Vertex start = 0; start < graph.size(); ++start) {
    for (Vertex v = start; degrees[v] == 1; v = parents[v], ++vertices) {
      degrees[v] = 0;
      parents[v] = *std::ranges::find_if(graph.neighbours(v), [&](Vertex u) { return degrees[u] > 0; });
      --degrees[parents[v]];
    }
  }
}

SearchForest centred_forest(const Graph& graph, std::span<const std::uint8_t> fixed) {
  std::vector<Vertex> roots(graph.size());
  std::iota(roots.begin(), roots.end(), 0);
  const SearchForest trial = search_forest(graph, roots);
  std::erase_if(roots, [&](Vertex v) { return fixed[v] == 0; });
  Vertex component_size = 0;
  for (const Vertex v : trial.order) {
    if (trial.parents[v] == kNoVertex) {
      component_size = trial.sizes[v];
      roots.push_back(v);
    }
    if (2 * trial.sizes[v] > component_size) roots.back() = v;
  }
  return search_forest(graph, roots);
}

}  // namespace isogon::host
