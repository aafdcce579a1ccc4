#pragma once

#include "tests/support/graphs.h"

namespace isogon::test {

inline EdgeList assorted() {
  EdgeList list = road_like(700, 1);
  for (const EdgeList& part : {scale_free(90, 2), irregular_mesh(25, 3), scale_free(20, 4), star(30), path(1)})
    list.append(part);
  shuffle(list, 5);
  return list;
}

struct Layout {
  std::string name;
  Graph graph;
  Options options;
  Constraints constraints = {};
};

/// Small layouts that between them take every way through the pipeline.
inline std::vector<Layout> layouts_of_every_kind() {
  EdgeList weighted = irregular_mesh(16, 1);
  weighted.lengths.assign(weighted.edges.size(), 2);
  EdgeList ring = cycle(7);
  ring.lengths = {1, 2, 3, 1, 2, 3, 4};
  EdgeList boxes = square_grid(3, 2);
  boxes.lengths.assign(boxes.edges.size(), 1);
  const Positions sheared{{0, 0}, {1, 0}, {2, 0}, {0.8, 0.6}, {1.8, 0.6}, {2.8, 0.6}};
  const Graph roads = road_like(120, 3).graph();
  const auto uneven = [](const Edge& edge) { return 1.0 + (edge.u + edge.v) % 4; };
  Graph sized = scale_free(25, 3).graph();
  for (Vertex v = 0; v < sized.size(); ++v)
    sized.shapes.push_back(v % 2 == 0 ? Shape{{0.9F, 0.3F}, 0} : Shape{{0, 0}, 0.5F});
  EdgeList wheel = cycle(9);
  wheel.vertices = 10;
  for (Vertex v = 0; v < 9; ++v) wheel.edges.push_back({v, 9});
  for (const Edge& edge : wheel.edges) wheel.lengths.push_back(uneven(edge));
  EdgeList network = planted_communities(400, 1);
  for (const EdgeList& stray : {path(2), cycle(4), star(5)}) network.append(stray);
  EdgeList not_planar = scale_free(20, 5);
  std::ranges::copy(clique(5).edges, std::back_inserter(not_planar.edges));
  Constraints surveyed;
  for (const Vertex v : {0, 24}) surveyed.place(surveyed_roads(150, 1).vertices, v, {0.2 * v, 0}, true);
  Constraints pins;
  for (const Vertex v : {0, 5, 60}) pins.place(roads.size(), v, random_point(v) * 20.0, v != 5);
  return {
      {"components", assorted().graph(), {.preset = Preset::fast, .iterations = 14}},
      {"bends and restarts", scale_free(30, 1).graph(), {.preset = Preset::fast, .bends = 1, .restarts = 2}},
      {"a mesh with lengths and bends", weighted.graph(), {.iterations = 13, .bends = 1}},
      {"a cycle with lengths", ring.graph(), {.iterations = 13}},
      {"a tree with lengths",
       outbreak_tree(60, 1).graph(),
       {.preset = Preset::fast, .length_tolerance = 0.05, .restarts = 2}},
      {"splits", boxes.graph(), {.preset = Preset::fast, .bends = 1}, {sheared, {}}},
      {"a network with lengths", phylogenetic_network(8, 1, 1).graph(), {.iterations = 4}},
      {"roads with lengths and pins", surveyed_roads(150, 1).graph(), {.preset = Preset::fast}, surveyed},
      {"pins and a partial start", roads, {.iterations = 40}, pins},
      {"a full start", roads, {.iterations = 40, .no_new_crossings = true}, {random_positions(roads.size()), {}}},
      {"communities",
       scale_free(150, 2).graph(),
       {.preset = Preset::fast, .iterations = 26, .model = Model::communities}},
      {"a tree", random_tree(40, 1).graph(), {.preset = Preset::fast, .iterations = 26}},
      {"plane", irregular_mesh(120, 1).graph(), {.preset = Preset::fast, .model = Model::communities, .plane = true}},
      {"plane with lengths", wheel.graph(), {.preset = Preset::fast, .plane = true}},
      {"weights",
       with_weights(irregular_mesh(16, 1), uneven),
       {.preset = Preset::fast, .iterations = 26, .restarts = 2}},
      {"signed weights",
       with_weights(clique(8), [&](const Edge& edge) { return uneven(edge) - 2.5; }),
       {.preset = Preset::fast}},
      {"sizes", sized, {.preset = Preset::fast}},
      {"annealing", not_planar.graph(), {.preset = Preset::quality, .iterations = 22}},
      {"a network with strays", network.graph(), {.preset = Preset::fast}},
      {"groups", in_groups(scale_free(30, 1).graph(), 4), {.iterations = 10}},
      {"groups in a network", in_groups(network.graph(), 5), {.preset = Preset::fast}},
      {"a flow with groups and sizes", flowing_down(in_groups(sized, 3)), {.preset = Preset::fast}},
      {"a hierarchy", flowing_down(random_tree(30, 1).graph()), {.preset = Preset::fast, .bends = 1}},
      {"the paper's embedder", cycle(9).graph(), {.preset = Preset::paper, .iterations = 160}}};
}

/// Those that reach the code beyond the largest sizes of host/stage/thresholds.h.
inline std::vector<Layout> large_layouts() {
  const Options brief{.preset = Preset::fast, .iterations = 1};
  return {{"a large network", planted_communities(21'000, 1).graph(), brief},
          {"a large mesh with lengths", measured_mesh(21'000, 1).graph(), brief},
          {"a large tree", random_tree(32'000, 1).graph(), brief}};
}

/// Calls `use` at every moment at which a checkpoint can be saved.
inline Drawing draw_watched(const Layout& layout, const std::function<void(const Run&)>& use) {
  return lay_out(*kernels::make_cpu_backend(), layout.graph, layout.constraints, layout.options, {.checkpoint = use})
      .drawing;
}

}  // namespace isogon::test
