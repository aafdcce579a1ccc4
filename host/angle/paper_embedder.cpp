#include "host/angle/paper_embedder.h"

#include "host/angle/mma_solver.h"
#include "kernels/forces/springs.h"

namespace isogon::host {

Positions paper_embedder(Run& run, const Graph& graph, std::span<const std::uint8_t> fixed,
                         const PaperSettings& settings, const Positions& start) {
  kernels::Backend& backend = run.backend();
  std::vector<Vertex> movers;
  for (Vertex v = 0; v < graph.size(); ++v)
    if (fixed[v] == 0) movers.push_back(v);
  const DegreeClasses classes = sort_by_degree(graph, movers, 0, std::ssize(movers));
  const DeviceGraph device(backend, graph);
  const Mirror<Vertex> items(backend, movers);
  const MmaSolver solver(backend, settings.grid, std::ssize(graph.targets));
  const Buffer<Vec2d> displacements(backend, movers.size());
  Buffer<Vec2d> current(backend, start);
  Buffer<Vec2d> next(backend, start);

  constexpr double kSpringShare = 0.8;
  constexpr double kNearestShare = 0.45;  // Under a half, so that two neighbours cannot meet.
  run.short_steps(settings.iterations, std::tie(current), [&](Index i) {
    solver.solve({device.view(), current.data(), items.data(), nullptr, settings.radius, kNearestShare, settings.grid,
                  displacements.data()},
                 classes);
    // A force of constant size never settles, so it fades, and the springs have the last word on the lengths.
    const double mma_share = 0.5 * (1 - static_cast<double>(i) / settings.iterations);
    backend.launch(std::ssize(movers), kernels::PaperStep{device.view(), items.data(), current.data(),
                                                          displacements.data(), kSpringShare, mma_share, next.data()});
    current.swap(next);
  });
  return current.to_vector();
}

}  // namespace isogon::host
