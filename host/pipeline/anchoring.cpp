#include "host/pipeline/anchoring.h"

#include "kernels/core/random.h"

namespace isogon::host {
namespace {

/// The best rigid motion, with or without a mirror (orthogonal Procrustes, in complex numbers).
void align(const Positions& known, const std::vector<Vertex>& anchors, std::span<Vec2d> moved,
           const Positions& positions) {
  Vec2d from{0, 0};
  Vec2d to{0, 0};
  for (const Vertex v : anchors) {
    from += positions[v] * (1.0 / static_cast<double>(anchors.size()));
    to += known[v] * (1.0 / static_cast<double>(anchors.size()));
  }
  Vec2d direct{0, 0};
  Vec2d mirrored{0, 0};
  for (const Vertex v : anchors) {
    direct += times(known[v] - to, conjugate(positions[v] - from));
    mirrored += times(known[v] - to, positions[v] - from);
  }
  const bool mirror = norm(mirrored) > norm(direct);
  Vec2d turn = mirror ? mirrored : direct;
  turn = norm(turn) > 0 ? turn * (1 / norm(turn)) : Vec2d{1, 0};
  for (Vec2d& position : moved) position = to + times(mirror ? conjugate(position - from) : position - from, turn);
}

}  // namespace

void bend_to_known(const Problem& problem, Vertex component, Positions& positions) {
  const Graph& graph = problem.graph;
  const Vertex first = problem.starts[component];
  const Vertex last = problem.starts[component + 1];
  std::vector<Vertex> queue;
  for (Vertex v = first; v < last; ++v)
    if (is_known(problem.known[v])) queue.push_back(v);
  const std::size_t anchors = queue.size();
  align(problem.known, queue, std::span(positions).subspan(first, last - first), positions);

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
