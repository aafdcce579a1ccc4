#include "host/angle/schedule.h"

#include <bit>
#include <numeric>

namespace isogon::host {

Schedule plan_schedule(const Graph& graph, std::span<const std::uint8_t> fixed) {
  // A greedy colouring. More colours than kMaxPairwiseDegree always leave one free among a mover's neighbours.
  using Colours = std::uint32_t;
  constexpr int kColours = 32;
  static_assert(kColours > kernels::kMaxPairwiseDegree);
  Schedule schedule;
  std::vector<std::uint8_t> colours(graph.size(), kColours);
  std::vector<Colours> around(graph.size());
  std::array<Index, kColours + 2> starts{};
  for (Vertex v = 0; v < graph.size(); ++v) {
    const bool is_hub = graph.degree(v) > kernels::kMaxPairwiseDegree;
    if (is_hub) schedule.hubs.push_back(v);
    if (is_hub || fixed[v] != 0 || graph.degree(v) == 0) continue;
    Colours taken = around[v];
    for (const Vertex u : graph.neighbours(v))
      if (graph.degree(u) <= kernels::kMaxPairwiseDegree) taken |= around[u];
    const int colour = std::countr_one(taken != ~Colours{0} ? taken : around[v]);
    colours[v] = static_cast<std::uint8_t>(colour);
    ++starts[colour + 2];
    for (const Vertex u : graph.neighbours(v)) around[u] |= Colours{1} << colour;
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  schedule.vertices.resize(starts.back());
  for (Vertex v = 0; v < graph.size(); ++v)
    if (colours[v] < kColours) schedule.vertices[starts[colours[v] + 1]++] = v;
  for (int colour = 0; colour < kColours && starts[colour] < starts.back(); ++colour) {
    schedule.batches.push_back(sort_by_degree(graph, schedule.vertices, starts[colour], starts[colour + 1]));
    schedule.largest_batch = std::max(schedule.largest_batch, starts[colour + 1] - starts[colour]);
  }
  return schedule;
}

}  // namespace isogon::host
