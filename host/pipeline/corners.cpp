#include "host/pipeline/corners.h"

#include <array>
#include <numeric>
#include <utility>

namespace isogon::host {
namespace {

struct Corner {
  Vec2d outward;  ///< Each coordinate is 1 or -1.
  double reach;   ///< Of the map in that direction.
};

/// Sets the boxes from `next` on in rows, in the triangle whose sides along the page are `depth` long. Returns the
/// first that did not fit.
std::size_t fill_triangle(const Vec2d& tip, const Vec2d& outward, double depth, std::span<const Bounds> boxes,
                          std::span<const Vertex> order, std::size_t next, Positions& shifts) {
  Vec2d pen{0, 0};
  double row_height = 0;
  while (next < order.size()) {
    const Bounds& box = boxes[order[next]];
    if (pen.x + box.size().x + pen.y + box.size().y > depth) {
      if (pen.x == 0) break;
      pen = {0, pen.y + std::exchange(row_height, 0)};
      continue;
    }
    const Vec2d middle = pen + box.size() * 0.5;
    shifts[order[next++]] = tip - Vec2d{middle.x * outward.x, middle.y * outward.y} - box.centre();
    pen.x += box.size().x;
    row_height = std::max(row_height, box.size().y);
  }
  return next;
}

}  // namespace

std::optional<Positions> pack_into_corners(std::span<const Vec2d> map, std::span<const Bounds> boxes, double gap) {
  constexpr double kMargin = 0.04;  // This and the next two are shares of the map's longer side.
  constexpr double kGrowthStep = 0.01;
  constexpr int kMostSteps = 7;
  constexpr double kSlack = 1.25;  // On the side of a triangle with the boxes' area.
  std::array<Corner, 4> corners{{{{1, -1}, 0}, {{-1, -1}, 0}, {{1, 1}, 0}, {{-1, 1}, 0}}};
  const Vec2d centre = boxes[0].centre();
  for (Corner& corner : corners)
    for (const Vec2d& at : map) corner.reach = std::max(corner.reach, dot(at - centre, corner.outward));
  std::ranges::stable_sort(corners, {}, &Corner::reach);
  std::vector<Bounds> spaced(boxes.begin(), boxes.end());
  std::vector<Vertex> order(boxes.size() - 1);
  std::iota(order.begin(), order.end(), 1);
  double area = 0;
  double largest = 0;
  for (const Vertex c : order) {
    spaced[c] = spaced[c].grown({gap / 2, gap / 2});
    area += spaced[c].size().x * spaced[c].size().y;
    largest = std::max(largest, spaced[c].size().x + spaced[c].size().y);
  }
  std::ranges::stable_sort(order, std::greater<>(), [&](Vertex c) { return spaced[c].size().y; });
  const double side = boxes[0].longer_side();
  Positions shifts(boxes.size(), {0, 0});
  for (int step = 0; step <= kMostSteps; ++step) {
    const Vec2d half = boxes[0].size() * 0.5 + Vec2d{side, side} * (kGrowthStep * step);
    std::size_t next = 0;
    for (const Corner& corner : corners) {
      const double depth = std::min(
          {half.x + half.y - corner.reach - kMargin * side, half.x, half.y, kSlack * std::sqrt(2 * area) + largest});
      next = fill_triangle(centre + Vec2d{half.x * corner.outward.x, half.y * corner.outward.y}, corner.outward, depth,
                           spaced, order, next, shifts);
    }
    if (next == order.size()) return shifts;
  }
  return std::nullopt;
}

}  // namespace isogon::host
