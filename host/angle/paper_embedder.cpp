#include "host/angle/paper_embedder.h"

#include "host/angle/mma_solver.h"

namespace isogon::host {

void paper_embedder(Run& run, const Graph& graph, std::span<const std::uint8_t> fixed, const PaperSettings& settings) {
  kernels::Backend& backend = run.backend();
  std::vector<Vertex> movers;
  for (Vertex v = 0; v < graph.size(); ++v)
    if (fixed[v] == 0) movers.push_back(v);
  const DegreeClasses classes = sort_by_degree(graph, movers, 0, std::ssize(movers));
  const DeviceGraph device(backend, graph);
  const Mirror<Vertex> items(backend, movers);
  const MmaSolver solver(backend, settings.grid, std::ssize(graph.targets));
  const Buffer<Vec2d> displacements(backend, movers.size());
  Buffer<Vec2d> current(backend, run.state().positions);
  Buffer<Vec2d> next(backend, run.state().positions);

  constexpr int kIterationsAStep = 50;
  constexpr double kSpringShare = 0.8;
  constexpr double kNearestShare = 0.45;  // Under a half, so that two neighbours cannot meet.
  for (int first = 0; first < settings.iterations && !run.was_cut_short(); first += kIterationsAStep) {
    run.step([&] {
      const int last = std::min(first + kIterationsAStep, settings.iterations);
      for (int i = first; i < last && run.keep_going(1.0 * i / settings.iterations); ++i) {
        solver.solve({device.view(), current.data(), items.data(), nullptr, settings.radius, kNearestShare,
                      settings.grid, displacements.data()},
                     classes);
        // A force of constant size never settles, so it fades, and the springs have the last word on the lengths.
        const double mma_share = 0.5 * (1 - 1.0 * i / settings.iterations);
        backend.launch(std::ssize(movers),
                       kernels::PaperStep{device.view(), items.data(), current.data(), displacements.data(),
                                          kSpringShare, mma_share, next.data()});
        current.swap(next);
      }
      if (run.is_checkpointed() || run.was_cut_short() || last == settings.iterations)
        current.download(run.state().positions);
    });
  }
}

}  // namespace isogon::host
