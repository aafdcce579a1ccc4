#include "io/graphviz/dot_settings.h"

#include <fmt/format.h>
#include <array>

#include "io/text/escape.h"

namespace isogon::io {
namespace {

/// Those that change a drawing's geometry, hide a part of it, make links or read files. A label, a shape, a colour or a
/// weight means to Graphviz what it is likely to mean to the user.
bool is_acted_on(std::string_view name) {
  constexpr auto kNames = std::to_array<std::string_view>(
      {"URL",         "arrowhead",  "arrowsize",  "arrowtail", "bb",          "bgcolor",  "center",    "charset",
       "concentrate", "dir",        "distortion", "dpi",       "edgeURL",     "edgehref", "fixedsize", "fontname",
       "fontpath",    "fontsize",   "headURL",    "headhref",  "headport",    "height",   "href",      "image",
       "imagepath",   "labelURL",   "labelhref",  "landscape", "layer",       "layers",   "lp",        "margin",
       "orientation", "pad",        "page",       "penwidth",  "peripheries", "pin",      "rankdir",   "regular",
       "resolution",  "rotate",     "rotation",   "shapefile", "sides",       "size",     "skew",      "splines",
       "style",       "stylesheet", "tailURL",    "tailhref",  "tailport",    "viewport", "width",     "xlp"});
  return std::ranges::count(kNames, name) > 0;
}

std::size_t own_count_of(const Document& document, const Attributes& attributes) {
  if (document.format != "dot") return 0;
  return attributes.size() - (&attributes == &document.vertex_attributes ? document.joined_attributes : 0);
}

std::set<std::string> with_names_acted_on(std::set<std::string> reserved, std::span<const Attribute> foreign) {
  for (const Attribute& attribute : foreign)
    if (is_acted_on(attribute.name())) reserved.insert(attribute.name());
  return reserved;
}

std::string without_images(std::string_view html) {
  std::string text(html);
  const std::string lower = lowercase(html);
  for (std::size_t at = lower.find("<img"); at != std::string::npos; at = lower.find("<img", at + 1))
    std::fill(text.data() + at, text.data() + std::min(lower.find('>', at), lower.size() - 1) + 1, ' ');
  return text;
}

}  // namespace

DotSettings::DotSettings(const Product& product, const Attributes& attributes, std::set<std::string> reserved,
                         DotReader reader)
    : own_count_(own_count_of(product.document, attributes)),
      columns_(product, attributes,
               with_names_acted_on(std::move(reserved), std::span(attributes).subspan(own_count_))),
      reader_(reader),
      may_be_record_(&attributes == &product.document.vertex_attributes &&
                     find_attribute(attributes, "shape") != nullptr) {}

std::string DotSettings::of(Index owner) const {
  std::string settings;
  columns_.for_each(owner, [&](std::size_t column, const Value& value) {
    const std::string& name = columns_.name(column);
    if (reader_ == DotReader::painter && is_one_of(name, {"image", "imagepath", "shapefile", "fontpath", "stylesheet"}))
      return;
    std::string text;
    if (value.kind == Kind::dot_html) {
      text = fmt::format("<{}>", reader_ == DotReader::painter ? without_images(value.text) : std::string(value.text));
    } else if (column >= own_count_ && value.kind != Kind::dot_escapes && name.ends_with("label")) {
      text = dot_label(value.text, may_be_record_ && own_count_ > 0);
    } else {
      text = dot_name(value.text);
    }
    settings += fmt::format(", {}={}", dot_name(name), text);
  });
  return settings;
}

std::string dot_label(std::string_view text, bool may_be_record) {
  std::string literal;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::string_view next = text.substr(i + 1, 10);
    if (text[i] == '\\' || (may_be_record && std::string_view("|{}<>").find(text[i]) != std::string_view::npos))
      literal.push_back('\\');
    literal.push_back(text[i]);
    if (text[i] == '&' && next.find(';') < next.find(' ')) literal += "amp;";
  }
  return dot_name(literal);
}

std::string label_as_asked(const Captions& captions, std::string_view label_by, Vertex v) {
  return label_by.empty() ? "" : ", label=" + dot_label(captions.lines_of(v), true);
}

}  // namespace isogon::io
