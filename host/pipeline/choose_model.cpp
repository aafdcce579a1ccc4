#include "host/pipeline/choose_model.h"

#include <algorithm>

#include "host/geometry/ratio_spread.h"

namespace isogon::host {
namespace {

/// Whether a component is a small world, in which springs would make one ball of all the communities: it has at least
/// eleven edges to ten vertices, and on the way out from a far vertex one hop doubles a ball to a fifth of all its
/// vertices, and to at least 300. A road network, a mesh or a power grid grows far more slowly.
bool is_small_world(const Graph& graph, Vertex first, Vertex last) {
  constexpr std::size_t kLeastBall = 300;
  const Vertex size = last - first;
  if (size < kLeastBall || 5 * (graph.begin(last) - graph.begin(first)) < 11 * Index{size}) return false;
  // Components are in breadth-first order, so the last vertex is a far one.
  std::vector<Vertex> ball{last - 1};
  std::vector<bool> seen(size);
  seen.back() = true;
  for (std::size_t head = 0; 2 * ball.size() <= size && head < ball.size();) {
    const std::size_t before = ball.size();
    for (; head < before; ++head) {
      for (const Vertex v : graph.neighbours(ball[head])) {
        if (!seen[v - first]) ball.push_back(v);
        seen[v - first] = true;
      }
    }
    if (ball.size() >= std::max({2 * before, kLeastBall, std::size_t{size} / 5})) return true;
  }
  return false;
}

/// Given lengths and the paper's embedder leave no choice.
bool has_choice(const Graph& graph, const Options& options) {
  return !graph.has_lengths() && options.preset != Preset::paper && options.model != Model::springs;
}

}  // namespace

bool is_drawn_by_communities(const Graph& graph, Vertex first, Vertex last, const Options& options) {
  if (!has_choice(graph, options)) return false;
  const bool has_several_cycles = graph.begin(last) - graph.begin(first) > 2 * Index{last - first};
  return options.model == Model::communities ? has_several_cycles : is_small_world(graph, first, last);
}

bool has_uneven_start(const Graph& graph, Vertex first, Vertex last, const Positions& start, const Options& options) {
  // In `length_error`. Below it the edges are near enough to one length to be drawn toward it.
  constexpr double kMostOfEvenDrawing = 0.35;
  if (!has_choice(graph, options) || start.empty() || !std::all_of(&start[first], start.data() + last, is_known))
    return false;
  RatioSpread lengths;
  for (Vertex v = first; v < last; ++v)
    for (const Vertex u : graph.neighbours(v)) lengths.add(norm(start[u] - start[v]));
  return lengths.mean_square_error() > kMostOfEvenDrawing * kMostOfEvenDrawing;
}

}  // namespace isogon::host
