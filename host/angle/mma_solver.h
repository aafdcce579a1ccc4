#pragma once

#include <array>

#include "host/graph/device_graph.h"
#include "kernels/mma/displacement.h"

namespace isogon::host {

/// A run of a vertex list, sorted into the classes of degree that have a kernel each: exact, grid and hub.
using DegreeClasses = std::array<Index, 4>;

/// Sorts `vertices[first, last)` by degree, keeping their order otherwise, and says where each class starts.
DegreeClasses sort_by_degree(const Graph& graph, std::vector<Vertex>& vertices, Index first, Index last);

/// Launches the MMA kernels.
class MmaSolver {
 public:
  /// `hub_arcs` is the graph's number of arcs if hubs are to be solved, and otherwise 0.
  MmaSolver(kernels::Backend& backend, int grid, Index hub_arcs);

  /// `problem.vertices` is the whole list, while `problem.displacements` starts at the first class.
  void solve(kernels::MmaProblem problem, const DegreeClasses& classes, kernels::Vec2f* hub_narrowests = nullptr) const;

 private:
  kernels::Backend& backend_;
  Buffer<float> grid_;  ///< All the x, then all the y.
  Buffer<kernels::Heading> scratch_;
};

/// One simultaneous step of the paper's Angle Optimization Algorithm. `radius` is in the units of the positions.
Positions mma_step(kernels::Backend& backend, const Graph& graph, const Positions& positions, double radius, int grid);

/// The best place for the first of these points, whose neighbours are all the others.
Vec2d solve_star(kernels::Backend& backend, const Positions& star, double radius, int grid);

}  // namespace isogon::host
