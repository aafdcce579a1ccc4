#include "io/control_groups.h"

#include <gtest/gtest.h>
#include <unistd.h>

#include <fstream>

namespace isogon::test {
namespace {

std::optional<int> core_limit_with(std::initializer_list<std::pair<const char*, const char*>> files) {
  const std::filesystem::path root =
      std::filesystem::temp_directory_path() / ("isogon-groups-" + std::to_string(getpid()));
  for (const auto& [name, text] : files) {
    std::filesystem::create_directories((root / name).parent_path());
    std::ofstream(root / name) << text;
  }
  const std::optional<int> limit = io::group_core_limit(root);
  std::filesystem::remove_all(root);
  return limit;
}

TEST(ControlGroups, TheLeastQuotaAboveTheProcessCounts) {
  EXPECT_EQ(core_limit_with({{"proc/self/cgroup", "0::/job/step/task\n"},
                             {"sys/fs/cgroup/job/cpu.max", "250000 100000\n"},
                             {"sys/fs/cgroup/job/step/cpu.max", "800000 100000\n"},
                             {"sys/fs/cgroup/job/step/task/cpu.max", "max 100000\n"}}),
            3);
  EXPECT_EQ(core_limit_with({{"proc/self/cgroup", "5:cpuset:/other\n4:cpu,cpuacct:/job\n"},
                             {"sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n"},
                             {"sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n"},
                             {"sys/fs/cgroup/cpu/job/cpu.cfs_quota_us", "100000\n"},
                             {"sys/fs/cgroup/cpu/job/cpu.cfs_period_us", "50000\n"}}),
            2);
  EXPECT_EQ(core_limit_with({{"proc/self/cgroup", "0::/\n"}, {"sys/fs/cgroup/cpu.max", "max 100000\n"}}), std::nullopt);
}

}  // namespace
}  // namespace isogon::test
