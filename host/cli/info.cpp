#include "host/cli/commands.h"
#include "host/cli/report.h"
#include "host/graph/components.h"

namespace isogon::cli {
namespace {

Report describe(const Input& input) {
  const host::Graph& graph = input.graph;
  const host::Document& document = input.document;
  const host::Components components = host::find_components(graph);
  host::Index least = graph.size() > 0 ? graph.degree(0) : 0;
  host::Index most = 0;
  host::Index isolated = 0;
  for (host::Vertex v = 0; v < graph.size(); ++v) {
    least = std::min(least, graph.degree(v));
    most = std::max(most, graph.degree(v));
    isolated += graph.degree(v) == 0 ? 1 : 0;
  }
  const auto loops = std::ranges::count_if(document.edges, [](const host::Edge& edge) { return edge.u == edge.v; });
  const auto names = [](const host::Attributes& attributes) {
    Report list = Report::array();
    for (const host::Attribute& attribute : attributes) list.push_back(attribute.name());
    return list;
  };
  return {{"format", document.format},
          {"vertices", graph.size()},
          {"edges", graph.edge_count()},
          {"components", components.count()},
          {"largest_component", components.count() > 0 ? components.size(0) : 0},
          {"isolated_vertices", isolated},
          {"min_degree", least},
          {"mean_degree", 2.0 * static_cast<double>(graph.edge_count()) / std::max(graph.size(), 1U)},
          {"max_degree", most},
          {"loops_ignored", loops},
          {"repeats_merged", std::ssize(document.edges) - loops - graph.edge_count()},
          {"has_lengths", graph.has_lengths()},
          {"has_positions", std::ranges::any_of(document.positions, host::is_known)},
          {"vertex_attributes", names(document.vertex_attributes)},
          {"edge_attributes", names(document.edge_attributes)}};
}

}  // namespace

void add_info(CLI::App& app) {
  const auto job = std::make_shared<Job>();
  const auto json = std::make_shared<bool>();
  CLI::App& command = *app.add_subcommand("info", "Say what a graph's file holds");
  command.add_option("graph", job->input, "The graph's file, or - for standard input")->required()->type_name("");
  command.add_flag("--json", *json, "Print one JSON object, with the names of the attributes too");
  add_flags(command, *job, {OptionGroup::input});
  command.footer("Example:\n  isogon info network.graphml --json");
  command.callback([job, json] {
    const Input input = load_input(*job);
    say_notices(input.document);
    print_report(describe(input), *json);
  });
}

}  // namespace isogon::cli
