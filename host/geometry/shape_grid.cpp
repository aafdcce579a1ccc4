#include "host/geometry/shape_grid.h"

#include <bit>

namespace isogon::host {
namespace {

/// Twice the root mean square of the bounds, so that all the shapes together cover a few cells each.
Vec2d cell_for(std::span<const Shape> shapes) {
  Vec2d squares{0, 0};
  for (const Shape& shape : shapes)
    squares += {kernels::square<double>(shape.bounds().x), kernels::square<double>(shape.bounds().y)};
  const auto side = [&](double sum) { return sum > 0 ? 2 * std::sqrt(sum / static_cast<double>(shapes.size())) : 1; };
  return {side(squares.x), side(squares.y)};
}

}  // namespace

ShapeGrid::ShapeGrid(const Positions& positions, std::span<const Shape> shapes)
    : positions_(positions),
      shapes_(shapes),
      cell_(cell_for(shapes)),
      heads_(std::bit_ceil(4 * shapes.size() + 1), -1) {}

void ShapeGrid::insert(Vertex v) {
  for_each_bucket(positions_[v], shapes_[v], [&](std::size_t bucket) {
    entries_.push_back({v, heads_[bucket]});
    heads_[bucket] = std::ssize(entries_) - 1;
  });
}

double ShapeGrid::least_apartness(Vertex v, const Vec2d& at) const {
  constexpr int kEnough = 32;
  double least = 1;
  int found = 0;
  for_each_bucket(at, shapes_[v], [&](std::size_t bucket) {
    for (Index entry = heads_[bucket]; entry >= 0 && found < kEnough; entry = entries_[entry].next) {
      const Vertex u = entries_[entry].vertex;
      const double apart = apartness(at - positions_[u], shapes_[v], shapes_[u]);
      if (apart >= 1 || shapes_[v].bounds().x + shapes_[u].bounds().x == 0) continue;
      least = std::min(least, apart);
      ++found;
    }
  });
  return least;
}

Overlaps find_overlaps(const Positions& positions, std::span<const Shape> shapes) {
  ShapeGrid grid(positions, shapes);
  Overlaps overlaps;
  for (Vertex v = 0; v < shapes.size(); ++v) {
    const double apart = grid.least_apartness(v, positions[v]);
    overlaps = {overlaps.vertices + (apart < 1 ? 1 : 0), std::min(overlaps.least_apartness, apart)};
    grid.insert(v);
  }
  return overlaps;
}

double growth_to_part(const Positions& positions, std::vector<Shape> shapes, double most) {
  constexpr double kBeyondRounding = 1.001;
  for (double growth = 1;;) {
    const Overlaps overlaps = find_overlaps(positions, shapes);
    if (overlaps.vertices == 0) return growth;
    const double step = kBeyondRounding / overlaps.least_apartness;
    growth *= step;
    if (!(growth <= most)) return HUGE_VAL;
    for (Shape& shape : shapes) shape = shape.scaled(static_cast<float>(1 / step));
  }
}

}  // namespace isogon::host
