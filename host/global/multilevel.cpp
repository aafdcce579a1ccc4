#include "host/global/multilevel.h"

#include <algorithm>

#include "host/global/hierarchy.h"
#include "host/global/race.h"

namespace isogon::host {
namespace {

/// Coarse levels are cheap and decide the shape, so they get the most.
double iterations_for(const DeviceLevel& level, Index finest) {
  // The coarse levels of a small world keep most of its edges, and those then set the cost.
  const Index vertices = std::max<Index>(level.size(), level.arcs / 16);
  const double typical = static_cast<double>(vertices) / std::sqrt(static_cast<double>(level.component_count()));
  return std::clamp(10'000 / std::sqrt(typical), 20.0, 3 * vertices < finest ? 250.0 : 100.0);
}

}  // namespace

/// Repulsion that falls off quickly keeps edges even, above all in a mesh, which has no chains to straighten. But
/// around hubs it is the long range that turns the leaves outward, away from the crossings in the middle.
float decay_for(const Graph& graph) {
  double squares = 0;
  for (Vertex v = 0; v < graph.size(); ++v) squares += kernels::square(static_cast<double>(graph.degree(v)));
  const auto arcs = static_cast<double>(graph.targets.size());
  const double mean_degree = arcs / graph.size();
  const double dispersion = squares / arcs - mean_degree;
  const double without_hubs = 2.25 + 0.1 * std::clamp((mean_degree - 3) / 3, 0.0, 1.0);
  return static_cast<float>(without_hubs + (1.35 - without_hubs) * std::clamp((dispersion - 3) / 8, 0.0, 1.0));
}

/// Caps the coarse repulsion exponent, or cylindrical meshes fold.
float coarse_decay_for(float decay) { return std::min(decay - 0.25F, 2.0F); }

Positions multilevel_layout(Run& run, const Graph& finest, std::span<const Vertex> starts, double effort,
                            std::uint64_t seed) {
  const Index components = std::ssize(starts) - 1;

  const float decay = decay_for(finest);
  const float coarse_decay = coarse_decay_for(decay);
  constexpr Index kRacedSize = 500;
  Hierarchy hierarchy(run, finest, finest_level(starts, finest.weights), kRacedSize * components, seed);
  // Each level takes two rounds: one for its start, and one to settle.
  run.rounds(2 * hierarchy.levels(), std::tie(hierarchy), [&](Index round) {
    if (round == 0) {
      const auto [coarsest, level] = hierarchy.on_host();
      hierarchy.place(best_of_several(run, coarsest, level, effort, hierarchy.seed()).data());
    } else if (round % 2 == 0) {
      hierarchy.descend();
    } else {
      run.keep_going(0.5 * hierarchy.level().size() / finest.size());
      hierarchy.settle(effort * iterations_for(hierarchy.level(), finest.size()),
                       hierarchy.at_finest() ? decay : coarse_decay);
    }
  });
  Positions positions = large_vector<Vec2d>(finest.size());
  hierarchy.download(positions.data());
  return positions;
}

}  // namespace isogon::host
