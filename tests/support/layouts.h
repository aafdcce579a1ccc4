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
  Graph heavy = weighted.graph();
  heavy.lengths.clear();
  set_weights(heavy, weighted.edges, std::vector<double>(weighted.edges.size(), 1));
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
      {"pins and a partial start", roads, {.iterations = 40}, pins},
      {"a full start", roads, {.iterations = 40, .no_new_crossings = true}, {random_positions(roads.size()), {}}},
      {"communities",
       scale_free(150, 2).graph(),
       {.preset = Preset::fast, .iterations = 26, .model = Model::communities}},
      {"a tree", random_tree(40, 1).graph(), {.preset = Preset::fast, .iterations = 26}},
      {"plane", irregular_mesh(120, 1).graph(), {.preset = Preset::fast, .model = Model::communities, .plane = true}},
      {"weights", heavy, {.preset = Preset::fast, .iterations = 26}},
      {"the paper's embedder", cycle(9).graph(), {.preset = Preset::paper, .iterations = 160}}};
}

/// The state after each step at which a checkpoint can be taken.
inline std::vector<Snapshot> snapshots_of(const Layout& layout, Drawing* drawing = nullptr) {
  std::vector<Snapshot> snapshots;
  Observer observer;
  observer.checkpoint = [&](const Snapshot& state, const GetDrawingSoFar& /*drawing_so_far*/) {
    if (snapshots.empty() || snapshots.back().steps_done != state.steps_done) snapshots.push_back(state);
  };
  LayoutResult result =
      lay_out(*kernels::make_cpu_backend(), layout.graph, layout.constraints, layout.options, observer);
  if (drawing != nullptr) *drawing = std::move(result.drawing);
  return snapshots;
}

}  // namespace isogon::test
