#include "host/pipeline/packing.h"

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

/// Tries a few widths, and takes the one that would be drawn largest on a landscape page. Among them are those that put
/// all the rest in a strip above the tallest box, or beside it.
std::vector<Vec2d> tightest_corners(const std::vector<Vec2d>& sizes) {
  constexpr double kPageAspect = 1.3;
  constexpr double kWeightOfArea = 1;
  double area = 0;
  double widest = 0;
  for (const Vec2d& size : sizes) {
    area += size.x * size.y;
    widest = std::max(widest, size.x);
  }
  std::vector<double> widths;
  for (const double stretch : {1.0, 1.1, 1.2, 1.35, 1.5, 1.8})
    widths.push_back(std::max(widest, std::sqrt(area)) * stretch);
  for (const double slack : {0.0, 1.05, 1.15, 1.3, 1.6, 2.5})
    widths.push_back(std::max(widest, sizes[0].x + slack * (area / sizes[0].y - sizes[0].x)));
  std::vector<Vec2d> best;
  double best_cost = HUGE_VAL;
  for (const double width : widths) {
    std::vector<Vec2d> corners = strip_corners(sizes, width);
    Bounds page{{0, 0}, {0, 0}};
    for (std::size_t i = 0; i < sizes.size(); ++i) page.add(corners[i] + sizes[i]);
    const double cost =
        std::max(page.high.x, kPageAspect * page.high.y) + kWeightOfArea * std::sqrt(page.high.x * page.high.y);
    if (best.empty() || cost < best_cost) {
      best_cost = cost;
      best = std::move(corners);
    }
  }
  return best;
}

}  // namespace

std::vector<Bounds> boxes_of(const Problem& problem, const Positions& positions, std::span<const Shape> shapes) {
  const std::vector<Vertex> component_of = problem.component_of_each(positions.size());
  std::vector<Bounds> boxes(problem.component_count());
  for (Vertex c = 0; c < boxes.size(); ++c)
    boxes[c] = bounds_of(std::span(positions).subspan(problem.starts[c], problem.size_of(c)));
  for (std::size_t v = problem.graph.size(); v < positions.size(); ++v) boxes[component_of[v]].add(positions[v]);
  for (std::size_t v = 0; v < shapes.size(); ++v)
    boxes[component_of[v]].add({positions[v] - widen(shapes[v].bounds()), positions[v] + widen(shapes[v].bounds())});
  return boxes;
}

Positions pack(std::vector<Bounds> boxes, const std::vector<bool>& stays, double gap) {
  Bounds kept;
  std::vector<Vertex> free;
  for (Vertex c = 0; c < boxes.size(); ++c) {
    boxes[c] = boxes[c].grown({gap / 2, gap / 2});
    stays[c] ? kept.add(boxes[c]) : free.push_back(c);
  }
  Positions shifts(boxes.size(), {0, 0});
  if (free.empty()) return shifts;
  std::stable_sort(free.begin(), free.end(), [&](Vertex a, Vertex b) { return boxes[a].size().y > boxes[b].size().y; });
  std::vector<Vec2d> sizes(free.size());
  std::transform(free.begin(), free.end(), sizes.begin(), [&](Vertex c) { return boxes[c].size(); });
  const std::vector<Vec2d> corners = tightest_corners(sizes);
  const Vec2d origin = kept.empty() ? Vec2d{-gap / 2, -gap / 2} : Vec2d{kept.high.x, kept.low.y};
  for (std::size_t i = 0; i < free.size(); ++i) shifts[free[i]] = origin + corners[i] - boxes[free[i]].low;
  return shifts;
}

void shift_components(const Problem& problem, std::span<const Vec2d> shifts, Positions& positions) {
  const std::vector<Vertex> component_of = problem.component_of_each(positions.size());
  parallel_for(positions.size(), [&](std::size_t v) { positions[v] += shifts[component_of[v]]; });
}

void set_apart(const Problem& problem, Positions& positions, std::span<const Shape> shapes) {
  constexpr double kGap = 3;
  constexpr double kShareToGrow = 0.3;
  std::vector<Bounds> boxes = boxes_of(problem, positions, shapes);
  for (Bounds& box : boxes) box = box.grown(Vec2d{kShareToGrow, kShareToGrow} * box.longer_side());
  shift_components(problem, pack(std::move(boxes), problem.anchored, kGap), positions);
}

}  // namespace isogon::host
