#include <numeric>
#include <set>

#include "host/graph/parallel.h"
#include "io/picture/map.h"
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

  /// Whether much of the ink lies where there is several times as much as covers the paper.
  bool is_blotted() const {
    constexpr double kBlot = 2.5;
    constexpr double kMostShareInBlots = 0.2;
    double in_blots = 0;
    for (const double ink : ink_) in_blots += ink > kBlot ? ink : 0;
    return in_blots > kMostShareInBlots * std::accumulate(ink_.begin(), ink_.end(), 0.0);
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

constexpr Index kFewestToBlot = 2000;

/// How many times an edge's opacity is halved. `map` is null unless the picture is one.
long shade_of(const Scene& scene, const InkMap& ink, const MapEdges* map, Vertex u, Index arc) {
  // The ink that is left grows slowly with the ink that there would be, so the denser parts are still the darker.
  constexpr double kInkAtFullOpacity = 0.2;
  constexpr double kFading = 0.75;
  constexpr double kShareOnMap = 0.45;  // There an edge also fades with its length, and between communities.
  const host::Graph& graph = scene.product.graph;
  const Vertex v = graph.targets[arc];
  double halvings = scene.is_dense ? kFading * std::log2(std::max(ink.along(u, v, arc) / kInkAtFullOpacity, 1.0)) : 0;
  if (map != nullptr && scene.is_dense)
    halvings = std::max(kShareOnMap * (halvings - std::log2(map->ink(u, v, arc))), 0.0);
  if (map != nullptr && !map->is_inside(u, v)) ++halvings;
  // A vertex whose only edge could not be seen would seem to have none. Its weight may have paled it already.
  const bool is_only = graph.degree(u) == 1 || graph.degree(v) == 1;
  if (is_only && !graph.weights.empty() && map == nullptr) return 0;
  const bool is_toned_by_weight = !graph.weights.empty() && graph.edge_count() < kFewestToBlot;
  const bool must_show = is_only || is_toned_by_weight || (map != nullptr && map->is_lifeline(arc));
  return std::min<long>(std::lround(halvings), must_show ? 1 : kShades - 1);
}

/// The styles are so many `colours` in each shade, from the faintest.
void fade_lines(Scene& scene, const MapEdges* map, std::size_t colours) {
  const host::Graph& graph = scene.product.graph;
  const InkMap ink(scene);
  scene.styles_of_arcs.resize(graph.targets.size());
  host::parallel_for(graph.size(), [&](Vertex u) {
    for (Index arc = graph.begin(u); arc < graph.end(u); ++arc) {
      if (graph.targets[arc] < u) continue;
      if (map != nullptr && map->is_inside(u, graph.targets[arc]))
        scene.styles_of_arcs[arc] = static_cast<std::uint16_t>(scene.colouring.of_vertices[u]);
      scene.styles_of_arcs[arc] +=
          static_cast<std::uint16_t>((kShades - 1 - shade_of(scene, ink, map, u, arc)) * colours);
    }
  });
}

void style_all_lines(Scene& scene) {
  const host::Graph& graph = scene.product.graph;
  const Colouring& colouring = scene.colouring;
  if (!scene.is_dense && !scene.is_phylogeny && graph.edge_count() >= kFewestToBlot && InkMap(scene).is_blotted()) {
    scene.is_dense = true;
    scene.stroke = kThinnestStroke;
  }
  const bool is_faded =
      (scene.is_dense || (colouring.is_map && colouring.of_edges.empty())) && !scene.has_density_image();
  // Very faint lines add up with rounding in each channel, which would give any other colour a false tint.
  const Rgb grey = is_dark(scene.inks.paper) ? 0xb0b0b0 : 0x585858;
  const std::optional<MapEdges> map = colouring.is_map && colouring.of_edges.empty() && !scene.has_density_image()
                                          ? std::optional<MapEdges>(scene)
                                          : std::nullopt;
  std::vector<Rgb> colours =
      colouring.of_edges.empty() ? std::vector{scene.is_dense ? grey : scene.inks.edge} : colouring.edge_palette;
  if (map) colours = colouring.palette;
  // Paler as well as fainter, since however faint they are, enough lines add up to their full colour.
  constexpr double kPalerEachShade = 0.09;
  scene.line_styles.clear();
  for (int shade = is_faded ? kShades - 1 : 0; shade >= 0; --shade)
    for (const Rgb colour : colours)
      scene.line_styles.push_back({blend(colour, scene.inks.paper, kPalerEachShade * shade), std::ldexp(1.0, -shade)});
  scene.styles_of_arcs.assign(colouring.of_edges.empty() ? 0 : graph.targets.size(), 0);
  for (std::size_t e = 0; e < colouring.of_edges.size(); ++e)
    if (const auto [u, v] = scene.product.document.edges[e]; u != v)
      scene.styles_of_arcs[graph.arc(std::min(u, v), std::max(u, v))] =
          static_cast<std::uint16_t>(colouring.of_edges[e]);
  if (is_faded) fade_lines(scene, map ? &*map : nullptr, colours.size());
}

}  // namespace

void style_lines(Scene& scene) {
  style_all_lines(scene);
  const Document& document = scene.product.document;
  const OwnLook look(document);
  std::set<Index> hidden;
  for (const bool is_invisible : {true, false}) {
    for (Index e = 0; e < std::ssize(document.edges) && document.format == "dot"; ++e) {
      const auto [u, v] = std::minmax(document.edges[e].u, document.edges[e].v);
      if (u == v || look.is_edge_invisible(e) != is_invisible) continue;
      is_invisible ? void(hidden.insert(scene.product.graph.arc(u, v)))
                   : void(hidden.erase(scene.product.graph.arc(u, v)));
    }
  }
  for (const Index arc : hidden) scene.hide(arc);
}

}  // namespace isogon::io
