#include "host/lengths/fit_lengths.h"

#include "host/graph/device_graph.h"
#include "kernels/lengths/fit.h"

namespace isogon::host {

Index fit_lengths(Run& run, const Graph& graph, std::span<const std::uint8_t> fixed, double tolerance, int iterations,
                  Positions& positions) {
  kernels::Backend& backend = run.backend();
  const DeviceGraph device(backend, graph);
  const Mirror<std::uint8_t> held(backend, fixed);
  Buffer<std::uint8_t> strained(backend, graph.size());
  Buffer<Vec2d> current(backend, positions);
  Buffer<Vec2d> previous(backend, positions);
  run.short_steps(iterations, std::tie(current, previous, strained), [&](Index i) {
    const double done = static_cast<double>(i) / iterations;
    // The first errors are large, and with momentum they would fling the loose parts of the drawing across the rest.
    const double momentum = done < 0.15 ? std::min(18 * done, 0.9) : (done > 0.95 ? 0.8 : 0.98);
    backend.launch(graph.size(), kernels::FitLengths{device.view(), held.data(), current.data(), momentum, tolerance,
                                                     done > 0.6, previous.data(), strained.data()});
    constexpr int kTestEvery = 32;
    if (i % kTestEvery == 0 && backend.count_set(strained.data(), graph.size()) == 0) return false;
    current.swap(previous);
    return true;
  });
  current.download(positions);
  return backend.count_set(strained.data(), graph.size());
}

}  // namespace isogon::host
