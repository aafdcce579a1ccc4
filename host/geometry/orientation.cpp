#include "host/geometry/orientation.h"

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

}  // namespace isogon::host
