#include "host/pipeline/choose_backend.h"

#include <fmt/format.h>
#include <omp.h>

#include "isogon/error.h"
#include "kernels/cpu/cpu_backend.h"
#include "kernels/cuda/cuda_backend.h"

namespace isogon::host {

std::size_t device_bytes_needed(const Graph& graph, const Options& options) {
  constexpr Index kBytesAVertex = 104;
  constexpr Index kBytesAnEdge = 84;
  constexpr Index kFixedBytes = 64'000'000;
  const Index bends = graph.edge_count() * options.bends;
  // With lengths the turning of branches takes most. It has a joint for each edge, and up to as many again at hubs.
  constexpr Index kBytesAJoint = 640;
  Index joints = graph.has_lengths() ? std::max<Index>(graph.size(), graph.edge_count()) + bends : 0;
  for (Vertex v = 0; v < graph.size() && graph.has_lengths(); ++v) joints += std::max<Index>(graph.degree(v) - 3, 0);
  constexpr Index kBytesAPlanarVertex = 280;
  const Index planar_vertices = options.plane || graph.edge_count() < graph.size() ? graph.size() : 0;
  constexpr Index kBytesAShape = 12;
  constexpr Index kBytesACell = 32;
  return kFixedBytes + kBytesAShape * std::ssize(graph.shapes) + kBytesACell * std::ssize(graph.groups) +
         std::ssize(graph.descents) +
         std::max({kBytesAJoint * joints, kBytesAPlanarVertex * planar_vertices,
                   kBytesAVertex * (graph.size() + bends) + kBytesAnEdge * (graph.edge_count() + bends)});
}

ChosenBackend choose_backend(const Graph& graph, const Options& options) {
  bool is_worth_trying = options.backend == Backend::automatic && graph.size() + graph.edge_count() >= kLeastWorthAGpu;
  if (is_worth_trying) {
    const kernels::CudaInventory inventory = kernels::find_cuda_devices();
    is_worth_trying = !inventory.devices.empty() || inventory.is_driver_too_old;
  }
  std::string notice;
  if (options.backend == Backend::cuda || is_worth_trying) {
    try {
      return {kernels::make_cuda_backend(options.device, device_bytes_needed(graph, options)), "cuda",
              fmt::format("device {}", options.device), ""};
    } catch (const std::runtime_error& cause) {
      if (options.backend == Backend::cuda && dynamic_cast<const kernels::DeviceLost*>(&cause) != nullptr) throw;
      if (options.backend == Backend::cuda) throw Error(fmt::format("cannot use CUDA: {}", cause.what()));
      notice = fmt::format("using the CPU, because {}", cause.what());
    }
  }
  const int threads = options.threads > 0 ? options.threads : omp_get_max_threads();
  return {kernels::make_cpu_backend(), "cpu",
          fmt::format("{} thread{}, {}", threads, threads == 1 ? "" : "s", kernels::default_vector_level()), notice};
}

}  // namespace isogon::host
