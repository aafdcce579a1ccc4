#include "io/look/captions.h"

#include "io/look/fonts.h"

namespace isogon::io {
namespace {

/// Rows and breaks end a line, and cells are set apart.
std::string_view in_place_of_tag(std::string_view tag) {
  const std::string name = lowercase(tag.substr(0, tag.find_first_of(" />", 1)));
  return name == "br" || name == "/tr" ? "\n" : (name == "/td" ? "  " : "");
}

/// A record's fields, without their ports and braces.
std::string without_record_marks(std::string_view label) {
  std::string plain;
  for (std::size_t i = 0; i < label.size(); ++i) {
    if (label[i] == '<' && label.find('>', i) != std::string_view::npos) {
      i = label.find('>', i);
    } else if (label[i] != '{' && label[i] != '}') {
      plain += label[i];
    }
  }
  return plain.find_first_not_of(" |\n") == std::string::npos ? "" : plain;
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
    const Attribute* shape = document_.format == "dot" ? find_attribute(document_.vertex_attributes, "shape") : nullptr;
    const bool is_record = shape != nullptr && shape->of(v).value_or(Value{}).text.ends_with("record");
    const std::string plain = plain_text(*value, document_.ids[v]);
    return is_record ? without_record_marks(plain) : plain;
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
