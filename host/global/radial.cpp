#include "host/global/radial.h"

#include <algorithm>

#include "host/geometry/direction.h"
#include "host/graph/derived.h"
#include "host/graph/paths.h"
#include "kernels/core/heading.h"

namespace isogon::host {
namespace {

struct RootedTree {
  std::vector<Vertex> order;
  std::vector<Vertex> parents;
  std::vector<Vertex> leaves;  ///< Below each vertex.
};

RootedTree rooted_at(const Graph& tree, Vertex root) {
  RootedTree rooted{{root}, std::vector<Vertex>(tree.size(), kNoVertex), std::vector<Vertex>(tree.size())};
  for (std::size_t head = 0; head < rooted.order.size(); ++head) {
    const Vertex v = rooted.order[head];
    for (const Vertex child : tree.neighbours(v)) {
      if (child == rooted.parents[v]) continue;
      rooted.parents[child] = v;
      rooted.order.push_back(child);
    }
  }
  for (std::size_t i = rooted.order.size() - 1; i > 0; --i) {
    const Vertex v = rooted.order[i];
    rooted.leaves[v] = std::max(rooted.leaves[v], Vertex{1});
    rooted.leaves[rooted.parents[v]] += rooted.leaves[v];
  }
  return rooted;
}

/// Files list a ladder's side branches all on one side, which winds its trunk into a spiral. This moves the largest
/// child to the place that best evens out `lean`, the surplus of leaves clockwise of the trunk so far, and returns the
/// new one.
double straighten_trunk(const std::vector<Vertex>& leaves, double lean, std::vector<Vertex>& children) {
  const auto largest = std::ranges::max_element(children, {}, [&](Vertex u) { return leaves[u]; });
  const Vertex trunk = *largest;
  children.erase(largest);
  for (const Vertex child : children) lean -= leaves[child];
  auto place = children.begin();
  for (; place != children.end() && std::abs(lean + 2.0 * leaves[*place]) < std::abs(lean); ++place)
    lean += 2.0 * leaves[*place];
  children.insert(place, trunk);
  return lean;
}

/// The middle of a longest shortest path, as two searches find one.
Vertex near_centre(const Graph& graph) {
  const auto furthest = [](const std::vector<double>& distances) {
    return static_cast<Vertex>(std::ranges::max_element(distances) - distances.begin());
  };
  std::vector<double> from_one_end;
  std::vector<double> from_other;
  shortest_paths(graph, 0, from_other);
  shortest_paths(graph, furthest(from_other), from_one_end);
  shortest_paths(graph, furthest(from_one_end), from_other);
  Vertex centre = 0;
  for (Vertex v = 0; v < graph.size(); ++v)
    if (std::max(from_one_end[v], from_other[v]) < std::max(from_one_end[centre], from_other[centre])) centre = v;
  return centre;
}

}  // namespace

Fan equal_angle_fan(const Graph& tree, std::span<const Vec2d> guide) {
  if (tree.size() < 2) return {{0}, {kNoVertex}, {0}};
  // No branch of the root may hold more than half the leaves: a wedge over 180 degrees is not convex.
  const Vertex any_leaf = [&] {
    Vertex v = 0;
    while (tree.degree(v) > 1) ++v;
    return v;
  }();
  RootedTree rooted = rooted_at(tree, any_leaf);
  const Vertex all_leaves = rooted.leaves[any_leaf] + 1;
  Vertex root = any_leaf;
  for (const Vertex v : rooted.order)
    if (2 * rooted.leaves[v] > all_leaves) root = v;
  rooted = rooted_at(tree, root);

  Fan fan{{}, rooted.parents, std::vector<double>(tree.size())};
  std::vector<Vertex> wedge_starts(tree.size());
  std::vector<double> leans(tree.size());
  std::vector<Vertex> children;
  for (std::vector<Vertex> stack{root}; !stack.empty();) {
    const Vertex v = fan.order.emplace_back(stack.back());
    stack.pop_back();
    children.assign(tree.neighbours(v).begin(), tree.neighbours(v).end());
    std::erase(children, rooted.parents[v]);
    if (!guide.empty()) {
      const auto heading_to = [&](Vertex u) { return heading_of(narrow(guide[u] - guide[v])); };
      const kernels::Heading back = heading_to(v == root ? children[0] : rooted.parents[v]);
      std::ranges::stable_sort(children, {}, [&](Vertex u) { return heading_to(u) - back; });
    } else if (v != root && children.size() > 1) {
      const double lean = straighten_trunk(rooted.leaves, leans[v], children);
      leans[*std::ranges::max_element(children, {}, [&](Vertex u) { return rooted.leaves[u]; })] = lean;
    }
    Vertex start = wedge_starts[v];
    for (const Vertex child : children) {
      wedge_starts[child] = start;
      fan.directions[child] = (start + rooted.leaves[child] / 2.0) / rooted.leaves[root];
      start += rooted.leaves[child];
    }
    stack.insert(stack.end(), children.rbegin(), children.rend());
  }
  return fan;
}

Positions equal_angle_layout(const Graph& tree, std::span<const Vec2d> guide) {
  const Fan fan = equal_angle_fan(tree, guide);
  Positions positions(tree.size(), {0, 0});
  for (const Vertex v : std::span(fan.order).subspan(1))
    positions[v] =
        positions[fan.parents[v]] + direction_at(fan.directions[v]) * tree.length(tree.arc(fan.parents[v], v));
  return positions;
}

Graph spanning_tree(const Graph& graph) {
  std::vector<double> distances;
  shortest_paths(graph, near_centre(graph), distances);
  std::vector<Edge> edges;
  std::vector<Vertex> order{static_cast<Vertex>(std::ranges::min_element(distances) - distances.begin())};
  std::vector<bool> is_reached(graph.size());
  is_reached[order[0]] = true;
  for (std::size_t head = 0; head < order.size(); ++head) {
    const Vertex u = order[head];
    for (Index arc = graph.begin(u); arc < graph.end(u); ++arc) {
      const Vertex v = graph.targets[arc];
      if (is_reached[v] || distances[u] + graph.length(arc) != distances[v]) continue;
      is_reached[v] = true;
      order.push_back(v);
      edges.push_back({u, v});
    }
  }
  return subgraph(graph, edges);
}

}  // namespace isogon::host
