#include "host/confined/tied_graph.h"

#include <numeric>

namespace isogon::host {
namespace {

/// A tie would crumple a large group that its own edges hold together. There only those members get one that have most
/// of their edges to other groups, and one member of each piece.
std::vector<bool> tied_vertices(const Graph& graph, const GroupTree& tree) {
  constexpr std::size_t kSmallGroup = 30;
  std::vector<bool> is_tied(graph.size());
  std::vector<bool> is_reached(graph.size());
  std::vector<Vertex> stack;
  for (Vertex root = 0; root < graph.size(); ++root) {
    const Group group = tree.of_vertex(root);
    if (group == 0 || is_reached[root]) continue;
    is_tied[root] = is_reached[stack.emplace_back(root)] = true;
    while (!stack.empty()) {
      const Vertex v = stack.back();
      stack.pop_back();
      Index inside = 0;
      for (const Vertex u : graph.neighbours(v)) {
        if (tree.of_vertex(u) != group) continue;
        ++inside;
        if (!is_reached[u]) is_reached[stack.emplace_back(u)] = true;
      }
      if (2 * inside <= graph.degree(v) || tree.own_vertices(group).size() <= kSmallGroup) is_tied[v] = true;
    }
  }
  return is_tied;
}

}  // namespace

Graph tied_graph(const Graph& graph, const GroupTree& tree) {
  constexpr float kBetweenGroups = 0.2F;
  constexpr float kOfTie = 1;
  const std::vector<bool> is_tied = tied_vertices(graph, tree);
  std::vector<float> members(tree.size());
  for (Group g = tree.size() - 1; g > 0; --g)
    members[tree.parent(g)] += members[g] += static_cast<float>(tree.own_vertices(g).size());

  Graph tied;
  const auto add_arc = [&](Vertex target, float weight, std::int8_t descent = 0) {
    tied.targets.push_back(target);
    tied.weights.push_back(weight);
    if (!graph.descents.empty()) tied.descents.push_back(descent);
  };
  const auto vertex_of = [&](Group g) { return graph.size() + g - 1; };
  const auto tie_to_parent = [&](Group g) { return kOfTie * std::sqrt(members[g]); };
  tied.targets.reserve(graph.targets.size() + 2 * (graph.size() + std::size_t{tree.size()}));
  tied.weights.reserve(tied.targets.capacity());
  for (Vertex v = 0; v < graph.size(); ++v) {
    for (Index arc = graph.begin(v); arc < graph.end(v); ++arc) {
      const Vertex u = graph.targets[arc];
      add_arc(u,
              (graph.weights.empty() ? 1 : graph.weights[arc]) *
                  (tree.of_vertex(u) == tree.of_vertex(v) ? 1 : kBetweenGroups),
              graph.descents.empty() ? std::int8_t{0} : graph.descents[arc]);
    }
    if (is_tied[v]) add_arc(vertex_of(tree.of_vertex(v)), kOfTie);
    tied.offsets.push_back(std::ssize(tied.targets));
  }
  for (Group g = 1; g < tree.size(); ++g) {
    for (const Vertex v : tree.own_vertices(g))
      if (is_tied[v]) add_arc(v, kOfTie);
    if (tree.parent(g) != 0) add_arc(vertex_of(tree.parent(g)), tie_to_parent(g));
    for (const Group child : tree.subgroups(g)) add_arc(vertex_of(child), tie_to_parent(child));
    tied.offsets.push_back(std::ssize(tied.targets));
  }
  scale_to_mean_of_one(tied.weights);
  return tied;
}

}  // namespace isogon::host
