#include "host/graph/parallel.h"
#include "io/picture/scene.h"
#include "kernels/core/random.h"

namespace isogon::io {
namespace {

constexpr int kShades = 7;  ///< Each half as opaque as the last. An eighth would round to nothing in eight bits.

/// How many times over each part of the page would be inked.
class InkMap {
 public:
  explicit InkMap(const Scene& scene)
      : scene_(scene), cell_(std::max(scene.size.x, scene.size.y) / kCells + 1e-9), ink_(kCells * kCells) {
    scene.product.graph.for_each_edge([&](Vertex u, Vertex v, Index arc) {
      const double area = norm(scene.vertex(u) - scene.vertex(v)) * scene.stroke;
      for_each_sample(u, v, arc, [&](std::size_t cell) { ink_[cell] += area / (kSamples * cell_ * cell_); });
    });
  }

  double along(Vertex u, Vertex v, Index arc) const {
    double mean = 0;
    for_each_sample(u, v, arc, [&](std::size_t cell) { mean += ink_[cell] / kSamples; });
    return mean;
  }

 private:
  static constexpr std::size_t kCells = 96;
  static constexpr int kSamples = 8;

  /// Each edge's samples are shifted by its own amount, so that those of many leave no pattern.
  template <class Use>
  void for_each_sample(Vertex u, Vertex v, Index arc, Use use) const {
    const double shift = kernels::unit_interval(kernels::mix(0, arc));
    const auto index = [&](double x) { return static_cast<std::size_t>(std::clamp(x / cell_, 0.0, kCells - 1.0)); };
    const Vec2d from = scene_.vertex(u);
    const Vec2d along = scene_.vertex(v) - from;
    for (int sample = 0; sample < kSamples; ++sample) {
      const Vec2d at = from + along * ((sample + shift) / kSamples);
      use(index(at.y) * kCells + index(at.x));
    }
  }

  const Scene& scene_;
  double cell_;
  std::vector<double> ink_;
};

}  // namespace

void style_lines(Scene& scene, bool is_dense) {
  const host::Graph& graph = scene.product.graph;
  const Colouring& colouring = scene.colouring;
  // Very faint lines add up with rounding in each channel, which would give any other colour a false tint.
  constexpr Rgb kNeutralGrey = 0x585858;
  const std::vector<Rgb> colours =
      colouring.of_arcs.empty() ? std::vector{is_dense ? kNeutralGrey : kEdgeColour} : colouring.palette;
  const int shades = is_dense ? kShades : 1;
  // Paler as well as fainter, since however faint they are, enough lines add up to their full colour.
  const auto paled = [&](Rgb colour, int shade) {
    constexpr double kPalerEachShade = 0.09;
    Rgb pale = 0;
    for (const unsigned shift : {0U, 8U, 16U})
      pale |= static_cast<Rgb>(std::lerp((colour >> shift) & 255U, 255.0, kPalerEachShade * shade)) << shift;
    return pale;
  };
  for (int shade = shades - 1; shade >= 0; --shade)
    for (const Rgb colour : colours) scene.line_styles.push_back({paled(colour, shade), std::ldexp(1.0, -shade)});
  scene.styles_of_arcs.assign(colouring.of_arcs.begin(), colouring.of_arcs.end());
  if (!is_dense) return;

  // The ink that is left grows slowly with the ink that there would be, so the denser parts are still the darker.
  constexpr double kInkAtFullOpacity = 0.2;
  constexpr double kFading = 0.75;
  const InkMap ink(scene);
  scene.styles_of_arcs.resize(graph.targets.size());
  host::parallel_for(graph.size(), [&](Vertex u) {
    for (Index arc = graph.begin(u); arc < graph.end(u); ++arc) {
      if (graph.targets[arc] < u) continue;
      const double excess = std::max(ink.along(u, graph.targets[arc], arc) / kInkAtFullOpacity, 1.0);
      const long shade = std::min(std::lround(kFading * std::log2(excess)), kShades - 1L);
      scene.styles_of_arcs[arc] += static_cast<std::uint16_t>((kShades - 1 - shade) * colours.size());
    }
  });
}

}  // namespace isogon::io
