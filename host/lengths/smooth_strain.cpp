#include "host/lengths/smooth_strain.h"

#define EIGEN_DONT_PARALLELIZE
#include <Eigen/SparseCholesky>

#include "host/graph/bounds.h"
#include "host/graph/parallel.h"

namespace isogon::host {
namespace {

constexpr int kCellsASide = 16;
constexpr int kNodesASide = kCellsASide + 1;
constexpr int kUnknowns = 2 * kNodesASide * kNodesASide;

/// Where a point lies in a square grid over the drawing, whose nodes' displacements are interpolated bilinearly.
struct GridPlace {
  int cell_x;
  int cell_y;
  Vec2d within;

  GridPlace(const Vec2d& at, const Vec2d& low, double cell) {
    const Vec2d place = (at - low) * (1 / cell);
    cell_x = std::min(static_cast<int>(place.x), kCellsASide - 1);
    cell_y = std::min(static_cast<int>(place.y), kCellsASide - 1);
    within = place - Vec2d{1.0 * cell_x, 1.0 * cell_y};
  }
  /// That of a corner's x. Its y is the next.
  int unknown(int corner) const { return 2 * ((cell_y + corner / 2) * kNodesASide + cell_x + corner % 2); }
  Vec2d shares(int corner) const {
    return {corner % 2 == 1 ? within.x : 1 - within.x, corner / 2 == 1 ? within.y : 1 - within.y};
  }
  Vec2d slope(int corner) const {
    return {(corner % 2 == 1 ? 1 : -1) * shares(corner).y, (corner / 2 == 1 ? 1 : -1) * shares(corner).x};
  }
};

}  // namespace

void remove_smooth_strain(const Graph& graph, Positions& positions) {
  constexpr Vertex kMostSampled = 16'384;
  constexpr double kMostStrain = 0.3;   // An edge that cannot be met must not bend the rest.
  constexpr double kSmoothness = 1e-3;  // Against the stiffness of a cell with its share of the edges.
  const Bounds bounds = bounds_of(positions);
  const double cell = std::max(bounds.size().x, bounds.size().y) / kCellsASide;
  std::vector<Eigen::Triplet<double>> entries;
  Eigen::VectorXd loads = Eigen::VectorXd::Zero(kUnknowns);
  double samples = 0;
  for (Vertex v = 0; v < graph.size(); v += graph.size() / kMostSampled + 1, ++samples) {
    const Index arc = graph.begin(v) + v % graph.degree(v);
    const Vec2d edge = positions[graph.targets[arc]] - positions[v];
    const Vec2d along = edge * (1 / (norm(edge) + kernels::kTiny));
    const double strain = std::clamp(norm(edge) / graph.length(arc) - 1, -kMostStrain, kMostStrain);
    const GridPlace place(positions[v], bounds.low, cell);
    std::array<std::pair<int, double>, 8> stretches{};  // By each unknown, in cells.
    for (int i = 0; i < 8; ++i)
      stretches[i] = {place.unknown(i / 2) + i % 2, dot(place.slope(i / 2), along) * (i % 2 == 0 ? along.x : along.y)};
    for (const auto& [row, one] : stretches) {
      loads[row] -= one * strain;
      for (const auto& [column, other] : stretches)
        if (column <= row) entries.emplace_back(row, column, one * other);
    }
  }
  const double tie = kSmoothness * samples / (kCellsASide * kCellsASide);
  for (int row = 0; row < kUnknowns; ++row) {
    entries.emplace_back(row, row, kSmoothness * tie);
    for (const int before : {row / 2 % kNodesASide > 0 ? row - 2 : -1, row - 2 * kNodesASide})
      if (before >= 0) entries.insert(entries.end(), {{row, row, tie}, {before, before, tie}, {row, before, -tie}});
  }
  Eigen::SparseMatrix<double> stiffness(kUnknowns, kUnknowns);
  stiffness.setFromTriplets(entries.begin(), entries.end());
  const Eigen::VectorXd moves = Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>>(stiffness).solve(loads) * cell;
  parallel_for(graph.size(), [&](Vertex v) {
    const GridPlace place(positions[v], bounds.low, cell);
    for (int corner = 0; corner < 4; ++corner)
      positions[v] += Vec2d{moves[place.unknown(corner)], moves[place.unknown(corner) + 1]} *
                      (place.shares(corner).x * place.shares(corner).y);
  });
}

}  // namespace isogon::host
