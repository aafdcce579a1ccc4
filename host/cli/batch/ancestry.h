// What started this process, as /proc tells. The environment cannot say, since it is inherited by whatever comes after.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace isogon::cli {

struct SlurmTask {
  bool is_script;  ///< A job's batch script, and not a task of a step.
  bool has_terminal;
};

/// Nothing if the process cannot be seen, as from a container, or is no task of Slurm's.
std::optional<SlurmTask> look_at_slurm_task(std::int64_t process);

/// How many cores the launcher may use: the nearest ancestor that does not have this variable.
std::optional<int> cores_of_launcher(std::string_view rank_variable);

}  // namespace isogon::cli
