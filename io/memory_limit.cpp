#include "io/memory_limit.h"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>

#include "io/control_groups.h"

namespace isogon::io {
namespace {

std::uint64_t measure_memory() {
  auto memory = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA})
    if (rlimit limit{}; getrlimit(resource, &limit) == 0) memory = std::min<std::uint64_t>(memory, limit.rlim_cur);
  return std::min(memory, group_memory_limit().value_or(memory));
}

}  // namespace

std::uint64_t available_memory() {
  static const std::uint64_t memory = measure_memory();
  return memory;
}

}  // namespace isogon::io
