#pragma once

#include "host/cli/batch/plan.h"

namespace isogon::cli {

struct RunnerSettings {
  std::string folder;
  Shard shard;
  int threads;
  std::vector<int> gpus;  ///< May be empty.
  double checkpoint_interval;
  bool quiet;
};

struct Tally {
  std::size_t done = 0;
  std::size_t skipped = 0;
  std::size_t failed = 0;
  std::vector<std::string> warned;  ///< The names of the finished graphs that have warnings.
  bool has_lost_gpu = false;
};

/// Works through the tasks, largest first, until all have a record or a signal comes.
Tally run_tasks(const std::vector<Task>& tasks, const RunnerSettings& settings);

}  // namespace isogon::cli
