// Which graphs a batch has, where each one's outputs go, and which shard does it.
#pragma once

#include "host/cli/batch/allocation.h"
#include "host/cli/console.h"

namespace isogon::cli {

struct Task {
  std::string name;  ///< The outputs' path under the folder, without an extension.
  Job job;
  std::uintmax_t bytes = 0;
};

struct BatchRequest {
  std::vector<std::string> inputs;  ///< Folders, graphs and manifests.
  std::vector<std::string> manifests;
  std::string folder;
  std::vector<std::string> formats{"csv"};
  Job defaults;
};

/// Largest first. Throws Error if two outputs would collide, or one would replace an input or leave the folder.
std::vector<Task> plan_batch(const BatchRequest& request);

/// Deals the tasks out, each to the shard that has least so far. Every shard works out the same deal by itself.
std::vector<Task> tasks_of_shard(std::vector<Task> tasks, const Shard& shard);

}  // namespace isogon::cli
