#include "host/cli/commands.h"
#include "host/cli/report.h"
#include "host/graph/parallel.h"

namespace isogon::cli {

void add_metrics(CLI::App& app) {
  struct Arguments {
    Job job;
    std::string positions;
    bool json = false;
  };
  const auto arguments = std::make_shared<Arguments>();
  CLI::App& command = *app.add_subcommand("metrics", "Measure the quality of a drawing");
  command.add_option("graph", arguments->job.input, "The graph's file")->required()->type_name("");
  command.add_option("positions", arguments->positions, "A table of id,x,y, or input for the graph's own")
      ->required()
      ->type_name("");
  command.add_flag("--json", arguments->json, "Print one JSON object");
  add_input_flags(command, arguments->job.read);
  add_threads_flag(command, arguments->job.options.threads);
  command.footer("Example:\n  isogon metrics roads.mtx roads.csv --json");
  command.callback([arguments] {
    const host::ThreadLimit limit(arguments->job.options.threads);
    Input input = load_input(arguments->job);
    const host::Positions positions = load_all_positions(arguments->positions, arguments->job, input.document);
    say_notices(input.document);
    Report report{{"vertices", input.graph.size()}, {"edges", input.graph.edge_count()}};
    report.update(report_of(host::measure(input.graph, positions), host::Extent::full));
    print_report(report, arguments->json);
  });
}

}  // namespace isogon::cli
