#include "host/job/structure.h"

#include <fmt/format.h>

#include "host/confined/descent.h"
#include "host/geometry/group_tree.h"
#include "host/graph/flow_order.h"
#include "host/job/communities.h"
#include "io/text/strings.h"
#include "isogon/error.h"

namespace isogon::host {
namespace {

std::shared_ptr<const Grouping> groups_asked_for(const Subject& subject) {
  const Document& document = subject.document;
  const std::string& name = subject.options.groups;
  if (name == "none") return nullptr;
  const std::optional<Attribute> found =
      names_communities(document, name) ? std::optional(attribute_of(communities_of(subject.graph))) : std::nullopt;
  const Attribute* paths = found ? &*found : find_attribute(document.vertex_attributes, name);
  if (!name.empty() && paths == nullptr && document.size() > 0)
    throw Error(subject.about(fmt::format("--groups {}: the vertices have no such attribute{}", name,
                                          io::names_found(document.vertex_attributes))));
  auto groups = std::make_shared<const Grouping>(name.empty() || paths == nullptr ? document.groups
                                                                                  : Grouping(*paths, document.size()));
  return groups->empty() ? nullptr : groups;
}

Flow flow_of_file(const Document& document) {
  const Attribute* rankdir = find_attribute(document.graph_attributes, "rankdir");
  if (!document.is_dot_digraph || rankdir == nullptr) return Flow::none;
  for (const auto& [name, flow] :
       {std::pair{"TB", Flow::down}, {"BT", Flow::up}, {"LR", Flow::right}, {"RL", Flow::left}})
    if (equals_ignoring_case(rankdir->of(0).value_or(Value{}).text, name)) return flow;
  return Flow::none;
}

/// As pictures show it.
Vec2d direction_of(Flow flow, const Document& document) {
  const double up = document.y_points_down ? -1 : 1;
  switch (flow) {
    case Flow::down: return {0, -up};
    case Flow::up: return {0, up};
    case Flow::left: return {-1, 0};
    case Flow::right: return {1, 0};
    default: return {0, 0};
  }
}

/// What leaves a layout no freedom for groups or a flow. Empty if nothing does.
std::string_view obstacle_of(const Subject& subject) {
  if (subject.graph.has_lengths()) return "the given lengths, which --length none ignores";
  if (subject.options.plane) return "--plane";
  if (subject.options.no_new_crossings) return "--no-new-crossings";
  return subject.options.preset == Preset::paper ? "the paper preset" : "";
}

Index count_overlapping_groups(const Grouping& groups, const Positions& positions, std::span<const Shape> shapes) {
  return GroupTree(groups.of_vertices, groups.parents).count_overlapping(positions, shapes);
}

}  // namespace

Structure structure_asked_for(const Subject& subject) {
  const Flow flow = subject.options.flow == Flow::automatic ? flow_of_file(subject.document) : subject.options.flow;
  return {groups_asked_for(subject), subject.options.groups.empty(), direction_of(flow, subject.document)};
}

Structure structure_to_lay_out(const Subject& subject, const FrontEnd& front_end) {
  Structure structure = structure_asked_for(subject);
  const std::string_view obstacle = obstacle_of(subject);
  const bool has_positions = std::ranges::any_of(subject.constraints.start, is_known);
  const auto gives_way = [&](bool is_by_flag, std::string_view flag, std::string_view of_file) {
    if (is_by_flag && !obstacle.empty())
      throw Error(subject.about(fmt::format("{} cannot be had with {}", flag, obstacle)));
    if (is_by_flag || (obstacle.empty() && !has_positions)) return false;
    front_end.tell({.is_warning = false,
                    .text = subject.about(fmt::format("the layout ignores the file's {}, because of {}", of_file,
                                                      obstacle.empty() ? "the given positions" : obstacle)),
                    .concerns_programs = true});
    return true;
  };
  if (structure.groups && gives_way(!structure.are_groups_own, "--groups", "groups")) structure.groups = nullptr;
  if (structure.has_flow() && gives_way(subject.options.flow != Flow::automatic, "--flow", "rankdir"))
    structure.flow = {0, 0};
  if (!structure.groups && !subject.options.groups.empty() && subject.options.groups != "none")
    front_end.tell({true, subject.about(fmt::format("--groups {}: no vertex has a value", subject.options.groups))});
  return structure;
}

Structure structure_of_drawing(const Subject& subject, const Positions& positions) {
  Structure structure = structure_asked_for(subject);
  if (structure.groups && structure.are_groups_own && count_overlapping_groups(*structure.groups, positions, {}) > 0)
    structure.groups = nullptr;
  if (structure.has_flow() && subject.options.flow == Flow::automatic &&
      count_arcs_not_descending(with_structure(subject.graph, subject.document, structure), positions) > 0)
    structure.flow = {0, 0};
  return structure;
}

std::vector<Edge> arcs_of(const Document& document) {
  // As in dot, an edge without an arrowhead still has a direction, unless its constraint is off.
  const Attribute* constraints =
      document.is_dot_digraph ? find_attribute(document.edge_attributes, "constraint") : nullptr;
  const bool takes_all = document.is_dot_digraph ||
                         std::find(document.directed.begin(), document.directed.end(), true) == document.directed.end();
  std::vector<Edge> arcs;
  arcs.reserve(document.edges.size());
  for (Index e = 0; e < std::ssize(document.edges); ++e) {
    const bool is_free =
        constraints != nullptr && io::is_one_of(constraints->of(e).value_or(Value{}).text, {"false", "no", "0"});
    if ((takes_all || document.directed[e]) && !is_free && document.edges[e].u != document.edges[e].v)
      arcs.push_back(document.edges[e]);
  }
  return arcs;
}

Graph with_structure(Graph graph, const Document& document, const Structure& structure) {
  if (structure.groups) {
    graph.groups = structure.groups->of_vertices;
    graph.group_parents = {structure.groups, &structure.groups->parents};
  }
  if (structure.has_flow()) graph.descents = descents_of(graph, arcs_of(document));
  graph.flow = structure.flow;
  return graph;
}

void measure_structure(const Document& document, const Drawing& drawing, Metrics& metrics) {
  const Structure& structure = drawing.structure;
  if (structure.groups)
    metrics.overlapping_groups = count_overlapping_groups(*structure.groups, drawing.positions, drawing.shapes);
  if (structure.has_flow())
    metrics.arcs_against_flow = std::ranges::count_if(arcs_of(document), [&](const Edge& arc) {
      return dot(drawing.positions[arc.v] - drawing.positions[arc.u], structure.flow) <= 0;
    });
}

}  // namespace isogon::host
