#pragma once

#include <future>

#include "kernels/cuda/cuda_backend.h"
#include "kernels/cuda/shared_device.h"
#include "tests/support/graphs.h"

namespace isogon::test {

/// Calls `draw_one(backend, graph)` for all the graphs at once, on one GPU and two cores.
template <class Draw>
std::vector<Positions> on_shared_gpu(const std::vector<Graph>& graphs, const Draw& draw_one) {
  kernels::Cores cores(2);
  kernels::SharedDevice device([] { return kernels::make_cuda_backend(0, 0); });
  std::vector<std::future<Positions>> running(graphs.size());
  std::vector<Positions> drawn(graphs.size());
  for (std::size_t i = 0; i < graphs.size(); ++i) {
    running[i] = std::async(std::launch::async, [&, i] {
      const std::lock_guard core(cores);
      return draw_one(*device.join(cores), graphs[i]);
    });
  }
  for (std::size_t i = 0; i < graphs.size(); ++i) drawn[i] = running[i].get();
  return drawn;
}

}  // namespace isogon::test
