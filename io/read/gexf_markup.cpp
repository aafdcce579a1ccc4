#include "io/read/gexf_markup.h"

#include <fmt/format.h>

#include "io/text/escape.h"

namespace isogon::io {
namespace {

std::string gexf_element(std::string_view name) {
  return fmt::format("{}{}", is_one_of(name, {"color", "size", "shape", "thickness"}) ? "viz:" : "", name);
}

}  // namespace

std::string GexfMarkup::attributes_of(const XmlTag& tag, std::initializer_list<std::string_view> but_for) {
  std::string text;
  tag.for_each_attribute([&](std::string_view name, std::string_view value) {
    if (is_one_of(name, but_for) || name.starts_with("xmlns") || name.find(':') != std::string_view::npos) return;
    text += xml_attribute(name, value);
    const bool is_newer_time = is_one_of(name, {"timestamp", "timestamps", "intervals"});
    // Older readers know only version 1.2, so that is written unless the file needs more.
    if (is_newer_time || (name == "type" && value.starts_with("list") && value != "liststring"))
      native_.of_file["version"] = "1.3";
    if (is_newer_time || (is_one_of(name, {"start", "end"}) && !is_one_of(tag.name(), {"graph", "node", "edge"})))
      native_.contents.insert("values that change with time");
  });
  return text;
}

/// Null for an element that the writer makes anew, or that is not GEXF's.
std::string* GexfMarkup::place_for(std::string_view name) {
  if (is_in_bends_) return nullptr;
  if (owners_.empty()) {
    if (is_one_of(name, {"meta", "creator", "keywords", "description"})) return &native_.of_file["meta"];
    return is_one_of(name, {"attributes", "attribute", "default", "options"}) ? &native_.of_file["declarations"]
                                                                              : nullptr;
  }
  if (name == "attvalue") return &owners_.back().values;
  return is_one_of(name,
                   {"color", "size", "shape", "thickness", "spells", "spell", "slices", "slice", "parents", "parent"})
             ? &owners_.back().children
             : nullptr;
}

void GexfMarkup::start(const XmlTag& tag) {
  const std::string_view name = tag.name();
  if (name == "graph") native_.of_file["graph"] = attributes_of(tag, {"defaultedgetype"});
  if (name.starts_with("att")) is_in_bends_ = tag["id"] == "bends" || tag["for"] == "bends";
  std::string* place = place_for(name);
  if (place == nullptr) return;
  const std::optional<std::uint32_t> rgb = parse_colour(tag["hex"]);
  *place += fmt::format("<{}{}", gexf_element(name), attributes_of(tag, {rgb ? "hex" : ""}));
  if (rgb && !tag.find("r") && !tag.find("g") && !tag.find("b")) *place += xml_rgb(*rgb);
  *place += '>';
}

void GexfMarkup::end(std::string_view name, std::string_view text) {
  if (std::string* place = place_for(name)) {
    const bool is_empty = trimmed(text).empty() && place->ends_with('>') && (*place)[place->size() - 2] != '/' &&
                          (*place)[place->rfind('<') + 1] != '/';
    is_empty ? place->insert(place->size() - 1, "/")
             : place->append(fmt::format("{}</{}>", xml_text(trimmed(text)), gexf_element(name)));
  }
  if (name.starts_with("att")) is_in_bends_ = false;
}

void GexfMarkup::start_owner(const XmlTag& tag, std::string_view parent_id) {
  owners_.push_back({attributes_of(tag, {"id", "label", "source", "target", "type"})});
  if (!parent_id.empty() && !tag.find("pid")) owners_.back().tag += xml_attribute("pid", parent_id);
}

void GexfMarkup::end_owner(bool is_edge, Index index) {
  builder_.keep_markup(is_edge, index, "tag", owners_.back().tag);
  builder_.keep_markup(is_edge, index, "values", owners_.back().values);
  builder_.keep_markup(is_edge, index, "children", owners_.back().children);
  owners_.pop_back();
}

}  // namespace isogon::io
