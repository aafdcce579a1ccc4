#include "host/geometry/exact.h"

#include <array>

namespace isogon::host {

// Shewchuk's method: a bound on the error settles nearly all cases, and the rest are summed without rounding.
int exact_side_of(const Vec2d& from, const Vec2d& to, const Vec2d& point) {
  constexpr double kErrorBound = 4e-16;
  const double left = (to.x - from.x) * (point.y - from.y);
  const double right = (to.y - from.y) * (point.x - from.x);
  if (std::abs(left - right) > kErrorBound * (std::abs(left) + std::abs(right))) return left > right ? 1 : -1;

  std::array<double, 12> parts{};  // Their bits do not overlap, and the largest comes last.
  std::size_t count = 0;
  const auto add = [&](double term) {
    for (double& part : std::span(parts).first(count)) {
      const double sum = term + part;
      const double from_part = sum - term;
      part = (term - (sum - from_part)) + (part - from_part);
      term = sum;
    }
    parts[count++] = term;
  };
  for (const auto& [a, b] : {std::pair{from, to}, {to, point}, {point, from}}) {
    for (const auto& [x, y] : {std::pair{a.x, b.y}, {-a.y, b.x}}) {
      add(x * y);
      add(std::fma(x, y, -(x * y)));
    }
  }
  const auto leading = std::find_if(parts.rbegin(), parts.rend(), [](double part) { return part != 0; });
  return leading == parts.rend() ? 0 : (*leading > 0 ? 1 : -1);
}

}  // namespace isogon::host
