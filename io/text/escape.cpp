#include "io/text/escape.h"

#include <fmt/format.h>

namespace isogon::io {

std::string xml_text(std::string_view text) {
  std::string escaped;
  while (!text.empty()) {
    const char32_t character = take_character(text);
    switch (character) {
      case '&': escaped += "&amp;"; break;
      case '<': escaped += "&lt;"; break;
      case '>': escaped += "&gt;"; break;
      case '"': escaped += "&quot;"; break;
      case '\t':
      case '\n':
      case '\r': escaped += fmt::format("&#{};", static_cast<int>(character)); break;
      default:
        append_character(
            escaped, character < ' ' || character == 0xfffe || character == 0xffff ? kReplacementCharacter : character);
    }
  }
  return escaped;
}

std::string json_string(std::string_view text) {
  std::string escaped = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') escaped.push_back('\\');
    if (static_cast<unsigned char>(c) < ' ' || c == '<') {
      escaped += fmt::format("\\u{:04x}", static_cast<int>(c));
    } else {
      escaped.push_back(c);
    }
  }
  return escaped + '"';
}

/// Graphviz keeps every backslash but one before a quote or a line end, and reads them in pairs. So a name with an odd
/// run of them there can only be written between angle brackets.
std::string dot_name(std::string_view text) {
  constexpr std::size_t kLongestPiece = 8000;  // Graphviz's scanner takes no string past 16 KB, but joins pieces.
  std::string quoted = "\"";
  std::size_t piece_start = 0;
  bool is_odd_run = false;
  bool is_altered = false;
  for (const char c : std::string(text) + '"') {
    if (quoted.size() - piece_start > kLongestPiece && !is_odd_run && (c & 0xc0) != 0x80)
      piece_start = quoted.append("\" + \"").size();
    if (is_odd_run && (c == '"' || c == '\n')) {
      quoted.push_back('\\');
      is_altered = true;
    }
    if (c == '"') quoted.push_back('\\');
    quoted.push_back(c);
    is_odd_run = c == '\\' && !is_odd_run;
  }
  if (is_altered && text.find_first_of("<>") == std::string_view::npos) return fmt::format("<{}>", text);
  return quoted.erase(quoted.size() - 2, 1);
}

std::string xml_attribute(std::string_view name, std::string_view value) {
  return fmt::format(" {}=\"{}\"", name, xml_text(value));
}

std::string xml_rgb(std::uint32_t colour) {
  return fmt::format(R"( r="{}" g="{}" b="{}")", colour >> 16U, (colour >> 8U) & 255U, colour & 255U);
}

std::string xml_points(std::span<const Vec2d> points) {
  std::string text;
  for (const Vec2d& point : points) text += fmt::format("{}{},{}", text.empty() ? "" : " ", point.x, point.y);
  return text;
}

std::string_view xml_type(Kind kind) {
  switch (kind) {
    case Kind::integer: return "long";
    case Kind::real: return "double";
    case Kind::boolean: return "boolean";
    default: return "string";
  }
}

}  // namespace isogon::io
