#include "io/look/captions.h"

#include <array>
#include <charconv>
#include "io/look/fonts.h"

namespace isogon::io {
namespace {

/// Rows and breaks end a line, and cells are set apart.
std::string_view in_place_of_tag(std::string_view tag) {
  const std::string name = lowercase(tag.substr(0, tag.find_first_of(" />", 1)));
  return name == "br" || name == "/tr" ? "\n" : (name == "/td" ? "  " : "");
}

/// A record's fields, without their ports, braces and bars. Escapes are left for `plain_text`.
std::string without_record_marks(std::string_view label) {
  std::string plain;
  for (std::size_t i = 0; i < label.size(); ++i) {
    if (label[i] == '\\') {
      plain += label.substr(i++, 2);
    } else if (label[i] == '<' && label.find('>', i) != std::string_view::npos) {
      i = label.find('>', i);
    } else if (label[i] != '{' && label[i] != '}') {
      plain += label[i] == '|' ? ' ' : label[i];
    }
  }
  return plain;
}

/// For those that have a number, and the few that XML names.
std::string without_entities(std::string_view text) {
  constexpr std::size_t kLongestEntity = 10;
  constexpr auto kNamed = std::to_array<std::pair<std::string_view, std::uint32_t>>(
      {{"amp", '&'}, {"lt", '<'}, {"gt", '>'}, {"quot", '"'}, {"apos", '\''}, {"nbsp", 0xa0}});
  std::string plain;
  while (!text.empty()) {
    const std::size_t end = text[0] == '&' ? text.substr(0, kLongestEntity).find(';') : std::string_view::npos;
    const std::string_view name = end != std::string_view::npos ? text.substr(1, end - 1) : "";
    std::uint32_t character = 0;
    const bool is_hex = name.starts_with("#x");
    if (name.starts_with('#'))
      std::from_chars(name.data() + (is_hex ? 2 : 1), name.data() + name.size(), character, is_hex ? 16 : 10);
    for (const auto& [known, code] : kNamed) character = name == known ? code : character;
    character >= ' ' ? append_character(plain, character) : plain.push_back(text[0]);
    text.remove_prefix(character >= ' ' ? end + 1 : 1);
  }
  return plain;
}

}  // namespace

std::string plain_text(const Value& value, std::string_view id) {
  const std::string_view text = value.text;
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (value.kind == Kind::dot_html && text[i] == '<') {
      const std::size_t end = std::min(text.find('>', i), text.size());
      plain += in_place_of_tag(text.substr(i + 1, end - i - 1));
      i = end;
    } else if (value.kind == Kind::dot_escapes && text[i] == '\\' && i + 1 < text.size()) {
      const char code = text[++i];
      plain += code == 'N' ? std::string(id) : std::string(1, code == 'n' || code == 'l' || code == 'r' ? '\n' : code);
    } else if (text[i] == '\n' && value.kind != Kind::dot_html) {
      plain.push_back('\n');
    } else if (!(value.kind == Kind::dot_html && is_space(text[i]) && (plain.empty() || is_space(plain.back())))) {
      plain.push_back(static_cast<unsigned char>(text[i]) < ' ' ? ' ' : text[i]);
    }
  }
  return std::string(trimmed(plain));
}

Captions::Captions(const Document& document, std::string_view label_by)
    : document_(document), falls_back_to_id_(label_by.empty() && !document.is_phylogeny()) {
  for (const std::string_view name :
       label_by.empty() ? std::vector<std::string_view>{"label", "name"} : std::vector{label_by})
    if (const Attribute* found = find_attribute(document.vertex_attributes, name);
        found != nullptr && label_by != "none")
      attributes_.push_back(found);
  if (label_by == "id" && attributes_.empty()) falls_back_to_id_ = true;
}

std::string Captions::lines_of(Vertex v) const {
  for (const Attribute* attribute : attributes_) {
    const std::optional<Value> value = attribute->of(v);
    if (!value) continue;
    const std::ptrdiff_t own_count =
        std::ssize(document_.vertex_attributes) - static_cast<Index>(document_.joined_attributes);
    if (document_.format != "dot" || attribute - document_.vertex_attributes.data() >= own_count)
      return plain_text(*value, document_.ids[v]);
    const Attribute* shape = find_attribute(document_.vertex_attributes, "shape");
    const bool is_record =
        value->kind != Kind::dot_html && shape != nullptr && shape->of(v).value_or(Value{}).text.ends_with("record");
    return without_entities(plain_text(
        {is_record ? without_record_marks(value->text) : std::string(value->text), value->kind}, document_.ids[v]));
  }
  return falls_back_to_id_ ? plain_text({document_.ids[v]}, "") : "";
}

std::string Captions::of(Vertex v) const {
  std::string text = lines_of(v);
  std::ranges::replace(text, '\n', ' ');
  return text;
}

Vec2d half_of_text(std::string_view lines, double size, double (*width_of)(std::string_view, double)) {
  Vec2d half{0, 0};
  while (!lines.empty()) half = {std::max(half.x, width_of(take_line(lines), size) / 2), half.y + kLeading * size / 2};
  return half;
}

}  // namespace isogon::io
