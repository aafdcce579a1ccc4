#include <functional>
#include <numbers>

#include "io/picture/map.h"

namespace isogon::io {
namespace {

constexpr std::size_t kHues = 12;

/// From Ottosson's OKLCH, in which equal steps of hue look about equal.
Rgb from_oklch(double lightness, double chroma, double hue) {
  constexpr double kGamma = 2.2;
  const double a = chroma * std::cos(hue);
  const double b = chroma * std::sin(hue);
  const double l = std::pow(lightness + 0.39634 * a + 0.21580 * b, 3);
  const double m = std::pow(lightness - 0.10556 * a - 0.06385 * b, 3);
  const double s = std::pow(lightness - 0.08948 * a - 1.29149 * b, 3);
  Rgb colour = 0;
  for (const double linear : {4.07674 * l - 3.30771 * m + 0.23097 * s, -1.26844 * l + 2.60976 * m - 0.34132 * s,
                              -0.00420 * l - 0.70342 * m + 1.70761 * s})
    colour = (colour << 8U) | static_cast<Rgb>(std::lround(255 * std::pow(std::clamp(linear, 0.0, 1.0), 1 / kGamma)));
  return colour;
}

double hue_angle(std::size_t hue) { return 2 * std::numbers::pi * static_cast<double>(hue) / kHues; }

/// Grey for no community, and then the hues from blue on. Neighbouring hues also differ in lightness.
std::vector<Rgb> map_palette(const Inks& inks) {
  constexpr double kBlue = 4.45;
  constexpr double kChroma = 0.17;
  constexpr double kLightnessStep = 0.04;
  const double lightness = is_dark(inks.paper) ? 0.76 : 0.6;
  std::vector<Rgb> palette{is_dark(inks.paper) ? 0x9e9e9eU : 0x808080U};
  for (std::size_t hue = 0; hue < kHues; ++hue)
    palette.push_back(
        from_oklch(lightness + (hue % 2 == 1 ? kLightnessStep : -kLightnessStep), kChroma, kBlue + hue_angle(hue)));
  return palette;
}

/// The largest chooses first.
std::vector<std::uint32_t> choose_hues(const Product& product) {
  constexpr std::size_t kMostAvoided = 300;
  constexpr double kSharpness = 4;
  constexpr double kOverlap = 0.3;
  const std::vector<Territory> territories = territories_of(product);
  std::array<double, kHues> likeness{};
  for (std::size_t step = 0; step < kHues; ++step)
    likeness[step] = std::exp(kSharpness * (std::cos(hue_angle(step)) - 1));
  std::vector<std::uint32_t> hues;
  for (const Territory& own : territories) {
    std::array<double, kHues> nearness{};
    for (std::size_t c = 0; c < std::min(hues.size(), kMostAvoided); ++c) {
      const double reach2 = kernels::square(own.radius + territories[c].radius) + 1e-300;
      nearness[hues[c]] +=
          std::sqrt(product.communities->sizes[c]) / (kOverlap + norm2(own.centre - territories[c].centre) / reach2);
    }
    std::array<double, kHues> clashes{};
    for (std::size_t hue = 0; hue < kHues; ++hue)
      for (std::size_t other = 0; other < kHues; ++other)
        clashes[hue] += nearness[other] * likeness[(hue + kHues - other) % kHues];
    hues.push_back(static_cast<std::uint32_t>(std::ranges::min_element(clashes) - clashes.begin()));
  }
  return hues;
}

}  // namespace

std::vector<Territory> territories_of(const Product& product) {
  constexpr Vertex kMostSampled = 500;
  const host::Communities& communities = *product.communities;
  std::vector<host::Positions> samples(communities.count());
  std::vector<Vertex> seen(communities.count());
  for (Vertex v = 0; v < product.graph.size(); ++v)
    if (const Vertex c = communities.of_vertices[v];
        c != host::kNoVertex && seen[c]++ % (communities.sizes[c] / kMostSampled + 1) == 0)
      samples[c].push_back(product.drawing.positions[v]);
  std::vector<Territory> territories;
  for (host::Positions& sample : samples) {
    const auto median = [&](const auto& value) {
      const auto middle = sample.begin() + std::ssize(sample) / 2;
      std::ranges::nth_element(sample, middle, {}, value);
      return std::invoke(value, *middle);
    };
    const Vec2d centre{median(&Vec2d::x), median(&Vec2d::y)};
    territories.push_back({centre, median([&](const Vec2d& at) { return norm(at - centre); })});
  }
  return territories;
}

Colouring colour_as_map(const Product& product, const Inks& inks) {
  const std::vector<std::uint32_t> hues = choose_hues(product);
  Colouring colouring;
  colouring.is_map = true;
  colouring.palette = map_palette(inks);
  for (const Vertex c : product.communities->of_vertices)
    colouring.of_vertices.push_back(c == host::kNoVertex ? 0 : hues[c] + 1);
  return colouring;
}

}  // namespace isogon::io
