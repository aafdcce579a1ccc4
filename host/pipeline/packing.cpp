#include "host/pipeline/packing.h"

#include "host/graph/bounds.h"
#include "host/graph/parallel.h"

namespace isogon::host {
namespace {

/// Places boxes, tallest first, in a strip. Each leaves a space to its right, used first, and a space above.
std::vector<Vec2d> strip_corners(const std::vector<Vec2d>& sizes, double width) {
  struct Space {
    Vec2d corner;
    Vec2d size;
  };
  std::vector<Space> spaces{{{0, 0}, {width, HUGE_VAL}}};
  std::vector<Vec2d> corners;
  corners.reserve(sizes.size());
  for (const Vec2d& size : sizes) {
    while (size.x > spaces.back().size.x || size.y > spaces.back().size.y) spaces.pop_back();
    const Space space = spaces.back();
    corners.push_back(space.corner);
    spaces.back() = {space.corner + Vec2d{0, size.y}, space.size - Vec2d{0, size.y}};
    spaces.push_back({space.corner + Vec2d{size.x, 0}, {space.size.x - size.x, size.y}});
  }
  return corners;
}

/// Tries a few widths, and takes the one that would be drawn largest on a landscape page.
std::vector<Vec2d> tightest_corners(const std::vector<Vec2d>& sizes) {
  double area = 0;
  double widest = 0;
  for (const Vec2d& size : sizes) {
    area += size.x * size.y;
    widest = std::max(widest, size.x);
  }
  constexpr double kPageAspect = 1.3;
  std::vector<Vec2d> best;
  double best_extent = HUGE_VAL;
  for (const double stretch : {1.0, 1.1, 1.2, 1.35, 1.5, 1.8}) {
    std::vector<Vec2d> corners = strip_corners(sizes, std::max(widest, std::sqrt(area)) * stretch);
    double extent = 0;
    for (std::size_t i = 0; i < sizes.size(); ++i)
      extent = std::max({extent, corners[i].x + sizes[i].x, kPageAspect * (corners[i].y + sizes[i].y)});
    if (extent < best_extent) {
      best_extent = extent;
      best = std::move(corners);
    }
  }
  return best;
}

}  // namespace

void pack(std::span<const Vertex> component_of, const std::vector<bool>& anchored, const Spacing& spacing,
          Positions& positions, std::span<const Shape> shapes) {
  std::vector<Bounds> boxes(anchored.size());
  for (auto first = component_of.begin(), last = first; first != component_of.end(); first = last) {
    last = std::find_if(first, component_of.end(), [&](Vertex component) { return component != *first; });
    boxes[*first].add(bounds_of(std::span(positions).subspan(first - component_of.begin(), last - first)));
  }
  for (std::size_t v = 0; v < shapes.size(); ++v)
    boxes[component_of[v]].add({positions[v] - widen(shapes[v].bounds()), positions[v] + widen(shapes[v].bounds())});
  Bounds kept;
  std::vector<Vertex> free;
  for (Vertex c = 0; c < boxes.size(); ++c) {
    const double margin = spacing.gap / 2 + spacing.share * boxes[c].longer_side();
    boxes[c] = {boxes[c].low - Vec2d{margin, margin}, boxes[c].high + Vec2d{margin, margin}};
    anchored[c] ? kept.add(boxes[c]) : free.push_back(c);
  }
  if (free.empty()) return;
  std::stable_sort(free.begin(), free.end(), [&](Vertex a, Vertex b) { return boxes[a].size().y > boxes[b].size().y; });
  std::vector<Vec2d> sizes(free.size());
  std::transform(free.begin(), free.end(), sizes.begin(), [&](Vertex c) { return boxes[c].size(); });
  const std::vector<Vec2d> corners = tightest_corners(sizes);
  const Vec2d origin = kept.empty() ? Vec2d{-spacing.gap / 2, -spacing.gap / 2} : Vec2d{kept.high.x, kept.low.y};
  std::vector<Vec2d> shifts(boxes.size(), {0, 0});
  for (std::size_t i = 0; i < free.size(); ++i) shifts[free[i]] = origin + corners[i] - boxes[free[i]].low;
  parallel_for(positions.size(), [&](std::size_t v) { positions[v] += shifts[component_of[v]]; });
}

}  // namespace isogon::host
