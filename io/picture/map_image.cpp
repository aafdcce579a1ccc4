#include <utility>
#include "host/graph/parallel.h"
#include "io/picture/ink.h"
#include "io/picture/map.h"
#include "kernels/core/random.h"

namespace isogon::io {
namespace {

struct MapStrokes {
  std::vector<Stroke> between;
  std::vector<Stroke> inside;
  std::vector<Stroke> lifelines;
};

double ink_of(const std::vector<Stroke>& strokes) {
  return host::sum_over(0, strokes.size(),
                        [&](std::size_t s) { return 1.0 * strokes[s].ink * norm(strokes[s].to - strokes[s].from); });
}

/// Where long strokes cover the page many times over, a sample of them gives the same haze.
std::vector<Stroke> thinned(std::vector<Stroke> strokes, const DensityImage& image, float most_cover) {
  constexpr int kCell = 24;  // In pixels.
  constexpr int kSamples = 4;
  const Index columns = image.width / kCell + 2;
  std::vector<float> cover(columns * (image.height / kCell + 2));
  const auto is_long = [](const Stroke& stroke) { return norm2(stroke.to - stroke.from) > kCell * kCell; };
  const auto cell_at = [&](const Stroke& stroke, float share) -> float& {
    const Vec2f at = (stroke.from + (stroke.to - stroke.from) * share) * (1.0F / kCell);
    return cover[static_cast<Index>(at.y) * columns + static_cast<Index>(at.x)];
  };
  for (std::size_t s = 0; s < strokes.size(); ++s) {
    if (!is_long(strokes[s])) continue;
    const float each = norm(strokes[s].to - strokes[s].from) / (kSamples * kCell * kCell);
    const float shift = kernels::unit_interval(kernels::mix(0, s));
    for (int i = 0; i < kSamples; ++i) cell_at(strokes[s], (static_cast<float>(i) + shift) / kSamples) += each;
  }
  host::parallel_for(strokes.size(), [&](std::size_t s) {
    if (!is_long(strokes[s])) return;
    float least = kernels::kHuge;
    for (int i = 0; i < kSamples; ++i)
      least = std::min(least, cell_at(strokes[s], static_cast<float>(i) / (kSamples - 1)));
    const float stands_for = std::max(least / most_cover, 1.0F);
    strokes[s].ink *= kernels::unit_interval(kernels::mix(1, s)) * stands_for < 1 ? stands_for : 0;
  });
  std::erase_if(strokes, [](const Stroke& stroke) { return stroke.ink == 0; });
  return strokes;
}

MapStrokes strokes_of_map(const Scene& scene, double zoom) {
  const host::Graph& graph = scene.product.graph;
  const MapEdges edges(scene);
  MapStrokes strokes;
  kernels::reserve_large(strokes.between, graph.edge_count());
  kernels::reserve_large(strokes.inside, graph.edge_count());
  kernels::reserve_large(strokes.lifelines, graph.size());
  graph.for_each_edge([&](Vertex u, Vertex v, Index arc) {
    if (scene.style_of(arc) == Scene::kNotPainted) return;
    const bool is_inside = edges.is_inside(u, v);
    const bool is_toned = !scene.colouring.of_edges.empty();
    const Rgb colour = is_toned ? scene.line_styles[scene.style_of(arc)].colour
                                : scene.colouring.palette[scene.colouring.of_vertices[u]];
    add_strokes(scene, zoom, {u, v}, arc, static_cast<float>(edges.ink(u, v, arc)), colour,
                is_inside || is_toned ? strokes.inside : strokes.between);
    if (edges.is_lifeline(arc)) add_strokes(scene, zoom, {u, v}, arc, 1, 0, strokes.lifelines);
  });
  return strokes;
}

/// Those of higher degree are larger.
std::vector<Stroke> dots_of_map(const Scene& scene, double zoom, float largest) {
  constexpr double kUsualRadius = 0.1;  // Of the side, over the root of the vertices.
  constexpr float kExponent = 0.3F;
  constexpr double kTowardText = 0.12;
  constexpr float kSmallest = 0.4F;
  const host::Graph& graph = scene.product.graph;
  const auto usual = static_cast<float>(kUsualRadius * scene.side * zoom / std::sqrt(graph.size()));
  const auto mean_degree = static_cast<float>(graph.targets.size()) / static_cast<float>(graph.size());
  std::vector<Rgb> palette = scene.colouring.palette;
  for (Rgb& colour : palette) colour = blend(colour, scene.inks.text, kTowardText);
  std::vector<Stroke> dots(scene.marks.empty() ? scene.dots.size() : 0);
  host::parallel_for(dots.size(), [&](std::size_t i) {
    const Vertex v = scene.dots[i];
    const float degree = std::max(static_cast<float>(graph.degree(v)), 1.0F);
    dots[i] = Stroke::dot(pixel_of(scene, scene.vertex(v), zoom),
                          std::clamp(usual * kernels::rough_power(degree / mean_degree, kExponent), kSmallest, largest),
                          palette[scene.colouring.of_vertices[v]]);
  });
  return dots;
}

/// The opacity of some ink, over that ink. The opacity rises toward the cap much as 1 - exp(-gain ink) does toward 1.
struct Saturation {
  float gain;
  float cap;

  float operator()(float ink) const {
    const float half_and_one = 1 + gain * ink / 2;
    return cap * gain * half_and_one / (1 + gain * ink * half_and_one);
  }
};

}  // namespace

void paint_map(const Scene& scene, DensityImage& image) {
  // Each layer has a budget of ink for each pixel and a cap on its opacity, so that no graph floods the page.
  constexpr double kInkBetween = 0.1;
  constexpr double kInkInside = 0.3;
  constexpr float kCapBetween = 0.3F;
  constexpr float kCapInside = 0.6F;
  constexpr float kOpacityOfLifeline = 0.32F;
  constexpr float kInkOfDot = 2.2F;
  constexpr float kMostCover = 3;
  constexpr float kMostCoverOfLifelines = 1.5F;
  constexpr double kLargestDotsASide = 220;
  const auto pixels = static_cast<double>(image.pixels.size());
  MapStrokes strokes = strokes_of_map(scene, image.zoom);
  const auto gain_for = [&](const std::vector<Stroke>& some, double budget) {
    return static_cast<float>(std::min(budget * pixels / ink_of(some), 1.0));
  };
  const Saturation of_between{gain_for(strokes.between, kInkBetween), kCapBetween};
  const Saturation of_inside{gain_for(strokes.inside, kInkInside), kCapInside};
  const Saturation of_dots{kInkOfDot, 1};
  const Strokes between(thinned(std::move(strokes.between), image, kMostCover), 0);
  const Strokes inside(thinned(std::move(strokes.inside), image, kMostCover), 0);
  const Strokes lifelines(thinned(std::move(strokes.lifelines), image, kMostCoverOfLifelines), 0);
  const float largest = std::max(static_cast<float>(scene.side * image.zoom / kLargestDotsASide), 1.0F);
  const Strokes dots(dots_of_map(scene, image.zoom, largest), largest);
  const auto grey = static_cast<float>(scene.colouring.palette[0] & 255U);
  using Strips = std::tuple<Strip<1>, Strip<1>, Strip<4>, Strip<4>>;
  for_each_strip<Strips>(image.height, [&](Strips& strips, Index first, Index last) {
    auto& [haze, threads, tints, spots] = strips;
    between.fill(haze, image.width, first, last);
    lifelines.fill(threads, image.width, first, last);
    inside.fill(tints, image.width, first, last);
    dots.fill(spots, image.width, first, last);
    for (Index y = first; y < last; ++y) {
      for (Index x = 0; x < image.width; ++x) {
        const float ink = haze.row(y)[x][0];
        const float thread = threads.row(y)[x][0];
        const std::array<float, 4>& tint = tints.row(y)[x];
        const std::array<float, 4>& spot = spots.row(y)[x];
        if (ink + thread + tint[0] + spot[0] == 0) continue;
        const float spot_share = of_dots(spot[0]);
        const float past_spot = 1 - spot_share * spot[0];
        const float tint_share = of_inside(tint[0]);
        const float tinted = tint_share * tint[0];
        const float greyed =
            std::max(of_between(ink) * ink, kOpacityOfLifeline * std::min(thread, 1.0F) - tinted) * (1 - tinted);
        auto pixel = static_cast<std::uint32_t>(255 * (1 - past_spot * (1 - tinted - greyed))) << 24U;
        for (unsigned c = 1; c < 4; ++c)
          pixel |= static_cast<std::uint32_t>(
                       static_cast<int>(spot_share * spot[c] + past_spot * (tint_share * tint[c] + greyed * grey)))
                   << (8 * (c - 1));
        image.pixels[y * image.width + x] = pixel;
      }
    }
  });
}

}  // namespace isogon::io
