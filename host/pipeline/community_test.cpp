#include "host/pipeline/community_test.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "host/stage/thresholds.h"
#include "kernels/core/random.h"

namespace isogon::host {
namespace {

constexpr int kSampledVertices = 15;

/// In three dimensions, twice as many hops reach at most eight times as many vertices.
bool outgrows_space(const Graph& graph, Vertex centre) {
  constexpr std::size_t kMostGrowth = 10;
  constexpr std::size_t kMostHops = 8;
  std::vector<Vertex> ball{centre};
  std::unordered_set<Vertex> seen{centre};
  std::vector<std::size_t> sizes{1};
  for (std::size_t head = 0; sizes.size() <= kMostHops; sizes.push_back(ball.size())) {
    for (; head < sizes.back(); ++head) {
      for (const Vertex v : graph.neighbours(ball[head])) {
        if (seen.insert(v).second) ball.push_back(v);
        if (sizes.size() > 1 && ball.size() > kMostGrowth * sizes[(sizes.size() + 1) / 2]) return true;
      }
    }
  }
  return false;
}

/// In a mesh with many edges, most vertices that are two hops away are so by several paths.
bool has_shortcuts(const Graph& graph, Vertex centre) {
  constexpr double kMostShareByOnePath = 0.4;
  std::unordered_map<Vertex, int> paths;
  for (const Vertex u : graph.neighbours(centre))
    for (const Vertex v : graph.neighbours(u)) ++paths[v];
  paths.erase(centre);
  for (const Vertex u : graph.neighbours(centre)) paths.erase(u);
  const auto by_one_path = std::ranges::count_if(paths, [](const auto& entry) { return entry.second == 1; });
  return static_cast<double>(by_one_path) > kMostShareByOnePath * static_cast<double>(paths.size());
}

/// True if degrees vary more than they do in a mesh.
bool has_uneven_degrees(const Graph& graph, Vertex first, Vertex last, double mean_degree) {
  constexpr double kMostMeanSquare = 1.35;  // Against the square of the mean.
  double squares = 0;
  for (Vertex v = first; v < last; ++v) squares += kernels::square(static_cast<double>(graph.degree(v)));
  return squares / (last - first) > kMostMeanSquare * mean_degree * mean_degree;
}

/// Where each point is joined to its k nearest, many have just those k edges, while a mesh has its least degree only at
/// corners. The more dimensions the points have, the further the mean and the largest degree lie above k.
bool joins_nearest_in_space(const Graph& graph, Vertex first, Vertex last, double mean_degree) {
  constexpr Index kFewestNearest = 4;
  constexpr double kLeastShareWithK = 0.05;
  constexpr double kMostMeanInPlane = 1.22;  // Against k.
  std::vector<Index> degrees;
  for (Vertex v = first; v < last; ++v) degrees.push_back(graph.degree(v));
  const auto [least, most] = std::ranges::minmax(degrees);
  return least >= kFewestNearest && most >= 2 * least && mean_degree > kMostMeanInPlane * static_cast<double>(least) &&
         static_cast<double>(std::ranges::count(degrees, least)) >= kLeastShareWithK * (last - first);
}

}  // namespace

bool has_communities(const Graph& graph, Vertex first, Vertex last, bool is_diagram) {
  constexpr double kLeastMeanDegree = 2.2;  // Below it a graph is all but a tree.
  constexpr double kHighMeanDegree = 8;
  constexpr Vertex kFewestVertices = 50;
  constexpr double kShareOfPairsInTable = 0.25;
  const Vertex size = last - first;
  const double mean_degree = static_cast<double>(graph.begin(last) - graph.begin(first)) / size;
  if (mean_degree < kLeastMeanDegree) return false;
  if (!graph.weights.empty()) {
    const auto [least, most] =
        std::minmax_element(&graph.weights[graph.begin(first)], graph.weights.data() + graph.begin(last));
    if (*least < 0 || (*least < *most && mean_degree >= std::max(kHighMeanDegree, kShareOfPairsInTable * size)))
      return true;
  }
  const auto holds_for_most = [&](bool (*test)(const Graph&, Vertex)) {
    int count = 0;
    for (int sample = 0; sample < kSampledVertices; ++sample)
      count += test(graph, first + kernels::mix(0, sample) % size) ? 1 : 0;
    return 2 * count > kSampledVertices;
  };
  if (size >= (is_diagram ? kSmallestDiagramAsMap : kSmallestSparseNetwork) &&
      (joins_nearest_in_space(graph, first, last, mean_degree) || holds_for_most(outgrows_space)))
    return true;
  return size >= kFewestVertices && mean_degree >= kHighMeanDegree &&
         (has_uneven_degrees(graph, first, last, mean_degree) || holds_for_most(has_shortcuts));
}

}  // namespace isogon::host
