#include "io/picture/map.h"
#include "io/picture/occupancy.h"

namespace isogon::io {
namespace {

/// For each of the first communities, the member with the most edges inside it, times the share of its edges that those
/// are. A hub that belongs everywhere names nothing.
std::vector<Vertex> central_members(const Scene& scene, Vertex count) {
  const host::Graph& graph = scene.product.graph;
  const std::vector<Vertex>& communities = scene.product.communities->of_vertices;
  std::vector<Vertex> members(count, host::kNoVertex);
  std::vector<double> best(count);
  for (Vertex v = 0; v < graph.size(); ++v) {
    const Vertex c = communities[v];
    const auto degree = static_cast<double>(graph.degree(v));
    if (c >= count || degree <= best[c]) continue;
    const auto inside =
        static_cast<double>(std::ranges::count(graph.neighbours(v), c, [&](Vertex u) { return communities[u]; }));
    if (inside * inside / degree <= best[c] || scene.captions.of(v).empty()) continue;
    best[c] = inside * inside / degree;
    members[c] = v;
  }
  return members;
}

std::string shortened(const std::string& name) {
  constexpr int kMostCharacters = 32;
  std::string_view rest = name;
  for (int i = 0; i < kMostCharacters && !rest.empty(); ++i) take_character(rest);
  return rest.size() <= 2 ? name : name.substr(0, name.size() - rest.size()) + "…";
}

}  // namespace

std::vector<Place> places_of(const Scene& scene) {
  constexpr Vertex kLargestWithoutPlaces = 200;  // In a smaller graph every vertex has its own name.
  constexpr Vertex kMostPlaces = 32;
  constexpr Vertex kSmallestOneIn = 400;
  constexpr double kLinesAPage = 105;
  constexpr double kGrowthWithShare = 2.5;
  constexpr double kTowardText = 0.72;
  constexpr double kLineApart = 1.25;
  const Product& product = scene.product;
  if (!scene.colouring.is_map || product.graph.size() <= kLargestWithoutPlaces || product.drawing.type_size > 0)
    return {};
  const std::vector<Vertex>& sizes = product.communities->sizes;
  const std::vector<Territory> territories = territories_of(product);
  const std::vector<Vertex> members = central_members(scene, std::min(product.communities->count(), kMostPlaces));
  std::vector<Place> places;
  Occupancy taken(scene.size, scene.side / kLinesAPage * kGrowthWithShare);
  for (Vertex c = 0; c < members.size() && sizes[c] >= product.graph.size() / kSmallestOneIn; ++c) {
    if (members[c] == host::kNoVertex) continue;
    const double font =
        scene.side / kLinesAPage * (1 + kGrowthWithShare * std::sqrt(1.0 * sizes[c] / product.graph.size()));
    Text text{.text = shortened(scene.captions.of(members[c])),
              .at = {},
              .size = font,
              .anchor = Text::Anchor::middle,
              .colour = blend(scene.fill_of(members[c]), scene.inks.text, kTowardText)};
    const Vec2d centre = scene.to_page(territories[c].centre) - scene.margin;
    const double half = std::min(text_width(text.text, font), scene.size.x) / 2;
    for (const double lines : {0, -1, 1}) {
      // A small community's name goes beside it, or would hide it.
      if (lines == 0 && territories[c].radius * scene.scale < font) continue;
      text.at = {std::clamp(centre.x, half, scene.size.x - half), centre.y + lines * kLineApart * font};
      const auto [start, end] = ends_of(text);
      if (!taken.is_free(start - Vec2d{font / 2, 0}, end + Vec2d{font / 2, 0}, font)) continue;
      taken.take(start, end, font);
      places.push_back({members[c], text});
      break;
    }
  }
  return places;
}

}  // namespace isogon::io
