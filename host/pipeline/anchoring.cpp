#include "host/pipeline/anchoring.h"

#include "host/geometry/orientation.h"

namespace isogon::host {

void bend_to_known(const Problem& problem, Vertex component, Positions& positions) {
  const Graph& graph = problem.graph;
  const Vertex first = problem.starts[component];
  const Vertex last = problem.starts[component + 1];
  std::vector<Vertex> queue;
  for (Vertex v = first; v < last; ++v)
    if (is_known(problem.known[v])) queue.push_back(v);
  const std::size_t anchors = queue.size();
  const std::span<Vec2d> own = std::span(positions).subspan(first, last - first);
  align(own, std::span(problem.known).subspan(first, own.size()));

  // What is left of each anchor's offset spreads outward, and is then smoothed where two spreads meet.
  Positions offsets(last - first, kNowhere);
  for (const Vertex v : queue) offsets[v - first] = problem.known[v] - positions[v];
  for (std::size_t head = 0; head < queue.size(); ++head) {
    for (const Vertex u : graph.neighbours(queue[head])) {
      if (is_known(offsets[u - first])) continue;
      offsets[u - first] = offsets[queue[head] - first];
      queue.push_back(u);
    }
  }
  for (int pass = 0; pass < 30; ++pass) {
    for (const Vertex v : std::span(queue).subspan(anchors)) {
      Vec2d sum{0, 0};
      for (const Vertex u : graph.neighbours(v)) sum += offsets[u - first];
      offsets[v - first] = sum * (1.0 / static_cast<double>(graph.degree(v)));
    }
  }
  for (Vertex v = first; v < last; ++v)
    positions[v] = is_known(problem.known[v]) ? problem.known[v] : positions[v] + offsets[v - first];
}

}  // namespace isogon::host
