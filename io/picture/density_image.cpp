#include "io/picture/density_image.h"

#include <algorithm>
#include <numeric>

#include "host/graph/parallel.h"
#include "io/picture/ink.h"

namespace isogon::io {
namespace {

/// The ink of some edges, or of dots.
class Layer {
 public:
  Layer(const Strokes& strokes, Index width, Index height)
      : ink_(width * height),
        colours_(strokes.common_colour() ? 0 : ink_.size()),
        colour_(strokes.common_colour().value_or(0)) {
    colours_.empty() ? fill<1>(strokes, width, height) : fill<4>(strokes, width, height);
    set_depths();
  }

  float ink(std::size_t pixel) const { return ink_[pixel]; }
  Rgb colour(std::size_t pixel) const { return colours_.empty() ? colour_ : colours_[pixel]; }
  /// From 0 for the ink of one stroke, to 1 for nearly the most that any pixel has.
  float depth(std::size_t pixel) const { return depths_[level_of(ink_[pixel])]; }

 private:
  static constexpr unsigned kLevels = 32 * 32;

  /// Each pixel gets the mean colour of its ink.
  template <int Channels>
  void fill(const Strokes& strokes, Index width, Index height) {
    for_each_strip<Strip<Channels>>(height, [&](Strip<Channels>& strip, Index first, Index last) {
      strokes.fill(strip, width, first, last);
      for (Index y = first; y < last; ++y) {
        for (Index x = 0, pixel = y * width; x < width; ++x, ++pixel) {
          const auto& cell = strip.row(y)[x];
          ink_[pixel] = cell[0];
          for (int c = 1; c < Channels && cell[0] > 0; ++c)
            colours_[pixel] |= static_cast<Rgb>(std::clamp(cell[c] / cell[0] + 0.5F, 0.0F, 255.0F)) << (8U * (c - 1));
        }
      }
    });
  }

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

/// A colour that is multiplied by its opacity.
struct Tone {
  std::array<float, 3> channels;
  float opacity;

  /// A `shade` from 0 to 1 goes from the colour to `toward`.
  Tone(Rgb colour, Rgb toward, float shade, float own_opacity) : channels(), opacity(own_opacity) {
    for (unsigned c = 0; c < 3; ++c) {
      const auto own = static_cast<float>((colour >> (8 * c)) & 255U);
      channels[c] = opacity * (own + shade * (static_cast<float>((toward >> (8 * c)) & 255U) - own));
    }
  }

  Tone over(Tone below) const {
    for (unsigned c = 0; c < 3; ++c) below.channels[c] = channels[c] + below.channels[c] * (1 - opacity);
    below.opacity = opacity + below.opacity * (1 - opacity);
    return below;
  }
  std::uint32_t packed() const {
    auto pixel = static_cast<std::uint32_t>(255 * opacity) << 24U;
    for (unsigned c = 0; c < 3; ++c) pixel |= static_cast<std::uint32_t>(channels[c]) << (8 * c);
    return pixel;
  }
};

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
    add_strokes(scene, zoom, {u, v}, arc, static_cast<float>(fading), scene.line_styles[scene.style_of(arc)].colour,
                strokes);
  });
  return strokes;
}

std::vector<Stroke> strokes_of_dots(const Scene& scene, double zoom, float radius) {
  std::vector<Stroke> strokes;
  if (!scene.marks.empty()) return strokes;
  strokes.reserve(scene.dots.size());
  for (const Vertex v : scene.dots)
    strokes.push_back(Stroke::dot(pixel_of(scene, scene.vertex(v), zoom), radius, scene.fill_of(v)));
  return strokes;
}

}  // namespace

DensityImage::DensityImage(const Scene& scene, double pixels_a_unit)
    : zoom(pixels_a_unit),
      width(static_cast<int>(std::max(std::lround(scene.size.x * zoom), 1L))),
      height(static_cast<int>(std::max(std::lround(scene.size.y * zoom), 1L))),
      pixels(kernels::large_vector<std::uint32_t>(Index{width} * height)) {
  if (scene.colouring.is_map) {
    paint_map(scene, *this);
    return;
  }
  constexpr float kPalenessOfLoneDot = 0.25F;
  const bool is_hazy = scene.is_dense && !has_few_edges(scene);
  const float opacity_of_lone_edge = is_hazy ? 0.36F : 0.85F;
  const float opacity_of_most_edges = is_hazy ? 0.68F : 1;
  const float most_darkening = scene.colouring.of_vertices.empty() ? 0.9F : 0.4F;
  const Layer edges({strokes_of_edges(scene, zoom), 0}, width, height);
  const auto radius = static_cast<float>(std::max(scene.dot_radius * zoom, 1.0));
  const Layer dots({strokes_of_dots(scene, zoom, radius), radius}, width, height);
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
    pixels[pixel] = dot.over(edge).packed();
  };
  host::parallel_for(pixels.size(), paint, kRowsAStrip * width);
}

double zoom_for_embedding(const Scene& scene) {
  constexpr double kLongestSide = 3000;  // In pixels: a page at 300 to the inch.
  return kLongestSide / std::max(scene.size.x, scene.size.y);
}

}  // namespace isogon::io
