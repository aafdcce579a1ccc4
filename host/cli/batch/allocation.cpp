#include "host/cli/batch/allocation.h"

#include <fmt/format.h>
#include <omp.h>
#include <unistd.h>

#include <fstream>

#include <algorithm>
#include <cstdlib>

#include "host/cli/console.h"
#include "io/text/strings.h"

namespace isogon::cli {
namespace {

/// The machine's cores, or as many as the control group's quota keeps busy.
int available_cores() {
  auto cores = static_cast<std::int64_t>(sysconf(_SC_NPROCESSORS_ONLN));
#ifdef __linux__
  std::ifstream file("/sys/fs/cgroup/cpu.max");
  std::int64_t quota = 0;
  if (std::int64_t period = 0; file >> quota >> period && period > 0)
    cores = std::min(cores, (quota + period - 1) / period);
#endif
  return static_cast<int>(cores);
}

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

Shard rank_shard() {
  for (const auto& [rank, size] : {std::pair{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
                                   {"PMI_RANK", "PMI_SIZE"},
                                   {"SLURM_PROCID", "SLURM_STEP_NUM_TASKS"}})
    if (variable(rank) && variable(size))
      return checked_shard({variable(rank).value_or(0), variable(size).value_or(1)}, rank);
  // A batch script has rank 0 and the job's task count too, but it runs once and must do everything.
  constexpr std::int64_t kFirstSpecialStep = 0xfffffff0;
  const bool is_script = variable("SLURM_JOB_ID") && variable("SLURM_PROCID") == 0 &&
                         variable("SLURM_STEP_ID").value_or(kFirstSpecialStep) >= kFirstSpecialStep;
  if (is_script || !variable("SLURM_PROCID") || !variable("SLURM_NTASKS")) return {};
  return checked_shard({variable("SLURM_PROCID").value_or(0), variable("SLURM_NTASKS").value_or(1)}, "SLURM_PROCID");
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
  return {task.index * rank.count + rank.index, task.count * rank.count};
}

int allotted_threads(int asked) {
  if (asked > 0) return asked;
  if (variable("OMP_NUM_THREADS")) return omp_get_max_threads();
  // Without --cpus-per-task, Slurm gives each task of a step one CPU.
  std::optional<std::int64_t> allotted = variable("SLURM_CPUS_PER_TASK");
  if (!allotted) allotted = variable("SLURM_STEP_NUM_TASKS") > 1 ? 1 : variable("SLURM_CPUS_ON_NODE");
  if (allotted) return static_cast<int>(std::clamp<std::int64_t>(*allotted, 1, 4096));
  const std::int64_t neighbours =
      variable("OMPI_COMM_WORLD_LOCAL_SIZE").value_or(variable("MPI_LOCALNRANKS").value_or(1));
  return static_cast<int>(
      std::clamp<std::int64_t>(available_cores() / std::max<std::int64_t>(neighbours, 1), 1, omp_get_max_threads()));
}

std::optional<int> local_rank() {
  for (const char* name : {"OMPI_COMM_WORLD_LOCAL_RANK", "MPI_LOCALRANKID", "SLURM_LOCALID"})
    if (const auto rank = variable(name); rank >= 0 && rank_shard().count > 1)
      return static_cast<int>(rank.value_or(0));
  return std::nullopt;
}

}  // namespace isogon::cli
