#include "host/plane/guarded_moves.h"

#include <array>
#include <utility>

#include "host/graph/parallel.h"

namespace isogon::host {
namespace {

using Corners = std::array<Vertex, 3>;

Corners corners_of(const Triangulation& mesh, Side side) {
  return {mesh.origin(side), mesh.target(side), mesh.apex(side)};
}

/// Also true for corners that do not run anticlockwise now.
bool would_close(const Positions& at, const Positions& moves, const Corners& corners) {
  constexpr double kLeastShareLeft = 0.2;
  // A corner of the frame is too far away to measure from.
  auto [a, b, c] = corners;
  for (int turn = 0; turn < 2 && a < Triangulation::kFrame; ++turn) a = std::exchange(b, std::exchange(c, a));
  const Vec2d new_a = at[a] + moves[a];
  const Vec2d new_b = at[b] + moves[b];
  const Vec2d new_c = at[c] + moves[c];
  return !(cross(new_b - new_a, new_c - new_a) >= kLeastShareLeft * cross(at[b] - at[a], at[c] - at[a]) &&
           is_surely_anticlockwise(new_a, new_b, new_c) && is_surely_anticlockwise(at[a], at[b], at[c]));
}

/// Lets a vertex pass an edge that is only filling.
bool flip_out_of_the_way(Triangulation& mesh, const Positions& moves, Side triangle) {
  for (Side side = triangle; side < triangle + 3; ++side) {
    if (mesh.dart(side) != kNoDart || mesh.twin(side) == kNoSide) continue;
    const auto [a, b, c] = corners_of(mesh, side);
    const Vertex d = mesh.apex(mesh.twin(side));
    if (would_close(mesh.positions, moves, {a, d, c}) || would_close(mesh.positions, moves, {b, c, d})) continue;
    mesh.flip(side);
    return true;
  }
  return false;
}

}  // namespace

void move_within_triangles(Triangulation& mesh, Positions& moves) {
  // The corners of a triangle that would close first move more alike, then less far, and at last not at all.
  constexpr std::uint8_t kBlends = 4;
  constexpr std::uint8_t kStopped = 8;
  constexpr Index kChunk = 4096;
  const Index triangles = mesh.side_count() / 3;
  std::vector<std::vector<Side>> found(chunk_count(triangles, kChunk));
  parallel_chunks(triangles, kChunk, [&](Index first, Index last) {
    for (auto side = static_cast<Side>(3 * first); side < 3 * last; side += 3)
      if (would_close(mesh.positions, moves, corners_of(mesh, side))) found[first / kChunk].push_back(side);
  });
  std::vector<std::uint8_t> checks(moves.size());
  std::fill_n(checks.begin(), Triangulation::kFrame, kStopped);
  for (std::vector<Side>& queue : found) {
    for (std::size_t head = 0; head < queue.size(); ++head) {
      const Side triangle = queue[head];
      const Corners corners = corners_of(mesh, triangle);
      if (!would_close(mesh.positions, moves, corners) || flip_out_of_the_way(mesh, moves, triangle)) continue;
      const Vec2d mean = (moves[corners[0]] + moves[corners[1]] + moves[corners[2]]) * (1.0 / 3);
      for (const Vertex v : corners) {
        if (checks[v] == kStopped) continue;
        ++checks[v];
        moves[v] = checks[v] == kStopped ? Vec2d{0, 0} : (checks[v] <= kBlends ? moves[v] + mean : moves[v]) * 0.5;
        mesh.for_each_around(v, [&](Side side) { queue.push_back(side - side % 3); });
      }
    }
  }
  parallel_for(moves.size(), [&](std::size_t v) { mesh.positions[v] += moves[v]; });
}

}  // namespace isogon::host
