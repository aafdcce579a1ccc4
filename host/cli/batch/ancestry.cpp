#include "host/cli/batch/ancestry.h"

#include <fmt/format.h>
#include <sched.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <sstream>

namespace isogon::cli {
namespace {

/// Empty if it cannot be read.
std::string about_process(std::int64_t process, std::string_view file) {
  std::ostringstream text;
  text << std::ifstream(fmt::format("/proc/{}/{}", process, file)).rdbuf();
  return text.str();
}

/// 0 if it is not known.
std::int64_t parent_of(std::int64_t process) {
  constexpr std::string_view kField = "\nPPid:";
  const std::string status = about_process(process, "status");
  std::int64_t parent = 0;
  if (const std::size_t at = status.find(kField); at != std::string::npos)
    std::istringstream(status.substr(at + kField.size())) >> parent;
  return parent;
}

}  // namespace

std::optional<SlurmTask> look_at_slurm_task(std::int64_t process) {
  // Its parent is called "slurmstepd: [JOB.STEP]".
  const std::string parent = about_process(parent_of(process), "cmdline");
  if (parent.find("slurmstepd") == std::string::npos) return std::nullopt;
  std::error_code ignored;
  const std::string input = std::filesystem::read_symlink(fmt::format("/proc/{}/fd/0", process), ignored);
  return SlurmTask{parent.find(".batch") != std::string::npos, input.starts_with("/dev/pts/")};
}

std::optional<int> cores_of_launcher([[maybe_unused]] std::string_view rank_variable) {
#ifdef __linux__
  std::int64_t process = getppid();
  while (about_process(process, "environ").find(fmt::format("{}=", rank_variable)) != std::string::npos)
    process = parent_of(process);
  if (cpu_set_t cores; process > 0 && sched_getaffinity(static_cast<pid_t>(process), sizeof cores, &cores) == 0)
    return CPU_COUNT(&cores);
#endif
  return std::nullopt;
}

}  // namespace isogon::cli
