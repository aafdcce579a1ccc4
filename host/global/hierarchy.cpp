#include "host/global/hierarchy.h"

#include "host/global/relax.h"
#include "host/graph/parallel.h"

namespace isogon::host {

Hierarchy::Hierarchy(Run& run, const Graph& finest, Level level, Index coarsest_size, std::uint64_t seed)
    : run_(run), finest_(finest), seed_(seed) {
  constexpr double kLeastShrinking = 0.95;  // A level that keeps more of the vertices is not worth drawing.
  levels_.push_back(std::move(level));
  while (graph().size() > coarsest_size) {
    run.keep_going();
    Level coarse = coarsen(graph(), levels_.back(), kernels::mix(seed, levels_.size()));
    if (coarse.graph.size() > kLeastShrinking * graph().size()) break;
    levels_.push_back(std::move(coarse));
  }
}

Positions Hierarchy::interpolated(const Vec2d* coarse) const {
  constexpr double kJitter = 0.3;
  const Graph& fine = graph();
  const std::vector<Vertex>& parents = level().parents;
  Positions positions(fine.size());
  parallel_for(fine.size(), [&](Vertex v) {
    const Vec2d own = coarse[parents[v]];
    Vec2d pull{0, 0};
    double hops = 0;
    for (Index arc = fine.begin(v); arc < fine.end(v); ++arc) {
      pull += coarse[parents[fine.targets[arc]]] - own;
      hops += level().hops_of(arc);
    }
    const double share = 1 / static_cast<double>(std::max<Index>(fine.degree(v), 1));
    positions[v] =
        own + pull * (0.5 * share) + widen(kernels::random_offset(kernels::mix(seed(), v))) * (kJitter * hops * share);
  });
  return positions;
}

void Hierarchy::settle(double iterations, float decay, Positions& positions) const {
  constexpr float kLongestStep = 0.8F;
  relax(run_, graph(), level(), {static_cast<int>(iterations), decay, kLongestStep}, {}, positions);
  normalise(graph(), level(), positions);
}

}  // namespace isogon::host
