// Compares two back ends kernel by kernel. They are meant to agree in every bit.
#pragma once

#include <functional>
#include <set>
#include <string>

#include "kernels/backend.h"

namespace isogon::host {

struct Workload {
  std::string name;
  std::function<void(kernels::Backend&)> run;
};

/// Small jobs that between them launch every kernel, at sizes around those of a warp and of a block.
std::vector<Workload> comparison_workloads();

struct Comparison {
  std::size_t operations = 0;
  std::set<std::string> kernels;
  std::string difference;  ///< Empty if there is none.
};

/// A GPU has a second copy of each kernel, for the launches that small graphs share.
enum class Launches { single, shared };

/// Runs the workload on both, and compares all of their memory after every launch and every sort.
Comparison compare_backends(const Workload& workload, kernels::Backend& reference, kernels::Backend& candidate,
                            Launches launches = Launches::single);

}  // namespace isogon::host
