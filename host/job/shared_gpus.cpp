#include "host/job/shared_gpus.h"

#include <fmt/format.h>

#include "isogon/error.h"
#include "kernels/cuda/cuda_backend.h"

namespace isogon::host {
namespace {

constexpr std::size_t kGraphsAGpu = 64;
constexpr std::size_t kBytesAGraph = 8'000'000;

std::size_t bytes_for_graphs(std::size_t count) { return device_bytes_needed({}, {}) + count * kBytesAGraph; }

}  // namespace

SharedGpus::SharedGpus(const std::vector<int>& gpus, std::size_t graphs, int threads)
    : gpus_(gpus), workers_(static_cast<int>(std::min(graphs, kGraphsAGpu * gpus.size()))), cores_(threads) {
  gpus_.resize(std::min(gpus.size(), graphs));
  for (const int gpu : gpus_) {
    const std::size_t bytes = bytes_for_graphs((workers_ + gpus_.size() - 1) / gpus_.size());
    try {
      devices_.push_back(
          std::make_unique<kernels::SharedDevice>([&] { return kernels::make_cuda_backend(gpu, bytes); }));
    } catch (const std::runtime_error& cause) {
      throw Error(fmt::format("cannot use CUDA: {}", cause.what()));
    }
  }
}

ChosenBackend SharedGpus::backend_for(int worker, const Graph& graph, Options options) {
  const std::size_t place = worker % gpus_.size();
  options.device = gpus_[place];
  // A small file can still be a large graph, with compression or bends.
  if (device_bytes_needed(graph, options) > bytes_for_graphs(1)) return choose_backend(graph, options);
  return {devices_[place]->join(cores_), "cuda", "", ""};
}

}  // namespace isogon::host
