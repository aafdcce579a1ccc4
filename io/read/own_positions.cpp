#include "io/read/own_positions.h"

#include "io/read/map_projection.h"
#include "io/text/table.h"

namespace isogon::io {
namespace {

const Attribute* first_attribute(const Document& document, std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names)
    if (const Attribute* found = find_attribute(document.vertex_attributes, name)) return found;
  return nullptr;
}

/// Empty if no vertex has one.
template <class Read>
host::Positions collect_positions(const Document& document, Read read) {
  host::Positions positions(document.size(), host::kNowhere);
  for (Vertex v = 0; v < document.size(); ++v)
    if (const Vec2d at = read(v); is_within_limits(at)) positions[v] = at;
  if (std::ranges::none_of(positions, host::is_known)) positions.clear();
  return positions;
}

double coordinate_in(std::string_view text) { return parse_real(trimmed(text)).value_or(host::kMissing); }

host::Positions positions_in_pair(const Document& document, const Attribute* x, const Attribute* y) {
  if (x == nullptr || y == nullptr) return {};
  return collect_positions(document, [&](Vertex v) {
    return Vec2d{coordinate_in(x->of(v).value_or(Value{}).text), coordinate_in(y->of(v).value_or(Value{}).text)};
  });
}

host::Positions positions_in_list(const Document& document, const Attribute* pos) {
  if (pos == nullptr) return {};
  return collect_positions(document, [&](Vertex v) { return point_in(pos->of(v).value_or(Value{}).text); });
}

bool declares_degrees(const Document& document) {
  const Attribute* crs = find_attribute(document.graph_attributes, "crs");
  const std::string name = plain_name(crs != nullptr ? crs->of(0).value_or(Value{}).text : "");
  return name == "wgs84" || name == "4326" || name.ends_with("epsg4326") || name.ends_with("crs84") ||
         name.starts_with("projlonglat");
}

}  // namespace

void settle_own_positions(Builder& builder) {
  Document& document = builder.document();
  host::Positions& positions = document.positions;
  const bool is_told = builder.options().lonlat;
  const bool is_own_drawing = builder.conventions().xy_is_own_drawing;
  bool is_geographic = is_told;
  if (!positions.empty()) positions.resize(document.size(), host::kNowhere);
  if (positions.empty()) {
    is_geographic = is_told || (declares_degrees(document) && !is_own_drawing);
    positions = positions_in_pair(document, first_attribute(document, {"x"}), first_attribute(document, {"y"}));
  }
  if (positions.empty()) positions = positions_in_list(document, first_attribute(document, {"pos"}));
  if (positions.empty() || is_told) {
    host::Positions places = positions_in_pair(document, first_attribute(document, {"longitude", "lon", "lng", "long"}),
                                               first_attribute(document, {"latitude", "lat"}));
    if (!places.empty() && document.pinned.empty()) {
      positions = std::move(places);
      is_geographic = true;
    }
  }
  for (Vec2d& position : positions)
    if (std::isnan(position.y)) position = host::kNowhere;
  if (is_own_drawing) {
    const auto own_end = document.vertex_attributes.end() - static_cast<Index>(document.joined_attributes);
    const auto is_xy = [](const Attribute& attribute) { return attribute.name() == "x" || attribute.name() == "y"; };
    document.vertex_attributes.erase(std::remove_if(document.vertex_attributes.begin(), own_end, is_xy), own_end);
  }
  if (!is_geographic || positions.empty()) return;
  if (are_degrees(positions)) {
    project_degrees(positions, document.map_centre);
    document.y_points_down = false;
  } else {
    builder.notice("the file's own positions are not all longitudes and latitudes, so they are not projected");
  }
}

}  // namespace isogon::io
