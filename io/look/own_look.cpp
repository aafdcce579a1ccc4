#include "io/look/own_look.h"

#include "io/markup_marks.h"

namespace isogon::io {
namespace {

std::string_view first_text(const Attributes& attributes, Index owner, std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names)
    if (const Attribute* attribute = find_attribute(attributes, name))
      if (const std::optional<Value> value = attribute->of(owner); value && !value->text.empty()) return value->text;
  return {};
}

std::optional<double> size_in(std::string_view text) {
  constexpr double kLargest = 1e15;
  const std::optional<double> number = parse_real(trimmed(text));
  return number >= 0 && number <= kLargest ? number : std::nullopt;
}

/// An attribute of an element in the markup that is kept of yEd's styles.
std::string_view in_yed_markup(const Attributes& kept, Index owner, std::string_view element, std::string_view start) {
  std::string_view markup = first_text(kept, owner, {"data"});
  markup.remove_prefix(std::min(markup.find(element), markup.size()));
  markup = markup.substr(0, markup.find('>'));
  const std::size_t at = markup.find(start);
  if (at == std::string_view::npos) return {};
  markup.remove_prefix(at + start.size());
  return markup.substr(0, markup.find(start.back()));
}

/// Of a list of colours in DOT, the first.
std::optional<Rgb> first_colour(std::string_view text) {
  return colour_named(text.substr(0, text.find_first_of(":;")));
}

}  // namespace

std::string_view OwnLook::text(Vertex v, std::initializer_list<std::string_view> names) const {
  return first_text(document_.vertex_attributes, v, names);
}

std::optional<double> OwnLook::size(Vertex v, std::initializer_list<std::string_view> names) const {
  return size_in(text(v, names));
}

std::optional<host::Shape> OwnLook::shape_of(Vertex v) const {
  const auto box = [](double width, double height) { return host::Shape{narrow(Vec2d{width, height} * 0.5), 0}; };
  const auto is_joined_size = [](const Attribute& attribute) {
    return is_one_of(attribute.name(), {"width", "height"});
  };
  const bool is_dot =
      document_.format == "dot" &&
      std::ranges::none_of(std::span(document_.vertex_attributes).last(document_.joined_attributes), is_joined_size);
  const std::optional<double> width = size(v, {"graphics.w", is_dot ? "width" : "graphics.width"});
  const std::optional<double> height = size(v, {"graphics.h", is_dot ? "height" : "graphics.height"});
  if (width || height)
    return box(width.value_or(height.value_or(0)), height.value_or(width.value_or(0)))
        .scaled(is_dot ? kPointsAnInch : 1);
  const std::string_view yed = in_yed_markup(document_.native.of_vertices, v, ":Geometry", {&kGeometryMark, 1});
  if (const std::size_t comma = yed.find(','); comma != std::string_view::npos)
    return box(size_in(yed.substr(0, comma)).value_or(0), size_in(yed.substr(comma + 1)).value_or(0));
  // In GEXF a plain `size` is the user's own, if the file also has Gephi's.
  const bool is_gephis = document_.format == "gexf" || !text(v, {"r"}).empty();
  const bool has_both = find_attribute(document_.vertex_attributes, "viz:size") != nullptr;
  const std::optional<double> radius = is_gephis || has_both ? size(v, {has_both ? "viz:size" : "size"}) : std::nullopt;
  if (radius) return host::Shape{{0, 0}, static_cast<float>(*radius)};
  return std::nullopt;
}

std::optional<Form> OwnLook::form_of(Vertex v) const {
  std::string_view name = text(v, {"viz:shape", "shape", "graphics.type"});
  if (name.empty()) name = in_yed_markup(document_.native.of_vertices, v, ":Shape ", "type=\"");
  if (is_one_of(name, {"ellipse", "oval", "circle", "disc", "doublecircle", "Mcircle", "egg", "point"}))
    return Form::ellipse;
  if (is_one_of(name, {"box", "rect", "rectangle", "roundrectangle", "square", "Msquare", "record", "Mrecord", "note",
                       "tab", "folder", "box3d", "component"}))
    return Form::box;
  if (is_one_of(name, {"diamond", "Mdiamond", "rhombus"})) return Form::diamond;
  if (is_one_of(name, {"triangle"})) return Form::triangle;
  if (is_one_of(name, {"hexagon", "octagon", "pentagon", "septagon", "doubleoctagon"})) return Form::hexagon;
  if (is_one_of(name, {"plaintext", "plain", "none"})) return Form::none;
  return std::nullopt;
}

bool OwnLook::is_invisible(Vertex v) const {
  return document_.format == "dot" && text(v, {"style"}).find("invis") != std::string_view::npos;
}

bool OwnLook::is_edge_invisible(Index e) const {
  return document_.format == "dot" &&
         first_text(document_.edge_attributes, e, {"style"}).find("invis") != std::string_view::npos;
}

std::optional<Rgb> OwnLook::colour_of_vertex(Vertex v) const {
  if (const auto own = first_colour(text(v, {"viz:color", "fillcolor", "graphics.fill", "color", "ic"}))) return own;
  if (const auto yed = colour_named(in_yed_markup(document_.native.of_vertices, v, ":Fill ", " color=\""))) return yed;
  Rgb channels = 0;  // As Gephi writes GraphML.
  for (const std::string_view name : {"r", "g", "b"}) {
    const std::int64_t channel = parse_integer(text(v, {name})).value_or(-1);
    if (channel < 0 || channel > 255) return std::nullopt;
    channels = channels << 8U | static_cast<Rgb>(channel);
  }
  return channels;
}

std::optional<Rgb> OwnLook::colour_of_edge(Index e) const {
  const std::optional<Rgb> own =
      first_colour(first_text(document_.edge_attributes, e, {"viz:color", "graphics.fill", "color"}));
  return own ? own : colour_named(in_yed_markup(document_.native.of_edges, e, ":LineStyle ", " color=\""));
}

}  // namespace isogon::io
