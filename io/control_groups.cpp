#include "io/control_groups.h"

#include <algorithm>
#include <fstream>
#include <string>

namespace isogon::io {
namespace {

/// The least that `read(folder, is_v2)` finds. Any group above the process's own may hold the limit, as a Slurm job's
/// does for its steps.
template <class Read>
std::optional<std::uint64_t> least_of_groups(const std::filesystem::path& root, const std::string& controller,
                                             const Read& read) {
  std::optional<std::uint64_t> least;
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const std::size_t first = line.find(':') + 1;
    const std::size_t last = line.find(':', first);
    const std::string controllers = "," + line.substr(first, last - first) + ",";
    const bool is_v2 = controllers == ",,";
    if (!is_v2 && controllers.find("," + controller + ",") == std::string::npos) continue;
    for (std::filesystem::path group = line.substr(last + 1);; group = group.parent_path()) {
      if (const std::optional<std::uint64_t> limit =
              read(root / "sys/fs/cgroup" / (is_v2 ? "" : controller) / group.relative_path(), is_v2))
        least = std::min(least.value_or(*limit), *limit);
      if (group == group.parent_path()) break;
    }
  }
  return least;
}

}  // namespace

std::optional<std::uint64_t> group_memory_limit(const std::filesystem::path& root) {
  return least_of_groups(root, "memory", [](const std::filesystem::path& group, bool is_v2) {
    std::uint64_t limit = 0;
    std::ifstream file(group / (is_v2 ? "memory.max" : "memory.limit_in_bytes"));
    return file >> limit ? std::optional(limit) : std::nullopt;
  });
}

std::optional<int> group_core_limit(const std::filesystem::path& root) {
  return least_of_groups(root, "cpu", [](const std::filesystem::path& group, bool is_v2) {
    std::int64_t quota = 0;
    std::int64_t period = 0;
    std::ifstream file(group / (is_v2 ? "cpu.max" : "cpu.cfs_quota_us"));
    file >> quota >> period;
    if (!is_v2) std::ifstream(group / "cpu.cfs_period_us") >> period;
    return quota > 0 && period > 0 ? std::optional<std::uint64_t>((quota + period - 1) / period) : std::nullopt;
  });
}

}  // namespace isogon::io
