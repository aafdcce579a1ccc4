#include "host/cli/batch/allocation.h"

#include <fmt/format.h>
#include <omp.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <limits>

#include "host/cli/batch/ancestry.h"
#include "host/cli/console.h"
#include "io/control_groups.h"
#include "io/text/strings.h"

namespace isogon::cli {
namespace {

std::optional<std::int64_t> variable(const char* name) {
  const char* text = std::getenv(name);
  return text != nullptr ? io::parse_integer(text) : std::nullopt;
}

Shard checked_shard(const Shard& shard, std::string_view origin) {
  if (shard.count < 1 || shard.count > 10'000'000 || shard.index < 0 || shard.index >= shard.count)
    throw UsageError(
        fmt::format("{} gives shard {} of {}; a shard is K/N with K from 0 to N-1", origin, shard.index, shard.count));
  return shard;
}

Shard array_shard() {
  const std::optional<std::int64_t> id = variable("SLURM_ARRAY_TASK_ID");
  if (!id) return {};
  const std::int64_t first = variable("SLURM_ARRAY_TASK_MIN").value_or(0);
  const std::int64_t step = std::max<std::int64_t>(variable("SLURM_ARRAY_TASK_STEP").value_or(1), 1);
  const std::optional<std::int64_t> last = variable("SLURM_ARRAY_TASK_MAX");
  const std::int64_t spanned = last ? (*last - first) / step + 1 : 0;
  const std::int64_t count = variable("SLURM_ARRAY_TASK_COUNT").value_or(spanned);
  if ((last && count != spanned) || (*id - first) % step != 0)
    throw UsageError(
        "the job array's indices are not evenly spaced, so this task's place in it is not known; use a range, or pass "
        "--shard K/N");
  return checked_shard({(*id - first) / step, count}, "the job array");
}

/// A step's variables are also seen where no rank of it runs: in the one shell of `srun --pty`, and in the script of a
/// job that was submitted from a step.
bool has_only_inherited_a_step() {
  const std::optional<SlurmTask> task = look_at_slurm_task(variable("SLURM_TASK_PID").value_or(0));
  return (task && task->is_script) ||
         (variable("SLURM_PTY_PORT") && (task ? task->has_terminal : variable("SLURM_PROCID") == 0));
}

Shard rank_shard() {
  const auto shard_by = [](const char* rank, const char* size) {
    return checked_shard({variable(rank).value_or(0), variable(size).value_or(1)}, rank);
  };
  for (const auto& [rank, size] :
       {std::pair{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"}, {"PMI_RANK", "PMI_SIZE"}}) {
    // Slurm's own PMI variables are inherited like the rest of a step's.
    const bool is_slurms = variable("PMI_JOBID") && std::string_view(rank) == "PMI_RANK";
    if (variable(rank) && variable(size) && !(is_slurms && has_only_inherited_a_step())) return shard_by(rank, size);
  }
  if (has_only_inherited_a_step()) return {};
  if (variable("SLURM_PROCID") && variable("SLURM_STEP_NUM_TASKS"))
    return shard_by("SLURM_PROCID", "SLURM_STEP_NUM_TASKS");
  // A batch script has rank 0 and the job's task count too, but it runs once and must do everything.
  constexpr std::int64_t kFirstSpecialStep = 0xfffffff0;
  const bool is_script = variable("SLURM_JOB_ID") && variable("SLURM_PROCID") == 0 &&
                         variable("SLURM_STEP_ID").value_or(kFirstSpecialStep) >= kFirstSpecialStep;
  if (is_script || !variable("SLURM_PROCID") || !variable("SLURM_NTASKS")) return {};
  return shard_by("SLURM_PROCID", "SLURM_NTASKS");
}

}  // namespace

Shard parse_shard(std::string_view text) {
  const std::size_t slash = text.find('/');
  const auto index = io::parse_integer(text.substr(0, slash));
  const auto count = slash == std::string_view::npos ? std::nullopt : io::parse_integer(text.substr(slash + 1));
  if (!index || !count) throw UsageError(fmt::format("--shard {} is not of the form K/N", text));
  return checked_shard({*index, *count}, "--shard");
}

Shard allotted_shard() {
  const Shard task = array_shard();
  const Shard rank = rank_shard();
  if (rank.count == 1 && variable("PMI_ID") && std::getenv("PMI_PORT") != nullptr)
    throw UsageError("mpiexec -pmi-port does not tell a rank how many there are; pass --shard $PMI_ID/N");
  return {task.index * rank.count + rank.index, task.count * rank.count};
}

int allotted_threads(int asked) {
  if (asked > 0) return asked;
  if (variable("OMP_NUM_THREADS")) return omp_get_max_threads();
  // OpenMP has counted the cores of the affinity mask.
  const std::int64_t own = omp_get_max_threads();
  const std::int64_t quota = io::group_core_limit().value_or(std::numeric_limits<int>::max());
  const auto within_reach = [&](std::int64_t threads) {
    return static_cast<int>(std::clamp<std::int64_t>(threads, 1, std::min(own, quota)));
  };
  // Ranks that are not bound one to a core share their masks.
  for (const char* neighbours : {"OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS"})
    if (const std::int64_t ranks = variable(neighbours).value_or(0); ranks > 0)
      return within_reach(
          std::min<std::int64_t>(cores_of_launcher(neighbours).value_or(sysconf(_SC_NPROCESSORS_ONLN)), quota) / ranks);
  // Without --cpus-per-task, Slurm gives each task of a step one CPU.
  const bool is_among_ranks = variable("SLURM_STEP_NUM_TASKS") > 1 && !has_only_inherited_a_step();
  return within_reach(
      variable("SLURM_CPUS_PER_TASK").value_or(is_among_ranks ? 1 : variable("SLURM_CPUS_ON_NODE").value_or(own)));
}

std::optional<int> local_rank() {
  for (const char* name : {"OMPI_COMM_WORLD_LOCAL_RANK", "MPI_LOCALRANKID", "SLURM_LOCALID"})
    if (const auto rank = variable(name); rank >= 0 && rank_shard().count > 1)
      return static_cast<int>(rank.value_or(0));
  return std::nullopt;
}

}  // namespace isogon::cli
