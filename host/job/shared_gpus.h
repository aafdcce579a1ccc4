#pragma once

#include "host/pipeline/choose_backend.h"
#include "kernels/cuda/shared_device.h"

namespace isogon::host {

/// The GPUs of a batch, as its small graphs use them: many at once on each, sharing their launches.
class SharedGpus {
 public:
  /// Throws Error if a GPU has no room for its share of the `graphs`.
  SharedGpus(const std::vector<int>& gpus, std::size_t graphs, int threads);

  /// Each is a thread that lays out one graph at a time. They far outnumber the cores, but mostly wait.
  int workers() const { return workers_; }
  /// A worker must hold one while it runs.
  kernels::Cores& cores() { return cores_; }

  ChosenBackend backend_for(int worker, const Graph& graph, Options options);

 private:
  std::vector<int> gpus_;
  int workers_;
  kernels::Cores cores_;
  std::vector<std::unique_ptr<kernels::SharedDevice>> devices_;
};

}  // namespace isogon::host
