#include "io/memory_limit.h"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <string>

namespace isogon::io {
namespace {

std::uint64_t measure_memory() {
  auto memory = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA})
    if (rlimit limit{}; getrlimit(resource, &limit) == 0) memory = std::min<std::uint64_t>(memory, limit.rlim_cur);
#ifdef __linux__
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool is_v2 = line.starts_with("0::");
    if (!is_v2 && line.find(":memory:") == std::string::npos) continue;
    // Any group above this one may hold the limit, as a Slurm job's does for its steps.
    for (std::filesystem::path group = line.substr(line.find(':', line.find(':') + 1) + 1);;
         group = group.parent_path()) {
      std::ifstream file((is_v2 ? "/sys/fs/cgroup" : "/sys/fs/cgroup/memory") +
                         (group / (is_v2 ? "memory.max" : "memory.limit_in_bytes")).string());
      if (std::uint64_t limit = 0; file >> limit) memory = std::min(memory, limit);
      if (group == group.parent_path()) break;
    }
  }
#endif
  return memory;
}

}  // namespace

std::uint64_t available_memory() {
  static const std::uint64_t memory = measure_memory();
  return memory;
}

}  // namespace isogon::io
