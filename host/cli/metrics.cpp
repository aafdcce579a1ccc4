#include <fmt/format.h>

#include "host/cli/commands.h"
#include "host/cli/report.h"
#include "host/graph/parallel.h"
#include "host/job/communities.h"
#include "host/job/structure.h"
#include "host/metrics/purity.h"
#include "isogon/error.h"

namespace isogon::cli {
namespace {

const host::Attribute& require_classes(const host::Document& document, const std::string& path,
                                       const std::string& name) {
  if (const host::Attribute* found = find_attribute(document.vertex_attributes, name)) return *found;
  throw Error(fmt::format("{}: --classes {}: the vertices have no such attribute{}", path, name,
                          io::names_found(document.vertex_attributes)));
}

}  // namespace

void add_metrics(CLI::App& app) {
  struct Arguments {
    Job job;
    std::string positions;
    std::string classes;
    bool json = false;
  };
  const auto arguments = std::make_shared<Arguments>();
  CLI::App& command = *app.add_subcommand("metrics", "Measure the quality of a drawing");
  command.add_option("graph", arguments->job.input, "The graph's file")->required()->type_name("");
  command.add_option("positions", arguments->positions, "A table of id,x,y, or input for the graph's own")
      ->required()
      ->type_name("");
  command.add_flag("--json", arguments->json, "Print one JSON object");
  command.add_option("--classes", arguments->classes, "Also give the purity, by this attribute of the vertices")
      ->type_name("NAME");
  add_flags(command, arguments->job, {OptionGroup::input});
  for (const std::string_view name : {"groups", "flow", "threads"}) add_flag(command, arguments->job, name);
  command.footer("Example:\n  isogon metrics roads.mtx roads.csv --json");
  command.callback([arguments] {
    const host::ThreadLimit limit(arguments->job.options.threads);
    Input input = load_input(arguments->job);
    const host::Positions positions = load_all_positions(arguments->positions, arguments->job, input.document);
    if (names_communities(input.document, arguments->classes))
      input.document.vertex_attributes.push_back(attribute_of(communities_of(input.graph)));
    const host::Attribute* classes = arguments->classes.empty()
                                         ? nullptr
                                         : &require_classes(input.document, arguments->job.input, arguments->classes);
    say_notices(input.document);
    Report report{{"vertices", input.graph.size()}, {"edges", input.graph.edge_count()}};
    Metrics metrics = host::measure(input.graph, positions);
    measure_structure(input.document,
                      {.positions = positions, .structure = structure_asked_for(subject_of(arguments->job, input))},
                      metrics);
    report.update(report_of(metrics, host::Extent::full));
    if (classes != nullptr) report["purity"] = measure_purity(*classes, positions);
    print_report(report, arguments->json);
  });
}

}  // namespace isogon::cli
