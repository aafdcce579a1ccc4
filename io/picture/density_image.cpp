#include "io/picture/density_image.h"

#include <algorithm>
#include <numeric>

#include "host/graph/parallel.h"

namespace isogon::io {
namespace {

using kernels::Vec2f;

constexpr Index kRowsAStrip = 40;  // So that a strip fits the second-level cache.
constexpr std::size_t kStrokesABlock = 4096;
constexpr Index kLeastMargin = 6;

/// A piece of an edge, or with equal ends a dot.
struct Stroke {
  Vec2f from;
  Vec2f to;
  float ink;  ///< For each pixel of its length, or for the whole of a dot.
  Rgb colour;
};

/// Some rows of a layer, while one thread adds ink to them. A cell holds the ink, and then any colours times that.
template <int Channels>
class Strip {
 public:
  Strip(Index width, Index first_row, Index last_row, Index margin)
      : margin_(margin),
        width_(width),
        pitch_(width + 2 * margin),
        first_(first_row),
        last_(last_row),
        cells_(pitch_ * (last_row - first_row + 2 * margin)) {}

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

  void add_dot(const Stroke& dot, float radius) {
    const float reach = radius + 0.5F;
    const Cell ink = cell_of(dot, 1);
    for (auto y = static_cast<Index>(dot.from.y - reach); y <= static_cast<Index>(dot.from.y + reach); ++y) {
      for (auto x = static_cast<Index>(dot.from.x - reach); x <= static_cast<Index>(dot.from.x + reach); ++x) {
        const Vec2f centre{static_cast<float>(x) + 0.5F, static_cast<float>(y) + 0.5F};
        add(index_of(x, y), ink, std::clamp(reach - norm(centre - dot.from), 0.0F, 1.0F));
      }
    }
  }

  /// Into the arrays of the whole layer. Each pixel gets the mean colour of its ink.
  void store(std::vector<float>& ink, std::vector<Rgb>& colours) const {
    for (Index y = first_; y < last_; ++y) {
      for (Index x = 0, pixel = y * width_; x < width_; ++x, ++pixel) {
        const Cell& cell = cells_[index_of(x, y)];
        ink[pixel] = cell[0];
        for (int c = 1; c < Channels && cell[0] > 0; ++c)
          colours[pixel] |= static_cast<Rgb>(std::clamp(cell[c] / cell[0] + 0.5F, 0.0F, 255.0F)) << (8U * (c - 1));
      }
    }
  }

 private:
  using Cell = std::array<float, Channels>;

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

  Index margin_;  ///< Of cells that strokes may spill into, which saves checking each pixel.
  Index width_;
  Index pitch_;
  Index first_;
  Index last_;
  std::vector<Cell> cells_;
};

/// The ink of the edges, or of the dots. Each pixel sums its strokes in their own order, whatever the threads.
class Layer {
 public:
  /// `dot_radius` is 0 for lines.
  Layer(const std::vector<Stroke>& strokes, float dot_radius, Index width, Index height)
      : ink_(width * height), colour_(strokes.empty() ? 0 : strokes[0].colour) {
    if (std::ranges::any_of(strokes, [&](const Stroke& stroke) { return stroke.colour != colour_; }))
      colours_.resize(ink_.size());
    // The first and last strip of each stroke, which is far less to read through than the strokes themselves.
    std::vector<std::array<std::uint16_t, 2>> reaches(strokes.size());
    host::parallel_for(strokes.size(), [&](std::size_t s) {
      const auto [top, bottom] = std::minmax(strokes[s].from.y, strokes[s].to.y);
      reaches[s] = {static_cast<std::uint16_t>(std::max(top - dot_radius - 1, 0.0F) / kRowsAStrip),
                    static_cast<std::uint16_t>((bottom + dot_radius + 1) / kRowsAStrip)};
    });
    host::parallel_chunks(height, kRowsAStrip, [&](Index first, Index last) {
      const Index margin = kLeastMargin + 2 * std::lround(dot_radius);
      const auto fill = [&](auto strip) {
        const Index own = first / kRowsAStrip;
        std::vector<std::size_t> met(kStrokesABlock + 1);
        for (std::size_t block = 0; block < strokes.size(); block += kStrokesABlock) {
          // Without a branch, which could not be predicted.
          std::size_t count = 0;
          for (std::size_t s = block; s < std::min(block + kStrokesABlock, strokes.size()); ++s) {
            met[count] = s;
            count += static_cast<std::size_t>(reaches[s][0] <= own) & static_cast<std::size_t>(own <= reaches[s][1]);
          }
          for (const std::size_t s : std::span(met).first(count))
            dot_radius > 0 ? strip.add_dot(strokes[s], dot_radius) : strip.add_line(strokes[s]);
        }
        strip.store(ink_, colours_);
      };
      colours_.empty() ? fill(Strip<1>(width, first, last, margin)) : fill(Strip<4>(width, first, last, margin));
    });
    set_depths();
  }

  float ink(std::size_t pixel) const { return ink_[pixel]; }
  Rgb colour(std::size_t pixel) const { return colours_.empty() ? colour_ : colours_[pixel]; }
  /// From 0 for the ink of one stroke, to 1 for nearly the most that any pixel has.
  float depth(std::size_t pixel) const { return depths_[level_of(ink_[pixel])]; }

 private:
  static constexpr unsigned kLevels = 32 * 32;

  /// 32 to each doubling, from a float's bits.
  static unsigned level_of(float ink) {
    return std::min((kernels::as_bits(std::max(ink, 1.0F)) - kernels::as_bits(1.0F)) >> 18U, kLevels - 1);
  }

  /// Halfway between the logarithm, which is true to ratios, and the rank, which uses every tone however the ink is
  /// spread.
  void set_depths() {
    constexpr std::size_t kStride = 7;
    constexpr float kShareOfDarkest = 0.9995F;
    constexpr unsigned kLeastRange = 64;  // In levels.
    std::array<Index, kLevels> below{};
    for (std::size_t pixel = 0; pixel < ink_.size(); pixel += kStride) ++below[level_of(ink_[pixel])];
    below[0] = 0;
    std::partial_sum(below.begin(), below.end(), below.begin());
    const auto rank_of = [&](unsigned level) {
      return static_cast<float>(below[level]) / static_cast<float>(below.back() + 1);
    };
    unsigned darkest = kLeastRange;
    while (below[darkest] < below.back() && rank_of(darkest) < kShareOfDarkest) ++darkest;
    for (unsigned level = 0; level < kLevels; ++level)
      depths_[level] = (std::min(static_cast<float>(level) / static_cast<float>(darkest), 1.0F) + rank_of(level)) / 2;
  }

  std::vector<float> ink_;
  std::vector<Rgb> colours_;
  Rgb colour_;
  std::array<float, kLevels> depths_{};
};

/// Always on the page, which a strip relies on.
Vec2f pixel_of(const Scene& scene, const Vec2d& on_page, double zoom) {
  return narrow(Vec2d{std::clamp(on_page.x, 0.0, scene.size.x), std::clamp(on_page.y, 0.0, scene.size.y)} * zoom);
}

/// As in a tree, where each edge is all that joins two parts.
bool has_few_edges(const Scene& scene) { return scene.product.graph.edge_count() < scene.product.graph.size(); }

/// Long edges get less ink for each pixel, or those between communities would hide the short ones within them. A
/// vertex's only edge keeps all its ink.
std::vector<Stroke> strokes_of_edges(const Scene& scene, double zoom) {
  constexpr double kMediansInLongEdge = 4;
  const double long_edge = kMediansInLongEdge * std::max(scene.edge_length, 1.0);
  constexpr double kFaintest = 0.35;
  constexpr double kBetweenGroups = 0.04;
  const host::Grouping* groups = scene.product.drawing.structure.groups.get();
  const host::Graph& graph = scene.product.graph;
  const auto in_pixels = [&](const Vec2d& on_page) { return pixel_of(scene, on_page, zoom); };
  std::vector<Stroke> strokes;
  strokes.reserve(graph.edge_count() * (scene.product.drawing.bends_per_edge + 1));
  graph.for_each_edge([&](Vertex u, Vertex v, Index arc) {
    if (scene.style_of(arc) == Scene::kNotPainted) return;
    const bool is_only = has_few_edges(scene) || graph.degree(u) == 1 || graph.degree(v) == 1;
    const bool is_between_groups = groups != nullptr && groups->of_vertices[u] != groups->of_vertices[v];
    const double fading = is_between_groups ? kBetweenGroups
                          : is_only
                              ? 1
                              : std::clamp(long_edge / (norm(scene.vertex(u) - scene.vertex(v)) + 1), kFaintest, 1.0);
    const Rgb colour = scene.line_styles[scene.style_of(arc)].colour;
    Vec2f from = in_pixels(scene.vertex(u));
    const auto line_to = [&](const Vec2d& on_page) {
      strokes.push_back({from, in_pixels(on_page), static_cast<float>(fading), colour});
      from = strokes.back().to;
    };
    for (const Vec2d& bend : scene.product.drawing.bends_of(arc)) line_to(scene.to_page(bend));
    line_to(scene.vertex(v));
  });
  return strokes;
}

std::vector<Stroke> strokes_of_dots(const Scene& scene, double zoom) {
  std::vector<Stroke> strokes;
  if (!scene.marks.empty()) return strokes;
  strokes.reserve(scene.dots.size());
  for (const Vertex v : scene.dots)
    strokes.push_back(
        {pixel_of(scene, scene.vertex(v), zoom), pixel_of(scene, scene.vertex(v), zoom), 1, scene.fill_of(v)});
  return strokes;
}

/// A colour with its opacity, not yet multiplied by it.
struct Tone {
  std::array<float, 3> channels;
  float opacity;

  /// A `shade` from 0 to 1 goes from the colour to `toward`.
  Tone(Rgb colour, Rgb toward, float shade, float own_opacity) : channels(), opacity(own_opacity) {
    for (unsigned c = 0; c < 3; ++c) {
      const auto own = static_cast<float>((colour >> (8 * c)) & 255U);
      channels[c] = own + shade * (static_cast<float>((toward >> (8 * c)) & 255U) - own);
    }
  }

  std::uint32_t over(const Tone& below) const {
    const float through = below.opacity * (1 - opacity);
    auto pixel = static_cast<std::uint32_t>(255 * (opacity + through)) << 24U;
    for (unsigned c = 0; c < 3; ++c)
      pixel |= static_cast<std::uint32_t>(channels[c] * opacity + below.channels[c] * through) << (8 * c);
    return pixel;
  }
};

}  // namespace

DensityImage::DensityImage(const Scene& scene, double pixels_a_unit)
    : zoom(pixels_a_unit),
      width(static_cast<int>(std::max(std::lround(scene.size.x * zoom), 1L))),
      height(static_cast<int>(std::max(std::lround(scene.size.y * zoom), 1L))),
      pixels(Index{width} * height) {
  constexpr float kPalenessOfLoneDot = 0.25F;
  const bool is_hazy = scene.is_dense && !has_few_edges(scene);
  const float opacity_of_lone_edge = is_hazy ? 0.36F : 0.85F;
  const float opacity_of_most_edges = is_hazy ? 0.68F : 1;
  const float most_darkening = scene.colouring.of_vertices.empty() ? 0.9F : 0.4F;
  const Layer edges(strokes_of_edges(scene, zoom), 0, width, height);
  const Layer dots(strokes_of_dots(scene, zoom), static_cast<float>(std::max(scene.dot_radius * zoom, 1.0)), width,
                   height);
  const Rgb deepest = is_dark(scene.inks.paper) ? 0xffffff : 0x000000;
  const auto paint = [&](std::size_t pixel) {
    if (edges.ink(pixel) == 0 && dots.ink(pixel) == 0) return;
    const float opacity = opacity_of_lone_edge * std::min(edges.ink(pixel), 1.0F) +
                          (opacity_of_most_edges - opacity_of_lone_edge) * edges.depth(pixel);
    const Tone edge(edges.colour(pixel), deepest, 0, opacity);
    // Sparse dots are paler than their colour, and the densest darker.
    const float shade = -kPalenessOfLoneDot + (kPalenessOfLoneDot + most_darkening) * dots.depth(pixel);
    const Tone dot(dots.colour(pixel), shade < 0 ? scene.inks.paper : deepest, std::abs(shade),
                   std::min(dots.ink(pixel), 1.0F));
    pixels[pixel] = dot.over(edge);
  };
  host::parallel_for(pixels.size(), paint, kRowsAStrip * width);
}

double zoom_for_embedding(const Scene& scene) {
  constexpr double kLongestSide = 3000;  // In pixels: a page at 300 to the inch.
  return kLongestSide / std::max(scene.size.x, scene.size.y);
}

}  // namespace isogon::io
