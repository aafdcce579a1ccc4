// The boxes of groups, and their names.
#include "host/geometry/group_tree.h"
#include "io/picture/occupancy.h"
#include "io/picture/scene.h"

namespace isogon::io {

std::vector<Region> regions_of(const Product& product) {
  constexpr double kMostPadding = 0.016;  // Of the longer side.
  constexpr double kSmallestSeen = 3e-4;
  const host::Drawing& drawing = product.drawing;
  if (!drawing.structure.groups) return {};
  const host::Grouping& groups = *drawing.structure.groups;
  const host::GroupTree tree(groups.of_vertices, groups.parents);
  const std::vector<host::Bounds> cores = tree.boxes(drawing.positions, drawing.shapes, 0);
  const double side = cores[0].longer_side() > 0 ? cores[0].longer_side() : 1;
  const bool is_y_up = !product.document.y_points_down;
  const std::vector<host::Bounds> boxes = tree.regions(
      drawing.positions, drawing.shapes, std::max(kMostPadding * side, drawing.type_size), is_y_up ? 1 : -1);
  std::vector<Region> regions;
  for (host::Group g = 1; g < tree.size(); ++g) {
    host::Bounds held;
    for (const host::Group child : tree.subgroups(g)) held.add(boxes[child]);
    held.add(cores[g]);
    if (boxes[g].longer_side() > kSmallestSeen * side)
      regions.push_back({boxes[g], plain_text({groups.names[tree.origin(g)]}, ""),
                         is_y_up ? boxes[g].high.y - held.high.y : held.low.y - boxes[g].low.y});
    if (!regions.empty()) std::ranges::replace(regions.back().name, '\n', ' ');
  }
  return regions;
}

double Scene::region_stroke() const {
  constexpr double kStrokesAPage = 1300;
  return std::max(kOutlineWidth, std::max(size.x, size.y) / kStrokesAPage);
}

void name_regions(Scene& scene) {
  constexpr double kLinesAPage = 130;
  constexpr double kSmallestType = 8;
  constexpr double kLargestType = 14;
  constexpr double kShareOfHeadroom = 0.7;
  constexpr std::size_t kMostTried = 5000;
  if (scene.regions.empty()) return;
  const double least = std::max(kSmallestType, std::max(scene.size.x, scene.size.y) / kLinesAPage);
  Occupancy taken(scene.size, 0);
  for (const Region& region : std::span(scene.regions).first(std::min(scene.regions.size(), kMostTried))) {
    const host::Bounds box = scene.to_page(region.box);
    const double font = std::max(least, std::min(kShareOfHeadroom * region.headroom * scene.scale, kLargestType));
    const Text text{region.name, box.low + Vec2d{font / 3, 0.6 * font}, font};
    const auto [start, end] = ends_of(text);
    // Among many groups, a name that is far wider than its box would seem to be its neighbour's.
    if (!taken.is_free(start, end, font) ||
        (scene.regions.size() > kLinesAPage && end.x - start.x > box.size().x + font))
      continue;
    taken.take(start, end, font);
    scene.texts.push_back(text);
  }
}

}  // namespace isogon::io
