#include "host/angle/schedule.h"

#include <bit>
#include <numeric>

#include "host/graph/parallel.h"
#include "host/stage/thresholds.h"

namespace isogon::host {
namespace {

/// Each batch takes the hubs that are left, as far as they are not adjacent. Those of a dense core stay put.
void add_hub_batches(const Graph& graph, std::vector<Vertex> left, Schedule& schedule) {
  constexpr std::uint8_t kMostBatches = 12;
  std::vector<std::uint8_t> barred_from(graph.size());
  for (std::uint8_t batch = 1; batch <= kMostBatches && !left.empty(); ++batch) {
    const Index first = std::ssize(schedule.vertices);
    std::vector<Vertex> later;
    for (const Vertex v : left) {
      (barred_from[v] == batch ? later : schedule.vertices).push_back(v);
      if (barred_from[v] == batch) continue;
      for (const Vertex u : graph.neighbours(v)) barred_from[u] = batch;
    }
    left = std::move(later);
    schedule.hub_batches.push_back({first, first, first, std::ssize(schedule.vertices)});
    schedule.largest_batch = std::max(schedule.largest_batch, std::ssize(schedule.vertices) - first);
  }
}

}  // namespace

Schedule plan_schedule(const Graph& graph, std::span<const std::uint8_t> fixed, std::span<const float> scales) {
  // A greedy colouring. More colours than kMaxPairwiseDegree always leave one free among a mover's neighbours.
  using Colours = std::uint32_t;
  constexpr int kColours = 32;
  static_assert(kColours > kernels::kMaxPairwiseDegree);
  Schedule schedule;
  std::vector<std::uint8_t> colours(graph.size(), kColours);
  std::vector<Colours> around = large_vector<Colours>(graph.size());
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
  schedule.vertices = large_vector<Vertex>(starts.back());
  for (Vertex v = 0; v < graph.size(); ++v)
    if (colours[v] < kColours) schedule.vertices[starts[colours[v] + 1]++] = v;
  for (int colour = 0; colour < kColours && starts[colour] < starts.back(); ++colour) {
    schedule.batches.emplace_back();
    schedule.largest_batch = std::max(schedule.largest_batch, starts[colour + 1] - starts[colour]);
  }
  constexpr Index kLeastWorthSharing = 4096;
  parallel_for(
      schedule.batches.size(),
      [&](std::size_t colour) {
        schedule.batches[colour] = sort_by_degree(graph, schedule.vertices, starts[colour], starts[colour + 1]);
      },
      starts.back() < kLeastWorthSharing ? kColours : 1);
  std::vector<Vertex> movers;
  for (const Vertex v : schedule.hubs)
    if (!scales.empty() && scales[v] > 0 && fixed[v] == 0 && graph.degree(v) <= kLargestMover) movers.push_back(v);
  if (!movers.empty()) add_hub_batches(graph, std::move(movers), schedule);
  return schedule;
}

}  // namespace isogon::host
