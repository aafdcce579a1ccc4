#include "host/geometry/orientation.h"

#include <numeric>

namespace isogon::host {

void lay_flat(std::span<Vec2d> positions) {
  const Vec2d centre =
      std::accumulate(positions.begin(), positions.end(), Vec2d{0, 0}) * (1.0 / static_cast<double>(positions.size()));
  // As complex numbers, the sum of squares points along twice the angle of the long axis.
  Vec2d squares{0, 0};
  double spread = 0;
  for (const Vec2d& position : positions) {
    squares += times(position - centre, position - centre);
    spread += norm2(position - centre);
  }
  if (norm(squares) <= 1e-6 * spread) return;
  const Vec2d axis =
      squares.x >= 0 ? Vec2d{norm(squares) + squares.x, squares.y} : Vec2d{squares.y, norm(squares) - squares.x};
  const Vec2d turn = conjugate(axis) * (1 / norm(axis));
  for (Vec2d& position : positions) position = times(position - centre, turn);
}

}  // namespace isogon::host
