#include "io/text/strings.h"

#include <fast_float/fast_float.h>
#include <fmt/format.h>
#include <utf8.h>

#include <algorithm>
#include <bit>
#include <charconv>

namespace isogon::io {

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kNoBreakSpace = "\xc2\xa0";
  while (!text.empty() && (is_space(text.front()) || text.starts_with(kNoBreakSpace)))
    text.remove_prefix(is_space(text.front()) ? 1 : 2);
  while (!text.empty() && (is_space(text.back()) || text.ends_with(kNoBreakSpace)))
    text.remove_suffix(is_space(text.back()) ? 1 : 2);
  return text;
}

std::string lowercase(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words_in_any_case) {
  return std::ranges::any_of(words_in_any_case,
                             [&](std::string_view other) { return equals_ignoring_case(word, other); });
}

std::string_view take_word(std::string_view& text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  std::size_t size = 0;
  while (size < text.size() && !is_space(text[size])) ++size;
  const std::string_view word = text.substr(0, size);
  text.remove_prefix(size);
  return word;
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

std::optional<double> parse_real(std::string_view text) {
  constexpr std::string_view kMinusSign = "\xe2\x88\x92";
  const bool has_minus_sign = text.starts_with(kMinusSign);
  const std::size_t sign_size = has_minus_sign ? kMinusSign.size() : static_cast<std::size_t>(text.starts_with('+'));
  text.remove_prefix(sign_size);
  if (text.empty() || (sign_size > 0 && text.front() == '-')) return std::nullopt;
  double value = 0;
  const auto [end, error] = fast_float::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc::invalid_argument || end != text.data() + text.size()) return std::nullopt;
  if (std::isnan(value) && text != "NaN" && text != "nan" && text != "NAN") return std::nullopt;  // Nan is a name.
  return has_minus_sign ? -value : value;
}

std::optional<std::int64_t> parse_integer(std::string_view text) {
  if (text.size() > 1 && text.front() == '+' && is_digit(text[1])) text.remove_prefix(1);
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

std::optional<std::uint32_t> parse_colour(std::string_view text) {
  if (text.size() != 7 || text[0] != '#') return std::nullopt;
  std::uint32_t colour = 0;
  const char* end = text.data() + text.size();
  if (std::from_chars(text.data() + 1, end, colour, 16).ptr != end) return std::nullopt;
  return colour;
}

Value infer_value(std::string_view text) {
  if (text == "true" || text == "false") return {text, Kind::boolean};
  const std::string_view digits = text.substr(text.starts_with('-') ? 1 : 0);
  const bool starts_well =
      !digits.empty() && is_digit(digits[0]) && (digits[0] != '0' || digits.size() == 1 || !is_digit(digits[1]));
  if (!starts_well || !is_digit(digits.back())) return {text};
  if (std::ranges::all_of(digits, is_digit)) return {text, parse_integer(text) ? Kind::integer : Kind::text};
  const std::size_t point = digits.find('.');
  const bool is_real = std::isfinite(parse_real(text).value_or(HUGE_VAL)) &&
                       (point == std::string_view::npos || is_digit(digits[point + 1]));
  return {text, is_real ? Kind::real : Kind::text};
}

bool marks_missing(std::string_view text) {
  return text == "NA" || text == "NaN" || text == "nan" || text == "NAN" || is_one_of(text, {"n/a", "#n/a", "<na>"});
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t kLongest = 60;
  std::string shown = "'";
  while (!text.empty() && shown.size() < kLongest) {
    const char32_t character = take_character(text);
    append_character(shown, character < ' ' || (character >= 0x7f && character < 0xa0) ? U'?' : character);
  }
  return shown + (text.empty() ? "'" : "...'");
}

std::string names_found(const Attributes& attributes) {
  std::string names;
  for (const Attribute& attribute : attributes)
    names += (names.empty() ? "; they have " : ", ") + excerpt(attribute.name());
  return names;
}

std::string byte_size(double bytes) {
  if (bytes >= 1e12) return fmt::format("{:.1f} TB", bytes / 1e12);
  return bytes >= 1e9 ? fmt::format("{:.1f} GB", bytes / 1e9) : fmt::format("{:.1f} MB", bytes / 1e6);
}

char32_t take_character(std::string_view& text) {
  std::string_view::const_iterator next = text.begin();
  char32_t character = kReplacementCharacter;
  try {
    character = utf8::next(next, text.end());
  } catch (const utf8::exception&) {
    next = text.begin() + 1;
  }
  text.remove_prefix(next - text.begin());
  return character;
}

void append_character(std::string& text, char32_t character) {
  try {
    utf8::append(character, text);
  } catch (const utf8::invalid_code_point&) {
    utf8::append(kReplacementCharacter, text);
  }
}

}  // namespace isogon::io
