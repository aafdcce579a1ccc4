#include "host/lengths/inflate.h"

#include <algorithm>

#include "host/global/relax.h"
#include "host/graph/derived.h"
#include "host/graph/parallel.h"

namespace isogon::host {

void inflate_to_lengths(Run& run, Graph graph, std::span<const Vertex> starts, double effort, Positions& positions) {
  constexpr float kWidestRatio = 50;
  // The global layout is in floats. What lies beyond this range is left to the fit.
  for (float& length : graph.lengths) length = std::clamp(length, 1 / kWidestRatio, kWidestRatio);
  Level level = finest_level(starts);
  level.kind = Level::Kind::aggregated;
  level.hops = graph.lengths;
  for (const float length : graph.lengths) level.bundles.push_back(length * length);
  const auto stiffen = [&] {
    const Buffer<kernels::Vec2f> drawing = narrowed(run.backend(), positions);
    normalise(run.backend(), MirroredLevel(run.backend(), graph, level).level(), drawing);
    widen_into(drawing, {}, positions.data());
    parallel_for(graph.size(), [&](Vertex v) {
      for (Index arc = graph.begin(v); arc < graph.end(v); ++arc) {
        const double drawn = norm(positions[graph.targets[arc]] - positions[v]);
        const double stretch = std::clamp(drawn / graph.length(arc), 0.5, 2.0);
        level.bundles[arc] *= static_cast<float>(stretch * std::sqrt(stretch));
      }
    });
  };
  constexpr Index kRounds = 12;
  const auto iterations = static_cast<int>(effort * std::clamp(5000 / std::sqrt(graph.size()), 12.0, 25.0));
  run.rounds(2 * kRounds, std::tie(level.bundles, positions), [&](Index step) {
    step % 2 == 0 ? stiffen() : relax(run, graph, level, {iterations, 2.25F, 0.3F}, {}, positions);
    return run.keep_going();
  });
}

}  // namespace isogon::host
