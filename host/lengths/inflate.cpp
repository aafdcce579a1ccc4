#include "host/lengths/inflate.h"

#include <algorithm>

#include "host/global/relax.h"
#include "host/graph/derived.h"
#include "host/graph/parallel.h"

namespace isogon::host {

void inflate_to_lengths(Run& run, const Graph& graph, std::span<const Vertex> starts, double effort) {
  run.step([&] {
    Graph part = slice(graph, starts.front(), starts.back());
    Level level = finest_level(starts);
    constexpr float kWidestRatio = 50;
    // The global layout is in floats. What lies beyond this range is left to the fit.
    for (float& length : part.lengths) length = std::clamp(length, 1 / kWidestRatio, kWidestRatio);
    level.kind = Level::Kind::aggregated;
    level.hops = part.lengths;
    for (const float length : part.lengths) level.bundles.push_back(length * length);
    const auto shared = run.state().positions.begin() + starts.front();
    Positions positions(shared, shared + part.size());
    constexpr int kRounds = 12;
    const auto iterations = static_cast<int>(effort * std::clamp(5000 / std::sqrt(part.size()), 12.0, 25.0));
    for (int round = 0; round < kRounds && run.keep_going(); ++round) {
      const Buffer<kernels::Vec2f> drawing = narrowed(run.backend(), positions);
      normalise(run.backend(), MirroredLevel(run.backend(), part, level).level(), drawing);
      widen_into(drawing, {}, positions.data());
      parallel_for(part.size(), [&](Vertex v) {
        for (Index arc = part.begin(v); arc < part.end(v); ++arc) {
          const double drawn = norm(positions[part.targets[arc]] - positions[v]);
          const double stretch = std::clamp(drawn / part.length(arc), 0.5, 2.0);
          level.bundles[arc] *= static_cast<float>(stretch * std::sqrt(stretch));
        }
      });
      relax(run, part, level, {iterations, 2.25F, 0.3F}, {}, positions);
    }
    std::ranges::copy(positions, shared);
  });
}

}  // namespace isogon::host
