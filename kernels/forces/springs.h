// Springs toward the wanted edge lengths.
#pragma once

#include "kernels/core/graph_view.h"
#include "kernels/core/random.h"

namespace isogon::kernels {

/// The mean move of `v` under Eades's logarithmic springs, which pull little on an edge that is far too long.
ISOGON_HD Vec2d eades_step(const GraphView& graph, const Vec2d* positions, Vertex v) {
  Vec2d sum{0, 0};
  for (Index arc = graph.begin(v); arc < graph.end(v); ++arc) {
    const Vec2d toward = positions[graph.targets[arc]] - positions[v];
    const double drawn = norm(toward);
    const double wanted = graph.length(arc);
    if (drawn > 0) sum += toward * (wanted * logarithm(max(static_cast<float>(drawn / wanted), 0.1F)) / drawn);
  }
  return sum * (1.0 / static_cast<double>(max(graph.degree(v), Index{1})));
}

/// One iteration of the paper's embedder: the springs and the MMA displacement, added.
struct PaperStep {
  static constexpr const char* kName = "paper_step";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 40;
  GraphView graph;
  const Vertex* vertices;
  const Vec2d* positions;
  const Vec2d* displacements;
  double spring_share;
  double mma_share;
  Vec2d* next;

  ISOGON_HD void operator()(Index item) const {
    const Vertex v = vertices[item];
    next[v] = positions[v] + eades_step(graph, positions, v) * spring_share + displacements[item] * mma_share;
  }
};

}  // namespace isogon::kernels
