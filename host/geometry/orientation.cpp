#include "host/geometry/orientation.h"

#include <algorithm>
#include <numeric>

namespace isogon::host {

void lay_flat(std::span<Vec2d> positions) {
  const Vec2d centre =
      std::accumulate(positions.begin(), positions.end(), Vec2d{0, 0}) * (1.0 / static_cast<double>(positions.size()));
  Vec2d squares{0, 0};
  double spread = 0;
  for (const Vec2d& position : positions) {
    squares += times(position - centre, position - centre);
    spread += norm2(position - centre);
  }
  if (norm(squares) <= 1e-6 * spread) return;
  const Vec2d axis = at_half_angle(squares);
  const Vec2d turn = conjugate(axis) * (1 / norm(axis));
  for (Vec2d& position : positions) position = times(position - centre, turn);
}

void align(std::span<Vec2d> positions, std::span<const Vec2d> targets) {
  const auto count = static_cast<double>(std::ranges::count_if(targets, is_known));
  Vec2d from{0, 0};
  Vec2d to{0, 0};
  for (std::size_t v = 0; v < positions.size(); ++v) {
    if (!is_known(targets[v])) continue;
    from += positions[v] * (1 / count);
    to += targets[v] * (1 / count);
  }
  Vec2d direct{0, 0};
  Vec2d mirrored{0, 0};
  for (std::size_t v = 0; v < positions.size(); ++v) {
    if (!is_known(targets[v])) continue;
    direct += times(targets[v] - to, conjugate(positions[v] - from));
    mirrored += times(targets[v] - to, positions[v] - from);
  }
  const bool mirror = norm(mirrored) > norm(direct);
  Vec2d turn = mirror ? mirrored : direct;
  turn = norm(turn) > 0 ? turn * (1 / norm(turn)) : Vec2d{1, 0};
  for (Vec2d& position : positions) position = to + times(mirror ? conjugate(position - from) : position - from, turn);
}

void scale_to_lengths(const Graph& graph, Vertex first, Vertex last, Positions& positions) {
  double drawn = 0;
  double wanted = 0;
  for (Vertex v = first; v < last; ++v) {
    for (Index arc = graph.begin(v); arc < graph.end(v); ++arc) {
      drawn += norm(positions[graph.targets[arc]] - positions[v]);
      wanted += graph.length(arc);
    }
  }
  // A little small, so that the springs of the angle phase push outward, which opens angles.
  const double size = graph.has_lengths() ? 1 : 0.9;
  for (Vertex v = first; v < last && drawn > 0; ++v) positions[v] = positions[v] * (size * wanted / drawn);
}

}  // namespace isogon::host
