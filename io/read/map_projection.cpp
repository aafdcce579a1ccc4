#include "io/read/map_projection.h"

#include <numbers>

#include "host/graph/bounds.h"

namespace isogon::io {
namespace {

constexpr double kEarthRadius = 6'371'009;
constexpr double kHighestLatitude = 89.9;  // The poles are infinitely far.
constexpr double kRadiansADegree = std::numbers::pi / 180;

double stretched_latitude(double latitude) {
  return std::asinh(std::tan(std::clamp(latitude, -kHighestLatitude, kHighestLatitude) * kRadiansADegree));
}

/// A region that lies across the date line is kept in one piece. A map of the world stays centred as usual.
Vec2d middle_of_map(const host::Positions& positions) {
  host::Bounds usual;
  host::Bounds pacific;
  for (const Vec2d& at : positions) {
    if (!host::is_known(at)) continue;
    usual.add(Vec2d{at.x > 180 ? at.x - 360 : at.x, at.y});
    pacific.add(Vec2d{at.x < 0 ? at.x + 360 : at.x, at.y});
  }
  const host::Bounds& bounds = usual.size().x > 180 && pacific.size().x < 180 ? pacific : usual;
  return bounds.centre();
}

}  // namespace

bool are_degrees(const host::Positions& positions) {
  return std::ranges::none_of(positions,
                              [](const Vec2d& at) { return at.x < -180 || at.x > 360 || std::abs(at.y) > 90; });
}

void project_degrees(host::Positions& positions, std::optional<Vec2d>& centre) {
  if (std::ranges::none_of(positions, host::is_known)) return;
  if (!centre) centre = middle_of_map(positions);
  const double scale = kEarthRadius * std::cos(std::min(std::abs(centre->y), kHighestLatitude) * kRadiansADegree);
  for (Vec2d& at : positions)
    if (host::is_known(at))
      at = Vec2d{std::remainder(at.x - centre->x, 360) * kRadiansADegree,
                 stretched_latitude(at.y) - stretched_latitude(centre->y)} *
           scale;
}

}  // namespace isogon::io
