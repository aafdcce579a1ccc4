#include "host/geometry/orientation.h"

#include <algorithm>

#include "host/graph/parallel.h"

namespace isogon::host {

void lay_flat(std::span<Vec2d> positions) {
  const Index size = std::ssize(positions);
  const Vec2d centre = sum_over(0, size, [&](Index v) { return positions[v]; }) * (1.0 / static_cast<double>(size));
  const Vec2d squares = sum_over(0, size, [&](Index v) { return times(positions[v] - centre, positions[v] - centre); });
  const double spread = sum_over(0, size, [&](Index v) { return norm2(positions[v] - centre); });
  if (norm(squares) <= 1e-6 * spread) return;
  const Vec2d axis = at_half_angle(squares);
  const Vec2d turn = conjugate(axis) * (1 / norm(axis));
  parallel_for(size, [&](Index v) { positions[v] = times(positions[v] - centre, turn); });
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
  // Without lengths the scale is only a guide, and an even sample of a large graph gives it well enough.
  constexpr Vertex kSampleSize = 100'000;
  const Vertex stride = graph.has_lengths() ? 1 : std::max<Vertex>((last - first) / kSampleSize, 1);
  const Vec2d totals = sum_over(0, (last - first) / stride, [&](Vertex i) {
    const Vertex v = first + i * stride;
    Vec2d drawn_and_wanted{0, 0};
    for (Index arc = graph.begin(v); arc < graph.end(v); ++arc)
      drawn_and_wanted += {norm(positions[graph.targets[arc]] - positions[v]), graph.length(arc)};
    return drawn_and_wanted;
  });
  if (!(totals.x > 0)) return;
  // A little small, so that the springs of the angle phase push outward, which opens angles.
  const double size = graph.has_lengths() ? 1 : 0.9;
  parallel_for(last - first,
               [&](Vertex i) { positions[first + i] = positions[first + i] * (size * totals.y / totals.x); });
}

}  // namespace isogon::host
