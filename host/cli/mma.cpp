#include "host/angle/mma_solver.h"
#include "host/cli/commands.h"
#include "host/graph/parallel.h"
#include "host/pipeline/choose_backend.h"

namespace isogon::cli {

void add_mma(CLI::App& app) {
  struct Arguments {
    Job job;
    std::string start;
    double radius = 0;
  };
  const auto arguments = std::make_shared<Arguments>();
  Job& job = arguments->job;
  CLI::App& command =
      *app.add_subcommand("mma", "One simultaneous step of the paper's angle optimisation, and nothing else");
  command.add_option("graph", job.input, "The graph's file")->required()->type_name("");
  command.add_option("--init", arguments->start, "Every vertex's position (id,x,y), or input for the graph's own")
      ->required()
      ->type_name("FILE|input");
  command.add_option("--radius", arguments->radius, "The longest move, in the units of the positions")
      ->required()
      ->check(within(0, 1e100))
      ->type_name("R");
  command.add_option("--grid", job.options.grid, "From degree 4, search a grid of step R/N (default: 3)")
      ->check(within(1, 1000))
      ->type_name("N");
  add_output_flags(command, job);
  add_flags(command, job, {OptionGroup::input, OptionGroup::machine});
  command.footer("Example:\n  isogon mma g.edges --init before.csv --radius 0.1 -o after.csv");
  command.callback([arguments, &job] {
    const host::ThreadLimit limit(job.options.threads);
    check_outputs(job);
    Input input = load_input(job);
    const host::Positions start = load_all_positions(arguments->start, job, input.document);
    say_notices(input.document, job.quiet);
    const host::ChosenBackend chosen = host::choose_backend(input.graph, job.options);
    if (!chosen.notice.empty()) say("warning", chosen.notice);
    write_outputs(job, input,
                  {host::mma_step(*chosen.backend, input.graph, start, arguments->radius, job.options.grid)});
  });
}

}  // namespace isogon::cli
