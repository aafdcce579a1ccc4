#include "host/plane/embedding.h"

#include <numeric>
#include <stdexcept>

namespace isogon::host {

Embedding::Embedding(const Graph& graph) : vertex_count(graph.size()) {
  // A triangulation has six darts a vertex, and they are numbered in 32 bits.
  constexpr Vertex kMostVertices = 700'000'000;
  if (graph.size() > kMostVertices)
    throw std::length_error("a plane drawing is limited to 700000000 vertices in a component");
  origins.reserve(graph.targets.size());
  graph.for_each_edge([&](Vertex u, Vertex v, Index /*arc*/) { origins.insert(origins.end(), {u, v}); });
  next.resize(origins.size());
  std::iota(next.begin(), next.end(), 0);
  previous = next;
}

std::vector<Dart> darts_of_arcs(const Graph& graph) {
  std::vector<Dart> darts(graph.targets.size());
  Dart dart = 0;
  graph.for_each_edge([&](Vertex u, Vertex v, Index arc) {
    darts[arc] = dart++;
    darts[graph.arc(v, u)] = dart++;
  });
  return darts;
}

Faces::Faces(const Embedding& embedding, std::span<const Index> widths) : left_of(embedding.dart_count(), kNoDart) {
  for (Dart start = 0; start < embedding.dart_count(); ++start) {
    if (left_of[start] != kNoDart) continue;
    lengths.push_back(0);
    embedding.for_each_along_face(start, [&](Dart dart) {
      left_of[dart] = static_cast<std::uint32_t>(lengths.size() - 1);
      lengths.back() += widths.empty() ? 1 : widths[dart / 2];
    });
  }
}

}  // namespace isogon::host
