#include <fmt/format.h>

#include <csignal>
#include <filesystem>
#include <future>

#include "host/cli/batch/allocation.h"
#include "host/cli/commands.h"
#include "host/cli/signals.h"
#include "host/graph/parallel.h"
#include "host/metrics/metrics.h"
#include "kernels/cuda/cuda_backend.h"

namespace isogon::cli {
namespace {

/// CUDA takes about as long to start as a large graph takes to read, so the two are done at once.
std::future<void> start_cuda_if_likely(const Job& job) {
  constexpr std::uintmax_t kBytesAnItem = 6;  // Of an edge list, for each vertex and edge.
  std::error_code failure;
  const bool is_large =
      std::filesystem::file_size(job.input, failure) >= kBytesAnItem * host::kLeastWorthAGpu && !failure;
  const bool is_likely =
      job.options.backend == Backend::cuda || (job.options.backend == Backend::automatic && is_large);
  return is_likely ? std::async(std::launch::async, kernels::warm_up_cuda, job.options.device) : std::future<void>();
}

void say_plans(const std::vector<host::PartReport>& parts) {
  for (const host::PartReport& part : parts) {
    say("plan", fmt::format("{} component{}, {} vertices: {}", part.components, part.components == 1 ? "" : "s",
                            part.vertices, describe(part.plan)));
    for (const auto& [stage, seconds] : part.seconds)
      say("time", fmt::format("{:>8.3f} s  {}", seconds, name_of(stage)));
  }
}

struct LayoutCommand {
  Job job;
  std::string checkpoint_path;
  double checkpoint_interval = 60;
  bool verbose = false;

  host::JobResult lay_out(const Input& input) const {
    ProgressBar bar(!job.quiet);
    host::FrontEnd front_end{[&](const host::Message& message) {
      bar.clear();
      say(message, job.quiet);
    }};
    front_end.show_progress = std::bind_front(&ProgressBar::show, &bar);
    front_end.interruption = [] {
      using enum host::Interruption;
      return caught_signal() == 0 ? none : (caught_signal() == SIGINT ? finish_early : suspend);
    };
    front_end.checkpoint = checkpoint_path;
    front_end.checkpoint_interval = checkpoint_interval;
    catch_signals({SIGINT});
    if (!checkpoint_path.empty()) catch_signals({SIGTERM, SIGUSR1});
    try {
      return run_job(subject_of(job, input), front_end);
    } catch (const host::Suspended&) {
      bar.clear();
      say("", fmt::format("stopped, with a checkpoint in {}; the same command resumes", checkpoint_path));
      throw Exit{128 + caught_signal()};
    }
  }

  void run() {
    const Stopwatch clock;
    const host::ThreadLimit limit(allotted_threads(job.options.threads));
    check_options(job);
    check_outputs(job);
    if (!checkpoint_path.empty()) {
      check_checkpoint(job, checkpoint_path);
      // Until the graph is read there is nothing to save, and a pipe may never end.
      exit_on_signals({SIGTERM, SIGUSR1});
    }
    [[maybe_unused]] const std::future<void> warming = start_cuda_if_likely(job);
    const Input input = load_input(job);
    say_notices(input.document, job.quiet);
    const host::JobResult result = lay_out(input);
    if (verbose) say_plans(result.parts);
    for (const host::Message& message : write_outputs(job, input, result.drawing)) say(message, job.quiet);
    if (result.cut_short && caught_signal() == SIGINT) {
      say("", "interrupted; the drawing so far was written");
      throw Exit{128 + SIGINT};
    }
    if (std::error_code ignored; !checkpoint_path.empty() && !result.cut_short)
      std::filesystem::remove(checkpoint_path, ignored);
    if (const std::optional<std::string> warning = formula_warning(job, input.document)) say("warning", *warning);
    if (job.quiet) return;
    const Metrics metrics = host::measure(input.graph, result.drawing, host::Extent::local);
    say("", fmt::format("{} vertices, {} edges in {:.2f} s on {} ({}); angle {:.3f}, angle_p05 {:.3f}, min_angle "
                        "{:.2f}°, length_error {:.3f}; model {}",
                        input.graph.size(), input.graph.edge_count(), clock.seconds(), result.backend,
                        result.backend_detail, metrics.angle, metrics.angle_p05, metrics.min_angle,
                        metrics.length_error, result.model));
  }
};

}  // namespace

void add_layout(CLI::App& app) {
  const auto state = std::make_shared<LayoutCommand>();
  CLI::App& command = *app.add_subcommand("layout", "Lay out a graph");
  command.add_option("graph", state->job.input, "The graph's file, or - for standard input")->required()->type_name("");
  add_output_flags(command, state->job);
  command.add_flag("-v,--verbose", state->verbose,
                   "Print the plan of each kind of component, and the time of each stage");
  add_flags(command, state->job,
            {OptionGroup::input, OptionGroup::layout, OptionGroup::effort, OptionGroup::style, OptionGroup::machine});
  command
      .add_option("--checkpoint", state->checkpoint_path,
                  "Save the state here at intervals and on SIGTERM or SIGUSR1, and resume from it")
      ->type_name("FILE")
      ->group("Checkpoints");
  command.add_option("--checkpoint-interval", state->checkpoint_interval, "The time between checkpoints (default: 60)")
      ->check(within(0, 1e9))
      ->type_name("SECONDS")
      ->group("Checkpoints");
  command.footer(
      "Examples:\n"
      "  isogon layout roads.mtx -o roads.csv -o roads.svg\n"
      "  isogon layout tree.nwk -o tree.pdf --preset quality\n"
      "  isogon layout links.edges --length 3 --init old.csv > new.csv\n\n"
      "The method builds on Bereg and Rozario, Angle Optimization of Graphs Embedded in the Plane (arXiv 1211.4927).");
  command.callback([state] { state->run(); });
}

}  // namespace isogon::cli
