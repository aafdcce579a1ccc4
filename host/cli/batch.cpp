#include <fmt/format.h>

#include <csignal>
#include <filesystem>
#include <numeric>

#include <fmt/ranges.h>
#include "host/cli/batch/records.h"
#include "host/cli/batch/runner.h"
#include "host/cli/commands.h"
#include "host/cli/signals.h"
#include "host/pipeline/choose_backend.h"
#include "isogon/error.h"
#include "kernels/cuda/cuda_backend.h"

namespace isogon::cli {
namespace {

/// EX_TEMPFAIL: a new process can go on.
constexpr int kGpuLost = 75;

void say_warned(std::vector<std::string> names, const std::string& folder) {
  constexpr std::size_t kMostNamed = 10;
  const std::size_t count = names.size();
  if (count == 0) return;
  std::ranges::sort(names);
  names.resize(std::min(count, kMostNamed));
  say("warning", fmt::format("{} with warnings: {}{}; `isogon status {}` shows them",
                             count == 1 ? "1 graph" : fmt::format("{} graphs", count), fmt::join(names, ", "),
                             count > kMostNamed ? " and more" : "", folder));
}

struct BatchCommand {
  BatchRequest request;
  std::string shard;
  double checkpoint_interval = 60;

  /// All that are visible, unless one is named or the node has several ranks to share them.
  std::vector<int> choose_gpus(bool is_named) const {
    Options options = request.defaults.options;
    if (options.backend == Backend::cpu) return {};
    const kernels::CudaInventory inventory = kernels::find_cuda_devices();
    std::vector<int> gpus(inventory.devices.size());
    std::iota(gpus.begin(), gpus.end(), 0);
    if (const std::optional<int> rank = local_rank(); !gpus.empty() && (is_named || rank))
      gpus = {is_named ? options.device : gpus[rank.value_or(0) % gpus.size()]};
    // Only its own, since another rank may hold its GPU exclusively.
    options.device = gpus.empty() ? 0 : gpus[0];
    if (options.backend == Backend::cuda) host::choose_backend({}, options);
    if (inventory.is_driver_too_old) say("warning", "using the CPU, because " + inventory.problem);
    return gpus;
  }

  void run(bool is_device_named) {
    const Stopwatch clock;
    if (request.inputs.empty() && request.manifests.empty())
      throw UsageError("name at least one folder, graph or manifest");
    check_options(request.defaults);
    std::sort(request.formats.begin(), request.formats.end());
    request.formats.erase(std::unique(request.formats.begin(), request.formats.end()), request.formats.end());
    catch_signals({SIGTERM, SIGUSR1, SIGINT});
    const RunnerSettings settings{request.folder,
                                  shard.empty() ? allotted_shard() : parse_shard(shard),
                                  allotted_threads(request.defaults.options.threads),
                                  choose_gpus(is_device_named),
                                  checkpoint_interval,
                                  request.defaults.quiet};
    std::vector<Task> tasks = plan_batch(request);
    if (std::error_code failure;
        !std::filesystem::create_directories(std::filesystem::path(request.folder) / kStateFolder, failure) && failure)
      throw Error(fmt::format("{}: cannot write: {}", request.folder, failure.message()));
    write_plan(request.folder, tasks);
    const std::size_t all = tasks.size();
    tasks = tasks_of_shard(std::move(tasks), settings.shard);

    const Tally tally = run_tasks(tasks, settings);
    const std::size_t left = tasks.size() - tally.done - tally.skipped - tally.failed;
    say_warned(tally.warned, request.folder);
    if (!settings.quiet || left > 0) {
      say("",
          fmt::format("shard {}/{}{}: {} done, {} skipped as finished, {} failed, {} left, in {:.2f} s on {} threads{}",
                      settings.shard.index, settings.shard.count,
                      settings.shard.count > 1 ? fmt::format(", {} of {} graphs", tasks.size(), all) : "", tally.done,
                      tally.skipped, tally.failed, left, clock.seconds(), settings.threads,
                      left > 0 ? "; the same command resumes" : ""));
    }
    if (left > 0) throw Exit{tally.has_lost_gpu ? kGpuLost : 128 + caught_signal()};
    if (tally.failed > 0) throw Exit{1};
  }
};

}  // namespace

void add_batch(CLI::App& app) {
  const auto state = std::make_shared<BatchCommand>();
  BatchRequest& request = state->request;
  CLI::App& command = *app.add_subcommand("batch", "Lay out many graphs; running it again finishes what is left");
  command.add_option("inputs", request.inputs, "Folders, graphs, or manifests (CSV or JSON Lines)")->type_name("");
  command.add_option("--out", request.folder, "The folder for the outputs and the records")
      ->required()
      ->type_name("DIR");
  command.add_option("--to", request.formats, "Output formats, with commas between them (default: csv)")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->check(CLI::IsMember(io::output_formats()).description(""))
      ->type_name("FORMATS");
  command.add_option("--shard", state->shard, "Do only this share, from 0 (default: from Slurm or mpirun)")
      ->type_name("K/N");
  command.add_option("--manifest", request.manifests, "A manifest, whatever its name")
      ->allow_extra_args(false)
      ->type_name("FILE");
  command
      .add_option("--checkpoint-interval", state->checkpoint_interval,
                  "The time between checkpoints of a long layout (default: 60)")
      ->check(within(0, 1e9))
      ->type_name("SECONDS");
  command.add_flag("-q,--quiet", request.defaults.quiet, "Print only errors and warnings");
  add_flags(command, request.defaults,
            {OptionGroup::input, OptionGroup::layout, OptionGroup::effort, OptionGroup::style, OptionGroup::machine});
  command.footer(
      "Examples:\n  isogon batch graphs/ --out drawings --to csv,svg\n  srun -n 16 isogon batch manifest.csv --out "
      "drawings");
  command.callback([state, &command] { state->run(command.count("--device") > 0); });
}

}  // namespace isogon::cli
