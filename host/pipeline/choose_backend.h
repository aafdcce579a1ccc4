#pragma once

#include <memory>
#include <string>

#include "host/graph/graph.h"
#include "isogon/options.h"
#include "kernels/backend.h"

namespace isogon::host {

/// In vertices and edges. Below it a node's cores are done in about the time that CUDA's start and launches take.
inline constexpr Index kLeastWorthAGpu = 300'000;

/// An upper bound on the device memory that a layout takes.
std::size_t device_bytes_needed(const Graph& graph, const Options& options);

struct ChosenBackend {
  std::unique_ptr<kernels::Backend> backend;
  std::string name;  ///< "cpu" or "cuda"
  std::string detail;
  std::string notice;  ///< Why a GPU that is there is not used.
};

/// Throws Error where CUDA is asked for and cannot be had.
ChosenBackend choose_backend(const Graph& graph, const Options& options);

}  // namespace isogon::host
