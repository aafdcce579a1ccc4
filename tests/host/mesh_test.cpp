#include <gmock/gmock.h>

#include "host/geometry/exact.h"
#include "host/geometry/plane_sweep.h"
#include "host/plane/choose_embedding.h"
#include "host/plane/mesh_repairs.h"
#include "host/plane/plane_layout.h"
#include "host/plane/triangulation.h"
#include "kernels/cuda/bundling_backend.h"
#include "tests/support/graphs.h"

namespace isogon::test {
namespace {

/// Each new vertex goes into any triangle, which leaves many that are thin.
Triangulation stacked_mesh(Vertex size, std::uint64_t seed) {
  Triangulation mesh(4, size, 0);
  for (std::uint64_t turn = 0; mesh.positions.size() < Triangulation::kFrame + size; ++turn) {
    const auto side = static_cast<Side>(kernels::mix(seed, turn) % mesh.side_count());
    if (mesh.origin(side) < Triangulation::kFrame) continue;
    const Positions& at = mesh.positions;
    mesh.split(side, mesh.anticlockwise(side),
               at[mesh.origin(side)] * 0.27 + at[mesh.target(side)] * 0.34 + at[mesh.apex(side)] * 0.39);
  }
  return mesh;
}

void expect_whole(const Triangulation& mesh) {
  const Positions& at = mesh.positions;
  for (Side side = 0; side < mesh.side_count(); ++side) {
    ASSERT_EQ(exact_side_of(at[mesh.origin(side)], at[mesh.target(side)], at[mesh.apex(side)]), 1);
    if (mesh.twin(side) == kNoSide) continue;
    ASSERT_EQ(mesh.twin(mesh.twin(side)), side);
    ASSERT_EQ(mesh.origin(mesh.twin(side)), mesh.target(side));
  }
  for (Vertex v = 0; v < at.size(); ++v) ASSERT_EQ(mesh.origin(mesh.any_side(v)), v);
}

TEST(MeshRepairs, LeaveNoVertexInTheCircleOfATriangle) {
  const auto backend = kernels::make_cpu_backend();
  for (const Vertex size : {1, 2, 30, 300}) {
    Triangulation mesh = stacked_mesh(size, size);
    MeshRepairs(*backend, mesh.side_count() / 3, std::ssize(mesh.positions)).repair({mesh.view(), nullptr});
    expect_whole(mesh);
    for (Side side = 0; side < mesh.side_count(); side += 3) {
      const Vec2d corner = mesh.positions[mesh.origin(side)];
      const Vec2d b = mesh.positions[mesh.target(side)] - corner;
      const Vec2d c = mesh.positions[mesh.apex(side)] - corner;
      const Vec2d centre = perpendicular(b * norm2(c) - c * norm2(b)) * (0.5 / cross(b, c));
      for (const Vec2d& point : mesh.positions) ASSERT_GT(norm(point - corner - centre), 0.9999 * norm(centre));
    }
  }
}

TEST(MeshRepairs, KeepEveryTriangleOpenAndLeaveHarmlessMovesAlone) {
  const auto backend = kernels::make_cpu_backend();
  for (const double reach : {1e-12, 0.01, 3.0}) {
    Triangulation mesh = stacked_mesh(200, 1);
    Positions wanted = random_positions(static_cast<Vertex>(mesh.positions.size()), reach);
    std::fill_n(wanted.begin(), Triangulation::kFrame, Vec2d{0, 0});
    Positions moves = wanted;
    Positions spare(moves.size());
    MeshRepairs(*backend, mesh.side_count() / 3, std::ssize(moves)).repair({mesh.view(), moves.data()}, spare.data());
    for (std::size_t v = 0; v < moves.size(); ++v) mesh.positions[v] += moves[v];
    expect_whole(mesh);
    EXPECT_EQ(moves == wanted, reach < 1e-6) << reach;
  }
}

TEST(PlaneLayout, ResumesFromEveryMomentOnABackEndWithMemoryOfItsOwn) {
  const Graph tree = random_tree(150, 1).graph();
  const auto draw_tree = [&](host::Run run) {
    return plane_layout(
        run, tree, [&] { return tree_embedding(tree); }, 1, 0);
  };
  const auto cpu = kernels::make_cpu_backend();
  kernels::BundlingBackend apart(*cpu);
  const Positions unbroken = draw_tree(host::Run(*cpu));
  std::vector<Snapshot> snapshots;
  EXPECT_EQ(
      draw_tree(host::Run(apart, {.checkpoint = [&](const host::Run& run) { snapshots.push_back(run.snapshot()); }})),
      unbroken);
  EXPECT_GT(snapshots.size(), 20U);
  for (const Snapshot& snapshot : snapshots) ASSERT_EQ(draw_tree(host::Run(*cpu, {}, {}, snapshot)), unbroken);
}

/// On a small grid, so that edges are often upright, in line, or touching.
TEST(PlaneSweep, AgreesWithComparingAllPairs) {
  int plane = 0;
  for (std::uint64_t seed = 0; seed < 4000; ++seed) {
    auto next = [&, turn = 0](Vertex choices) mutable {
      return static_cast<Vertex>(kernels::mix(seed, turn++) % choices);
    };
    Positions at(8);
    for (Vec2d& point : at) point = {1.0 * next(6), 1.0 * next(6)};
    EdgeList list{8, {}, {}};
    for (Vertex e = next(6); e < 7; ++e) list.edges.push_back({next(8), next(8)});
    const Graph graph = list.graph();
    bool meets = false;
    for (const auto [a, b] : graph.edges()) {
      for (Vertex v = 0; v < 8; ++v)
        meets = meets || at[a] == at[b] ||
                (v != a && v != b && graph.degree(v) > 0 && cross(at[a] - at[v], at[b] - at[v]) == 0 &&
                 dot(at[a] - at[v], at[b] - at[v]) <= 0);
    }
    const bool is_plane = !meets && crossing_pairs(graph, at).empty();
    ASSERT_EQ(sweeps_as_plane(graph, at), is_plane) << seed;
    plane += is_plane ? 1 : 0;
  }
  EXPECT_THAT(plane, testing::AllOf(testing::Gt(500), testing::Lt(3500)));
}

}  // namespace
}  // namespace isogon::test
