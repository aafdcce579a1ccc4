// What Slurm or mpirun has given this process, as its environment tells.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace isogon::cli {

struct Shard {
  std::int64_t index = 0;
  std::int64_t count = 1;
};

/// "K/N", counting from 0. Throws UsageError.
Shard parse_shard(std::string_view text);

/// The place in the job array and the rank in the step, combined.
Shard allotted_shard();

/// `asked` if it is positive.
int allotted_threads(int asked);

/// The rank among the processes of this node, under a launcher.
std::optional<int> local_rank();

}  // namespace isogon::cli
