#include "host/selftest/generators.h"

#include <algorithm>
#include <numeric>

#include "host/graph/flow_order.h"
#include "kernels/core/random.h"

namespace isogon::host {
namespace {

class Dice {
 public:
  explicit Dice(std::uint64_t seed) : seed_(kernels::mix(seed, 0)) {}
  Vertex below(std::size_t bound) { return static_cast<Vertex>(kernels::mix(seed_, counter_++) % bound); }
  double fraction() { return kernels::unit_interval(kernels::mix(seed_, counter_++)); }

 private:
  std::uint64_t seed_;
  std::uint64_t counter_ = 0;
};

Vertex side_for(double cells) { return std::max<Vertex>(2, static_cast<Vertex>(std::lround(std::sqrt(cells)))); }

}  // namespace

void EdgeList::append(const EdgeList& other) {
  for (const auto [u, v] : other.edges) edges.push_back({vertices + u, vertices + v});
  lengths.insert(lengths.end(), other.lengths.begin(), other.lengths.end());
  vertices += other.vertices;
}

EdgeList road_like(Vertex about, std::uint64_t seed) {
  Dice dice(seed);
  constexpr double kVerticesAJunction = 8.1;
  const Vertex side = side_for(about / kVerticesAJunction);
  EdgeList list{side * side, {}, {}};
  const auto extend = [&](Vertex from, Vertex steps) {
    for (; steps > 0; --steps, from = list.vertices++) list.edges.push_back({from, list.vertices});
    return from;
  };
  for (Vertex junction = 0; junction < side * side; ++junction) {
    const bool has_left = junction % side > 0;
    const bool has_above = junction >= side;
    // Each junction keeps at least one of its two roads back, so that all are connected.
    const Vertex dropped = has_left && has_above ? dice.below(4) : 2;
    if (has_left && dropped != 0) list.edges.push_back({extend(junction, dice.below(9)), junction - 1});
    if (has_above && dropped != 1) list.edges.push_back({extend(junction, dice.below(9)), junction - side});
    if (dice.below(3) == 0) extend(junction, 1 + dice.below(6));
  }
  return list;
}

EdgeList surveyed_roads(Vertex about, std::uint64_t seed, Positions* map) {
  constexpr double kShake = 0.3;    // Of a junction, in blocks.
  constexpr double kWinding = 0.2;  // Of a road's next point, against its step.
  constexpr double kSideRoad = 0.35;
  constexpr double kGrowthOutward = 4;
  Dice dice(seed);
  constexpr double kVerticesAJunction = 5.4;
  const Vertex side = side_for(about / kVerticesAJunction);
  const auto offset = [&] { return Vec2d{2 * dice.fraction() - 1, 2 * dice.fraction() - 1}; };
  EdgeList list{side * side, {}, {}};
  Positions at;
  for (Vertex row = 0; row < side; ++row)
    for (Vertex column = 0; column < side; ++column) at.push_back(Vec2d{1.0 * column, 1.0 * row} + offset() * kShake);
  const auto extend = [&](Vertex from, Vec2d toward, Vertex steps) {
    for (; steps > 0; --steps, from = list.vertices++) {
      const Vec2d step = (toward - at[from]) * (1.0 / (steps + 1));
      at.push_back(at[from] + step + offset() * (kWinding * norm(step)));
      list.edges.push_back({from, list.vertices});
    }
    return from;
  };
  for (Vertex junction = 0; junction < side * side; ++junction) {
    const bool has_left = junction % side > 0;
    const bool has_above = junction >= side;
    const Vertex dropped = has_left && has_above ? dice.below(5) : 2;
    if (has_left && dropped != 0)
      list.edges.push_back({extend(junction, at[junction - 1], dice.below(6)), junction - 1});
    if (has_above && dropped != 1)
      list.edges.push_back({extend(junction, at[junction - side], dice.below(6)), junction - side});
    if (dice.below(4) == 0) extend(junction, at[junction] + Vec2d{kSideRoad, kSideRoad}, 1 + dice.below(3));
  }
  // The blocks are small in the middle, as in a town.
  for (Vec2d& point : at) {
    point = point - Vec2d{0.5 * side, 0.5 * side};
    point = point * (1 + kGrowthOutward * norm2(point) / (1.0 * side * side));
  }
  for (const auto [u, v] : list.edges) list.lengths.push_back(norm(at[u] - at[v]));
  if (map != nullptr) *map = std::move(at);
  return list;
}

EdgeList irregular_mesh(Vertex about, std::uint64_t seed) {
  Dice dice(seed);
  const Vertex side = side_for(about);
  EdgeList list{side * side, {}, {}};
  for (Vertex v = 0; v < list.vertices; ++v) {
    if (v % side > 0) list.edges.push_back({v, v - 1});
    if (v >= side) list.edges.push_back({v, v - side});
    if (v % side > 0 && v >= side)
      list.edges.push_back(dice.below(2) == 0 ? Edge{v, v - side - 1} : Edge{v - 1, v - side});
  }
  return list;
}

EdgeList random_tree(Vertex about, std::uint64_t seed, bool with_lengths) {
  Dice dice(seed);
  EdgeList list{1, {}, {}};
  for (std::vector<Vertex> leaves{0}; list.vertices < about; list.vertices += 2) {
    Vertex& leaf = leaves[dice.below(leaves.size())];
    list.edges.insert(list.edges.end(), {{leaf, list.vertices}, {leaf, list.vertices + 1}});
    leaf = list.vertices;
    leaves.push_back(list.vertices + 1);
  }
  while (with_lengths && list.lengths.size() < list.edges.size())
    list.lengths.push_back(0.05 + 3 * kernels::square(dice.fraction()));
  return list;
}

EdgeList outbreak_tree(Vertex about, std::uint64_t seed) {
  Dice dice(seed);
  EdgeList list{1, {}, {}};
  const auto add_child = [&](Vertex parent, double length) {
    list.edges.push_back({parent, list.vertices});
    list.lengths.push_back(length);
    return list.vertices++;
  };
  // Each case infects the next with the same chance, so a common genome grows more common.
  std::vector<Vertex> genomes{0};
  std::vector<std::size_t> cases{0};
  while (list.vertices < about) {
    const std::size_t recent = cases.size() / 2;
    const std::size_t source = cases[recent + dice.below(cases.size() - recent)];
    if (source % 2 == 1) genomes[source] = add_child(genomes[source], 0);
    const Vertex mutations = dice.below(3) == 0 ? 1 + dice.below(3) : 0;
    const bool founds_a_genome = mutations > 0 && dice.below(2) == 0;
    const Vertex child = add_child(genomes[source], mutations);
    if (founds_a_genome) {
      genomes.push_back(child);
      add_child(child, 0);
    }
    cases.push_back(founds_a_genome ? genomes.size() - 1 : source);
    if (dice.below(4) == 0) cases.push_back(cases[dice.below(cases.size())]);
  }
  return list;
}

EdgeList phylogenetic_network(Vertex taxa, Vertex reticulations, std::uint64_t seed) {
  Dice dice(seed);
  EdgeList list{1, {}, {}};
  std::vector<double> born{0};
  double now = 0;
  const auto grow_to_now = [&](Vertex& lineage) {
    list.edges.push_back({lineage, list.vertices});
    list.lengths.push_back(now - born[lineage]);
    born.push_back(now);
    lineage = list.vertices++;
  };
  std::vector<Vertex> lineages{0, 0, 0};
  for (Index made = 0; lineages.size() < taxa;) {
    const auto count = static_cast<Vertex>(lineages.size());
    now += (0.2 + 1.6 * dice.fraction()) / count;
    if (made < reticulations && count * (reticulations + Index{1}) >= (made + 1) * taxa) {
      const Vertex left = dice.below(count - 2);
      const Vertex right = left + 1 + dice.below(2);
      const double stems = 2 * now - born[lineages[left]] - born[lineages[right]];
      grow_to_now(lineages[left]);
      grow_to_now(lineages[right]);
      list.edges.push_back({lineages[left], lineages[right]});
      list.lengths.push_back(stems * (0.1 + 0.2 * dice.fraction()));
      ++made;
    } else {
      const auto splitting = lineages.begin() + dice.below(count);
      grow_to_now(*splitting);
      lineages.insert(splitting, list.vertices - 1);
    }
  }
  now += 0.2;
  for (Vertex& lineage : lineages) grow_to_now(lineage);
  return list;
}

EdgeList scale_free(Vertex vertices, std::uint64_t seed) {
  Dice dice(seed);
  EdgeList list{std::max<Vertex>(vertices, 2), {{0, 1}}, {}};
  for (Vertex v = 2; v < vertices; ++v) {
    const std::size_t earlier = list.edges.size();
    for (Vertex links = 1 + dice.below(2); links > 0; --links) {
      const Edge edge = list.edges[dice.below(earlier)];
      list.edges.push_back({v, dice.below(2) == 0 ? edge.u : edge.v});
    }
  }
  return list;
}

EdgeList planted_communities(Vertex vertices, std::uint64_t seed, std::vector<Vertex>* classes) {
  constexpr double kSmallest = 30;
  constexpr Index kEdgesAVertex = 6;
  constexpr double kShareAnywhere = 0.15;
  Dice dice(seed);
  const auto pareto = [&](double shape) { return std::pow(1 - dice.fraction(), -1 / shape); };
  std::vector<Vertex> starts{0};
  while (starts.back() < vertices) {
    const double size = std::min(kSmallest * pareto(1.3), std::max(kSmallest, vertices / 10.0));
    starts.push_back(std::min(starts.back() + static_cast<Vertex>(size), vertices));
  }
  std::vector<double> shares_before{0};
  for (Vertex v = 0; v < vertices; ++v)
    shares_before.push_back(shares_before.back() + std::min(pareto(1.8), std::sqrt(vertices)));
  const auto pick = [&](Vertex first, Vertex last) {
    const double share = std::lerp(shares_before[first], shares_before[last], dice.fraction());
    return static_cast<Vertex>(std::upper_bound(&shares_before[first + 1], &shares_before[last], share) -
                               &shares_before[1]);
  };
  EdgeList list{vertices, {}, {}};
  for (Index e = 0; e < kEdgesAVertex * vertices; ++e) {
    // Every vertex begins one edge, so that hardly any is left out.
    const Vertex u = e < vertices ? static_cast<Vertex>(e) : pick(0, vertices);
    const auto end = std::ranges::upper_bound(starts, u);
    const Vertex v = dice.fraction() < kShareAnywhere ? pick(0, vertices) : pick(end[-1], *end);
    if (u != v) list.edges.push_back({u, v});
  }
  for (Vertex c = 0; classes != nullptr && c + 1 < starts.size(); ++c) classes->resize(starts[c + 1], c);
  return list;
}

EdgeList star(Vertex leaves) {
  EdgeList list{leaves + 1, {}, {}};
  for (Vertex leaf = 1; leaf <= leaves; ++leaf) list.edges.push_back({0, leaf});
  return list;
}

std::vector<Vertex> shuffle(EdgeList& list, std::uint64_t seed) {
  Dice dice(~seed);
  std::vector<Vertex> names(list.vertices);
  std::iota(names.begin(), names.end(), 0);
  for (Vertex i = 1; i < list.vertices; ++i) std::swap(names[i], names[dice.below(i + 1)]);
  for (std::size_t e = 0; e < list.edges.size(); ++e) {
    const Vertex other = dice.below(e + 1);
    list.edges[e] = {names[list.edges[e].u], names[list.edges[e].v]};
    std::swap(list.edges[e], list.edges[other]);
    if (!list.lengths.empty()) std::swap(list.lengths[e], list.lengths[other]);
  }
  return names;
}

Graph in_groups(Graph graph, Group groups) {
  std::vector<Group> parents(groups + 1);
  for (Group g = 2; g <= groups; g += 2) parents[g] = g - 1;
  graph.group_parents = std::make_shared<const std::vector<Group>>(std::move(parents));
  for (Index v = 0; v < graph.size(); ++v) graph.groups.push_back((v * (groups + 1) / graph.size() + 1) % (groups + 1));
  return graph;
}

Graph flowing_down(Graph graph) {
  graph.descents = descents_of(graph, graph.edges());
  graph.flow = {0, -1};
  return graph;
}

}  // namespace isogon::host
