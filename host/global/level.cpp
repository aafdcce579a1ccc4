#include "host/global/level.h"

#include <algorithm>

namespace isogon::host {

Level finest_level(std::span<const Vertex> starts, std::span<const float> weights) {
  Level level;
  level.kind = weights.empty() ? Level::Kind::input : Level::Kind::aggregated;
  level.hops.assign(weights.size(), 1);
  level.bundles.resize(weights.size());
  std::ranges::transform(weights, level.bundles.begin(), pull_of);
  level.charges = large_vector(starts.back() - starts.front(), 1.0F);
  kernels::reserve_large(level.components, level.charges.size());
  for (std::uint32_t c = 0; c + 1 < starts.size(); ++c) level.components.resize(starts[c + 1] - starts[0], c);
  return level;
}

std::vector<Vertex> component_starts(std::span<const std::uint32_t> components) {
  std::vector<Vertex> starts{0};
  for (auto next = components.begin(); next != components.end();) {
    next = std::upper_bound(next, components.end(), *next);
    starts.push_back(static_cast<Vertex>(next - components.begin()));
  }
  return starts;
}

Graph measured_in_hops(Graph graph, const Level& level) {
  graph.lengths = level.hops;
  return graph;
}

MirroredLevel::MirroredLevel(kernels::Backend& backend, const Graph& graph, const Level& level)
    : graph_(backend, graph),
      hops_(backend, level.hops),
      bundles_(backend, level.bundles),
      charges_(backend, level.charges),
      components_(backend, level.components),
      level_{{graph_.view(), hops_.data(), bundles_.data(), charges_.data(), components_.data()},
             level.kind,
             component_starts(level.components),
             std::ssize(graph.targets)} {}

}  // namespace isogon::host
