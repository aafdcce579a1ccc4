#include "host/job/messages.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <utility>

#include "host/confined/descent.h"
#include "host/geometry/group_tree.h"
#include "io/text/strings.h"

namespace isogon::host {
namespace {

std::optional<std::string> length_warning(const Subject& subject, const Drawing& drawing) {
  Index missed = 0;
  double worst = 0;
  std::string description;
  subject.graph.for_each_edge([&](Vertex u, Vertex v, Index arc) {
    double drawn = 0;
    Vec2d at = drawing.positions[u];
    for (const Vec2d& bend : drawing.bends_of(arc)) drawn += norm(std::exchange(at, bend) - bend);
    drawn += norm(at - drawing.positions[v]);
    const double wanted = subject.graph.length(arc) * subject.graph.unit;
    // An edge of no length is judged against a typical one.
    const double error = std::abs(drawn - wanted) / (wanted > 0 ? wanted : subject.graph.unit);
    if (error <= subject.options.length_tolerance + (wanted > 0 ? 1e-5 : 2e-3)) return;
    ++missed;
    if (error <= worst) return;
    worst = error;
    description = fmt::format("{} to {}, drawn {:.4g} long for {:.4g}", io::excerpt(subject.document.ids[u]),
                              io::excerpt(subject.document.ids[v]), drawn, wanted);
  });
  if (missed == 0) return std::nullopt;
  return fmt::format(
      "the lengths of {} of {} edges could not be met within {:g}%; the worst edge is {}{}", missed,
      subject.graph.edge_count(), 100 * subject.options.length_tolerance, description,
      2 * missed > subject.graph.edge_count() ? "; if no plane can hold them, --length none draws without them" : "");
}

std::string obstruction_warning(const Subject& subject, const LayoutResult& result) {
  std::vector<std::string> names;
  names.reserve(result.obstruction.vertices.size());
  for (const Vertex v : result.obstruction.vertices) names.push_back(io::excerpt(subject.document.ids[v]));
  const std::string which = result.components == 1
                                ? "the graph is"
                                : fmt::format("{} of {} components {}", result.obstruction.components,
                                              result.components, result.obstruction.components == 1 ? "is" : "are");
  return fmt::format("{} not planar, and so drawn with crossings: paths between {} form a {}", which,
                     fmt::join(names, ", "), names.size() == 5 ? "K5" : "K3,3");
}

void tell_of_structure(const Subject& subject, const Drawing& drawing, const FrontEnd& front_end) {
  const Graph& graph = subject.graph;
  const std::string_view cause =
      std::ranges::count(subject.constraints.pinned, 1) > 0 ? "the pins" : "the given positions";
  if (!graph.groups.empty()) {
    const GroupTree tree(graph.groups, *graph.group_parents);
    if (const Index count = tree.count_overlapping(drawing.positions, drawing.shapes); count > 0)
      front_end.tell({true, subject.about(fmt::format(
                                "{} of {} groups overlap another, or a vertex that is not theirs, because of {}", count,
                                tree.size() - 1, cause))});
  }
  if (const Index count = graph.descents.empty() ? 0 : count_arcs_not_descending(graph, drawing.positions); count > 0)
    front_end.tell({true, subject.about(fmt::format("{} of {} arcs do not follow the flow, because of {}", count,
                                                    std::ranges::count(graph.descents, 1), cause))});
}

}  // namespace

void tell_shortfalls(const Subject& subject, const LayoutResult& result, const FrontEnd& front_end) {
  tell_of_structure(subject, result.drawing, front_end);
  if (subject.graph.has_lengths() && subject.options.iterations != 0)
    if (const std::optional<std::string> warning = length_warning(subject, result.drawing))
      front_end.tell({true, subject.about(*warning)});
  if (result.obstruction.components > 0) front_end.tell({true, subject.about(obstruction_warning(subject, result))});
  if (result.overlapping > 0)
    front_end.tell({true, subject.about(fmt::format("{} of {} vertices overlap another, since the {} leave no room",
                                                    result.overlapping, subject.graph.size(),
                                                    subject.graph.has_lengths() ? "lengths" : "pins"))});
}

std::string model_of(const Subject& subject, const LayoutResult& result) {
  if (subject.options.preset == Preset::paper) return "paper";
  if (subject.graph.has_lengths()) return "lengths";
  if (result.networks == 0) return "springs";
  if (result.networks == result.components) return "communities";
  return fmt::format("communities for {} of {} components, else springs", result.networks, result.components);
}

}  // namespace isogon::host
