// Ink that is added up in each pixel, for the pictures of large drawings.
#pragma once

#include <algorithm>
#include <array>
#include <cstring>

#include "host/graph/parallel.h"
#include "io/picture/density_image.h"

namespace isogon::io {

using kernels::Vec2f;

/// A piece of an edge, or a dot.
struct Stroke {
  Vec2f from;
  Vec2f to;   ///< Of a dot, its radius and its row.
  float ink;  ///< For each pixel that it covers.
  Rgb colour;

  static Stroke dot(const Vec2f& centre, float radius, Rgb colour) { return {centre, {radius, centre.y}, 1, colour}; }
};

/// Always on the page, which a layer relies on.
Vec2f pixel_of(const Scene& scene, const Vec2d& on_page, double zoom);

/// Those of an edge, through its bends.
void add_strokes(const Scene& scene, double zoom, const Edge& edge, Index arc, float ink, Rgb colour,
                 std::vector<Stroke>& strokes);

/// Some rows of a layer, while one thread adds ink to them. A cell holds the ink, and then any colours times that.
template <int Channels>
class Strip {
 public:
  using Cell = std::array<float, Channels>;

  /// Empties it for these rows, and keeps its memory.
  void reset(Index width, Index first_row, Index last_row, Index margin) {
    margin_ = margin;
    pitch_ = width + 2 * margin;
    first_ = first_row;
    last_ = last_row;
    cells_.resize(pitch_ * (last_row - first_row + 2 * margin));
    std::memset(cells_.data(), 0, cells_.size() * sizeof(Cell));
  }

  /// As in Wu's lines, each step along the longer axis shares its ink between the two nearest pixels.
  void add_line(const Stroke& stroke) {
    const bool is_steep = std::abs(stroke.to.y - stroke.from.y) > std::abs(stroke.to.x - stroke.from.x);
    Vec2f a = is_steep ? Vec2f{stroke.from.y, stroke.from.x} : stroke.from;
    Vec2f b = is_steep ? Vec2f{stroke.to.y, stroke.to.x} : stroke.to;
    if (a.x > b.x) std::swap(a, b);
    if (!(b.x > a.x)) return;
    const float slope = (b.y - a.y) / (b.x - a.x);
    const auto top = static_cast<float>(first_ - 1);
    const auto bottom = static_cast<float>(last_ + 1);
    float low = is_steep ? top : a.x;
    float high = is_steep ? bottom : b.x;
    if (!is_steep && slope != 0) {
      low = a.x + ((slope > 0 ? top : bottom) - a.y) / slope;
      high = a.x + ((slope > 0 ? bottom : top) - a.y) / slope;
    }
    const Cell ink = cell_of(stroke, std::sqrt(1 + slope * slope));
    const Index along = is_steep ? pitch_ : 1;
    const Index aside = is_steep ? 1 : pitch_;
    const float across_at_zero = a.y + 0.5F + slope * (0.5F - a.x);
    Cell* const origin = &cells_[index_of(0, first_)];
    const Index shift = first_ * pitch_ + aside;
    // In fixed point, since converting floats would take most of the time.
    constexpr unsigned kFractionBits = 32;
    constexpr float kOne = 0x1p32F;
    const auto rise = static_cast<Index>(slope * kOne);
    const auto add_steps = [&](Index from, Index to, float length) {
      const Cell amount = scaled(ink, length);
      Index across = static_cast<Index>(across_at_zero * kOne) + rise * from;
      for (Index offset = from * along - shift; from < to; ++from, offset += along, across += rise) {
        const float share = static_cast<float>(across & 0xffffffff) * (1 / kOne);
        Cell* upper = origin + (offset + (across >> kFractionBits) * aside);
        for (int c = 0; c < Channels; ++c) {
          const float lower = amount[c] * share;
          upper[0][c] += amount[c] - lower;
          upper[aside][c] += lower;
        }
      }
    };
    const auto part_of = [&](int step) {
      return std::min(static_cast<float>(step + 1), b.x) - std::max(static_cast<float>(step), a.x);
    };
    const int first = static_cast<int>(std::clamp(low, a.x, b.x));
    const int last = static_cast<int>(std::clamp(high, a.x, b.x));
    add_steps(first, first + 1, part_of(first));
    add_steps(first + 1, last, 1);
    if (last > first) add_steps(last, last + 1, part_of(last));
  }

  void add_dot(const Stroke& dot) {
    const float reach = dot.to.x + 0.5F;
    const Cell ink = cell_of(dot, 1);
    for (auto y = static_cast<Index>(dot.from.y - reach); y <= static_cast<Index>(dot.from.y + reach); ++y) {
      for (auto x = static_cast<Index>(dot.from.x - reach); x <= static_cast<Index>(dot.from.x + reach); ++x) {
        const Vec2f centre{static_cast<float>(x) + 0.5F, static_cast<float>(y) + 0.5F};
        add(index_of(x, y), ink, std::clamp(reach - norm(centre - dot.from), 0.0F, 1.0F));
      }
    }
  }

  /// The cells of a row, from its first pixel.
  const Cell* row(Index y) const { return &cells_[index_of(0, y)]; }

 private:
  static Cell cell_of(const Stroke& stroke, float factor) {
    Cell cell{stroke.ink * factor};
    for (int c = 1; c < Channels; ++c) cell[c] = cell[0] * static_cast<float>((stroke.colour >> (8U * (c - 1))) & 255U);
    return cell;
  }
  static Cell scaled(Cell cell, float factor) {
    for (float& channel : cell) channel *= factor;
    return cell;
  }
  Index index_of(Index x, Index y) const { return (y - first_ + margin_) * pitch_ + x + margin_; }
  void add(Index index, const Cell& ink, float share) {
    for (int c = 0; c < Channels; ++c) cells_[index][c] += ink[c] * share;
  }

  Index margin_ = 0;  ///< Of cells that strokes may spill into, which saves checking each pixel.
  Index pitch_ = 0;
  Index first_ = 0;
  Index last_ = 0;
  std::vector<Cell> cells_;
};

inline constexpr Index kRowsAStrip = 40;  // So that a strip fits the second-level cache.

/// Calls `use(strips, first, last)` for the rows of each strip. Each thread keeps its `Strips`, since fresh memory
/// would take longer than the ink.
template <class Strips, class Use>
void for_each_strip(Index height, const Use& use) {
  struct alignas(64) Own {
    Strips strips;
  };
  std::vector<Own> of_threads(std::max(omp_get_max_threads(), omp_get_num_threads()));
  host::parallel_chunks(height, kRowsAStrip,
                        [&](Index first, Index last) { use(of_threads[omp_get_thread_num()].strips, first, last); });
}

/// Some strokes, from which strips are filled. Each pixel sums its strokes in their own order, whatever the threads.
class Strokes {
 public:
  /// `dot_radius` is that of the largest dot, or 0 for lines.
  Strokes(std::vector<Stroke> strokes, float dot_radius);

  /// None if they differ. Without strokes it is black.
  std::optional<Rgb> common_colour() const { return colour_; }

  /// `first` is a multiple of kRowsAStrip, and `last` at most the next.
  template <int Channels>
  void fill(Strip<Channels>& strip, Index width, Index first, Index last) const;

 private:
  std::vector<Stroke> strokes_;
  float dot_radius_;
  std::optional<Rgb> colour_;
  /// The first and last strip of each stroke, which is far less to read through than the strokes themselves.
  std::vector<std::array<std::uint16_t, 2>> reaches_;
};

}  // namespace isogon::io
