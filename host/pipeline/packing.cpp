#include "host/pipeline/packing.h"

#include <numeric>
#include <tuple>

#include "host/graph/bounds.h"
#include "host/graph/parallel.h"
#include "kernels/core/random.h"
#include "kernels/cpu/radix_sort.h"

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
  std::vector<Vec2d> best;
  double best_extent = HUGE_VAL;
  for (const double stretch : {1.0, 1.1, 1.2, 1.35, 1.5, 1.8}) {
    std::vector<Vec2d> corners = strip_corners(sizes, std::max(widest, std::sqrt(area)) * stretch);
    double extent = 0;
    for (std::size_t i = 0; i < sizes.size(); ++i)
      extent = std::max({extent, corners[i].x + sizes[i].x, 1.3 * (corners[i].y + sizes[i].y)});
    if (extent < best_extent) {
      best_extent = extent;
      best = std::move(corners);
    }
  }
  return best;
}

}  // namespace

void pack(std::span<const Vertex> component_of, const std::vector<bool>& anchored, const Spacing& spacing,
          Positions& positions) {
  std::vector<Bounds> boxes(anchored.size());
  for (std::size_t v = 0; v < positions.size(); ++v) boxes[component_of[v]].add(positions[v]);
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

std::vector<Vertex> coincident_vertices(const Positions& positions, std::span<const std::uint8_t> preferred) {
  std::vector<std::uint64_t> hashes(positions.size());
  std::vector<Vertex> order(positions.size());
  const int bits = static_cast<int>(std::bit_width(positions.size())) + 2;
  parallel_for(static_cast<Vertex>(positions.size()), [&](Vertex v) {
    const auto word = [](double x) { return std::bit_cast<std::uint64_t>(x + 0.0); };
    hashes[v] = kernels::mix(kernels::mix(word(positions[v].x), 0), word(positions[v].y)) >> (64 - bits);
    order[v] = v;
  });
  kernels::radix_sort(hashes.data(), order.data(), std::ssize(order), bits);
  const auto rank = [&](Vertex v) {
    return std::tuple(positions[v].x, positions[v].y, preferred.empty() || preferred[v] == 0, v);
  };
  std::vector<Vertex> repeats;
  std::vector<Vertex> bucket;
  for (std::size_t first = 0, last = 1; first < order.size(); first = last++) {
    while (last < order.size() && hashes[last] == hashes[first]) ++last;
    if (last - first == 1) continue;
    bucket.clear();
    std::copy_if(&order[first], order.data() + last, std::back_inserter(bucket),
                 [&](Vertex v) { return is_known(positions[v]); });
    std::sort(bucket.begin(), bucket.end(), [&](Vertex a, Vertex b) { return rank(a) < rank(b); });
    for (std::size_t i = 1; i < bucket.size(); ++i)
      if (positions[bucket[i]] == positions[bucket[i - 1]]) repeats.push_back(bucket[i]);
  }
  return repeats;
}

void separate(Positions& positions, std::span<const std::uint8_t> pinned, double distance) {
  for (std::uint64_t round = 0;; ++round) {
    std::vector<Vertex> repeats = coincident_vertices(positions, pinned);
    std::erase_if(repeats, [&](Vertex v) { return !pinned.empty() && pinned[v] != 0; });
    if (repeats.empty()) return;
    for (const Vertex v : repeats) {
      const double representable = 1e-14 * static_cast<double>(1 + round * round) * norm(positions[v]);
      positions[v] += widen(kernels::random_offset(kernels::mix(round, v))) * std::max(distance, representable);
    }
  }
}

}  // namespace isogon::host
