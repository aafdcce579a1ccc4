#include "host/global/relax.h"

#include <memory>

#include "host/global/repulsion.h"
#include "host/graph/parallel.h"

namespace isogon::host {
namespace {

using kernels::Push;
using kernels::Vec2f;

/// Calls `use(first, last)` for the vertices of each component.
template <class Use>
void for_each_component(const Level& level, Use use) {
  const std::vector<Vertex> starts = component_starts(level);
  for (std::size_t c = 0; c + 1 < starts.size(); ++c) use(starts[c], starts[c + 1]);
}

/// How often the vertices are regrouped for the repulsion. A step is about an edge long, so the more vertices lie
/// within that distance of one another, the sooner the old groups are mixed up.
int iterations_between_sorts(const Graph& graph, const Level& level, const Positions& positions) {
  const Vec2d totals = sum_over(0, graph.size(), [&](Vertex v) {
    return Vec2d{graph.degree(v) > 0 ? norm2(positions[graph.neighbours(v)[0]] - positions[v]) : 0,
                 norm2(positions[v])};
  });
  const double crowd = graph.size() * totals.x / (totals.y + 1e-30) / (level.components.back() + 1);
  constexpr double kDenseCrowd = 200;
  constexpr double kLooseCrowd = 40;
  return crowd > kDenseCrowd ? 1 : (crowd > kLooseCrowd ? 3 : 10);
}

/// A path of h hops drawn d long has the energy h (d / h)^3. Each component's springs are then scaled to balance its
/// repulsion under a change of scale, less some slack: a drawing that grows fills out evenly, while one that has to
/// shrink leaves its thin parts stretched.
std::vector<float> balanced_springs(const Graph& graph, const Level& level, const Positions& positions,
                                    const Push* pushes) {
  std::vector<float> springs(graph.targets.size());
  for_each_component(level, [&](Vertex first, Vertex last) {
    const Vec2d centre = sum_over(first, last, [&](Vertex v) { return positions[v]; }) * (1.0 / (last - first));
    const Vec2d work = sum_over(first, last, [&](Vertex v) {
      double pulling = 0;
      for (Index arc = graph.begin(v); arc < graph.end(v); ++arc) {
        springs[arc] = level.bundle_of(arc) / kernels::square(level.hops_of(arc));
        const double drawn = norm(positions[graph.targets[arc]] - positions[v]);
        pulling += springs[arc] * drawn * drawn * drawn / 2;
      }
      return Vec2d{level.charges[v] * dot(widen(pushes[v].force), positions[v] - centre), pulling};
    });
    const auto factor =
        static_cast<float>(work.x > 0 && work.y > 0 ? std::clamp(kSpringSlack * work.x / work.y, 1e-6, 1e9) : 1);
    for (Index arc = graph.begin(first); arc < graph.begin(last); ++arc) springs[arc] *= factor;
  });
  return springs;
}

}  // namespace

/// Approximate forces are not equal and opposite, so a heavy cluster can tow a chain out straight. The coarse levels
/// have such clusters, and can afford to be more exact.
float opening_for(const Level& level) {
  constexpr double kBudget = 700;
  constexpr double kLeast = 4.5;
  constexpr double kMostAtInput = 6;
  constexpr double kMostAbove = 12;
  const double affordable = kBudget / std::sqrt(static_cast<double>(level.charges.size()));
  return static_cast<float>(
      std::clamp(affordable, kLeast, level.kind == Level::Kind::input ? kMostAtInput : kMostAbove));
}

void relax(Run& run, const Graph& graph, const Level& level, const Relaxation& relaxation,
           std::span<const std::uint8_t> fixed, Positions& positions) {
  if (relaxation.iterations == 0 || graph.edge_count() == 0 || !run.keep_going()) return;
  kernels::Backend& backend = run.backend();
  Buffer<Vec2f> current(backend, graph.size());
  Buffer<Vec2f> previous(backend, graph.size());
  {
    std::vector<Vec2f> start(graph.size());
    parallel_for(graph.size(), [&](Vertex v) { start[v] = narrow(positions[v]); });
    current.upload(start);
    previous.upload(start);
  }
  auto repulsion =
      std::make_unique<Repulsion>(backend, level, bounds_of(positions), relaxation.decay, opening_for(level));
  repulsion->sort(current.data());
  repulsion->compute(current.data());
  const std::vector<float> balanced = balanced_springs(
      graph, level, positions,
      backend.shares_host_memory() ? repulsion->pushes().data() : repulsion->pushes().to_vector().data());
  const int resort_every = iterations_between_sorts(graph, level, positions);
  // This is the peak of a layout's memory.
  if (fixed.empty()) positions = Positions();
  const Mirror<float> springs(backend, balanced);
  const Mirror<std::uint8_t> held(backend, fixed);
  const DeviceGraph device(backend, graph);
  std::vector<Vertex> hubs;
  for (Vertex v = 0; v < graph.size(); ++v)
    if (graph.degree(v) > kernels::kMostSpringsALane) hubs.push_back(v);
  const Mirror<Vertex> device_hubs(backend, hubs);
  const Buffer<kernels::Tension> hub_tensions(backend, hubs.size());

  constexpr float kMomentum = 0.93F;
  for (int iteration = 0; iteration < relaxation.iterations && run.keep_going(); ++iteration) {
    if (iteration > 0 && iteration % resort_every == resort_every / 2) repulsion->sort(current.data());
    const float left = 1 - static_cast<float>(iteration) / static_cast<float>(relaxation.iterations);
    const float momentum = kMomentum * std::min(1.0F, 4 * left);
    repulsion->settle({device.view(), springs.data(), repulsion->charges(), held.data(), device_hubs.data(),
                       std::ssize(hubs), hub_tensions.data(), current.data(), momentum,
                       relaxation.longest_step * (left + 0.05F), previous.data()});
    current.swap(previous);
  }
  repulsion.reset();
  const std::vector<Vec2f> settled = current.to_vector();
  positions.resize(graph.size());
  parallel_for(graph.size(), [&](Vertex v) {
    if (fixed.empty() || fixed[v] == 0) positions[v] = widen(settled[v]);
  });
}

void normalise(const Graph& graph, const Level& level, Positions& positions) {
  for_each_component(level, [&](Vertex first, Vertex last) {
    const Vec2d centre = sum_over(first, last, [&](Vertex v) { return positions[v]; }) * (1.0 / (last - first));
    const Vec2d totals = sum_over(first, last, [&](Vertex v) {
      Vec2d drawn_and_wanted{0, 0};
      for (Index arc = graph.begin(v); arc < graph.end(v); ++arc)
        drawn_and_wanted += {norm(positions[graph.targets[arc]] - positions[v]), level.hops_of(arc)};
      return drawn_and_wanted;
    });
    const double scale = totals.x > 0 ? totals.y / totals.x : 1;
    parallel_for(last - first, [&](Vertex i) { positions[first + i] = (positions[first + i] - centre) * scale; });
  });
}

}  // namespace isogon::host
