#include "host/angle/mma_solver.h"

#include <algorithm>
#include <numeric>

#include "host/graph/parallel.h"

namespace isogon::host {
namespace {

std::vector<float> grid_table(int steps) {
  std::vector<Vec2d> points;
  for (kernels::DiscGrid grid{steps}; !grid.done(); grid.advance()) points.push_back(grid.point());
  const Index size = chunk_count(std::ssize(points), kernels::kWarpLanes) * kernels::kWarpLanes;
  std::vector<float> table(2 * size);
  for (Index i = 0; i < std::ssize(points); ++i) {
    table[i] = static_cast<float>(points[i].x);
    table[size + i] = static_cast<float>(points[i].y);
  }
  return table;
}

}  // namespace

DegreeClasses sort_by_degree(const Graph& graph, std::vector<Vertex>& vertices, Index first, Index last) {
  const auto split = [&](Index from, Index most) {
    const auto within = [&](Vertex v) { return graph.degree(v) <= most; };
    return std::stable_partition(vertices.begin() + from, vertices.begin() + last, within) - vertices.begin();
  };
  // Degrees 2 and 3 share a kernel but not a branch of it.
  const Index grid = split(split(first, 2), 3);
  return {first, grid, split(grid, kernels::kMaxPairwiseDegree), last};
}

MmaSolver::MmaSolver(kernels::Backend& backend, int grid, Index hub_arcs)
    : backend_(backend), grid_(backend, grid_table(grid)), scratch_(backend, hub_arcs) {}

void MmaSolver::solve(kernels::MmaProblem problem, const DegreeClasses& classes, kernels::Vec2f* hub_narrowests) const {
  problem.vertices += classes[0];
  const auto launch = [&](int kind, const kernels::AnyKernel& kernel) {
    const Index count = classes[kind + 1] - classes[kind];
    if (count > 0) backend_.launch(count, kernel);
    problem.vertices += count;
    problem.displacements += count;
  };
  const Index points = grid_.size() / 2;
  launch(0, kernels::MmaExact{problem});
  launch(1, kernels::MmaGrid{problem, grid_.data(), grid_.data() + points, points});
  launch(2, kernels::MmaHub{problem, scratch_.data(), hub_narrowests});
}

Positions mma_step(kernels::Backend& backend, const Graph& graph, const Positions& positions, double radius, int grid) {
  std::vector<Vertex> vertices(graph.size());
  std::iota(vertices.begin(), vertices.end(), 0);
  const DegreeClasses classes = sort_by_degree(graph, vertices, 0, graph.size());
  const DeviceGraph device(backend, graph);
  const Mirror<Vertex> items(backend, vertices);
  const Mirror<Vec2d> start(backend, positions);
  const Buffer<Vec2d> displacements(backend, graph.size());
  constexpr double kJustShortOfNearest = 0.99;
  const MmaSolver solver(backend, grid, std::ssize(graph.targets));
  solver.solve(
      {device.view(), start.data(), items.data(), nullptr, radius, kJustShortOfNearest, grid, displacements.data()},
      classes);
  const Positions moves = displacements.to_vector();
  Positions moved = positions;
  // Where the radius is too small beside the edges for a double to hold their ratio, no move would show.
  for (Vertex i = 0; i < graph.size(); ++i)
    if (is_finite(moves[i])) moved[vertices[i]] += moves[i];
  return moved;
}

Vec2d solve_star(kernels::Backend& backend, const Positions& star, double radius, int grid) {
  std::vector<Edge> edges;
  for (Vertex v = 1; v < star.size(); ++v) edges.push_back({0, v});
  return mma_step(backend, build_graph(static_cast<Vertex>(star.size()), edges), star, radius, grid).at(0);
}

}  // namespace isogon::host
