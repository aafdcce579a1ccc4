#include <csignal>

#include "host/cli/batch/allocation.h"
#include "host/cli/checkpoint.h"
#include "host/cli/commands.h"
#include "host/cli/signals.h"
#include "host/graph/parallel.h"
#include "host/metrics/metrics.h"
#include "host/pipeline/choose_backend.h"
#include "io/write/output_file.h"
#include "isogon/error.h"

namespace isogon::cli {
namespace {

struct LayoutCommand {
  Job job;
  std::string checkpoint_path;
  double checkpoint_interval = 60;

  host::Snapshot resume_from(Checkpoint& checkpoint) const {
    try {
      host::Snapshot snapshot = checkpoint.load();
      if (snapshot.steps_done > 0 && !job.quiet) say("", fmt::format("resuming from {}", checkpoint_path));
      return snapshot;
    } catch (const Error& error) {
      throw Error(fmt::format("{}; it was not used: delete it or name another to start afresh", error.what()));
    }
  }

  host::LayoutResult lay_out(kernels::Backend& backend, const Input& input,
                             std::optional<Checkpoint>& checkpoint) const {
    ProgressBar bar(!job.quiet);
    int signal = 0;
    host::Observer observer;
    observer.progress = [&](std::string_view stage, double fraction) {
      bar.show(stage, fraction);
      return (checkpoint ? signal : caught_signal()) == 0;
    };
    catch_signals({SIGINT});
    if (!checkpoint) return host::lay_out(backend, input.graph, input.constraints, job.options, observer);
    observer.checkpoint = [&](const host::Snapshot& snapshot) {
      signal = caught_signal();
      signal != 0 ? checkpoint->save(snapshot) : checkpoint->save_if_due(snapshot);
      if (signal == 0 || signal == SIGINT) return;
      bar.clear();
      say("", fmt::format("stopped, with a checkpoint in {}; the same command resumes", checkpoint_path));
      throw Exit{128 + signal};
    };
    return host::lay_out(backend, input.graph, input.constraints, job.options, observer, resume_from(*checkpoint));
  }

  void run() {
    const Stopwatch clock;
    const host::ThreadLimit limit(allotted_threads(job.options.threads));
    check_options(job);
    check_outputs(job);
    if (!checkpoint_path.empty()) {
      io::OutputFile::check_writable(checkpoint_path);
      catch_signals({SIGTERM, SIGUSR1});
    }
    const Input input = load_input(job);
    const host::ChosenBackend chosen = host::choose_backend(input.graph, job.options);
    say_notices(input.document, job.quiet);
    if (!chosen.notice.empty()) say("warning", chosen.notice);
    std::optional<Checkpoint> checkpoint;
    if (!checkpoint_path.empty()) checkpoint.emplace(checkpoint_path, checkpoint_interval, input, job.options);

    const host::LayoutResult result = lay_out(*chosen.backend, input, checkpoint);
    write_outputs(job, input, result.drawing);
    if (result.cut_short && caught_signal() == SIGINT) {
      say("", "interrupted; the drawing so far was written");
      throw Exit{128 + SIGINT};
    }
    if (checkpoint && !result.cut_short) checkpoint->remove();
    for (const std::string& warning : warnings_about(job, input, result.drawing)) say("warning", warning);
    if (job.quiet) return;
    if (result.cut_short) say("notice", "the time limit was reached; this is the best drawing so far");
    const Metrics metrics = host::measure(input.graph, result.drawing, host::Extent::local);
    say("", fmt::format("{} vertices, {} edges in {:.2f} s on {} ({}); angle {:.3f}, angle_p05 {:.3f}, min_angle "
                        "{:.2f}°, length_error {:.3f}",
                        input.graph.size(), input.graph.edge_count(), clock.seconds(), chosen.name, chosen.detail,
                        metrics.angle, metrics.angle_p05, metrics.min_angle, metrics.length_error));
  }
};

}  // namespace

void add_layout(CLI::App& app) {
  const auto state = std::make_shared<LayoutCommand>();
  CLI::App& command = *app.add_subcommand("layout", "Lay out a graph");
  command.add_option("graph", state->job.input, "The graph's file, or - for standard input")->required()->type_name("");
  add_output_flags(command, state->job);
  add_layout_flags(command, state->job);
  add_input_flags(command, state->job.read);
  add_style_flags(command, state->job.write);
  add_machine_flags(command, state->job.options);
  command
      .add_option("--checkpoint", state->checkpoint_path,
                  "Save the state here at intervals and on SIGTERM or SIGUSR1, and resume from it")
      ->type_name("FILE");
  command.add_option("--checkpoint-interval", state->checkpoint_interval, "The time between checkpoints (default: 60)")
      ->check(within(0, 1e9))
      ->type_name("SECONDS");
  command.footer(
      "Examples:\n"
      "  isogon layout roads.mtx -o roads.csv -o roads.svg\n"
      "  isogon layout tree.nwk -o tree.pdf --preset quality\n"
      "  isogon layout links.edges --length 3 --init old.csv > new.csv");
  command.callback([state] { state->run(); });
}

}  // namespace isogon::cli
