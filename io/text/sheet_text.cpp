#include "io/text/sheet_text.h"

#include <fmt/format.h>

#include <charconv>

#include "io/text/decompress.h"

namespace isogon::io {
namespace {

constexpr std::size_t kEscapeSize = 7;

/// The UTF-16 unit of an _xHHHH_ at the start of the text.
std::optional<char32_t> escaped_unit(std::string_view text) {
  if (text.size() < kEscapeSize || !text.starts_with("_x") || text[kEscapeSize - 1] != '_') return std::nullopt;
  std::uint32_t unit = 0;
  const char* end = text.data() + kEscapeSize - 1;
  return std::from_chars(text.data() + 2, end, unit, 16).ptr == end ? std::optional<char32_t>(unit) : std::nullopt;
}

}  // namespace

void StringRuns::end(std::string_view tag, std::string_view text) {
  if ((tag == "t" || tag == "v") && !in_guide_) text_ += text;
  if (tag == "rph") in_guide_ = false;
}

std::string StringRuns::take() {
  std::string plain;
  for (std::string_view rest = text_; !rest.empty();) {
    const std::optional<char32_t> unit = escaped_unit(rest);
    if (!unit) plain.push_back(rest[0]);
    rest.remove_prefix(unit ? kEscapeSize : 1);
    if (!unit || *unit == '\r' || *unit == 0) continue;
    const char32_t low = escaped_unit(rest).value_or(0);
    const bool is_pair = *unit >> 10U == 0x36 && low >> 10U == 0x37;
    if (is_pair) rest.remove_prefix(kEscapeSize);
    append_character(plain, is_pair ? 0x10000 + ((*unit & 0x3ffU) << 10U | (low & 0x3ffU)) : *unit);
  }
  text_.clear();
  return plain;
}

void SharedStrings::end(std::string_view name, std::string_view text) {
  runs_.end(name, text);
  if (name == "si") strings.push_back(runs_.take());
}

void SheetText::start(const XmlTag& tag) {
  runs_.start(tag.name());
  if (tag.name() == "row") start_row(parse_integer(tag["r"]).value_or(row_ + 1));
  if (tag.name() != "c") return;
  type_ = tag["t"];
  runs_ = {};
  is_formula_ = false;
  Index column = 0;
  for (const char c : tag["r"].substr(0, 3))
    if (c >= 'A' && c <= 'Z') column = 26 * column + (c - 'A' + 1);
  column_ = std::max(column, column_ + 1);
}

void SheetText::end(std::string_view name, std::string_view text) {
  runs_.end(name, text);
  if (name == "f") is_formula_ = true;
  if (name == "c") end_cell();
}

std::string SheetText::take() const {
  std::string text;
  std::size_t copied = 0;
  for (const std::size_t start : row_starts_) {
    text.append(text_, copied, start - copied);
    copied = start + first_filled_ - 1;
  }
  return text.append(text_, copied);
}

void SheetText::fail(std::string_view cause) const {
  source_.fail(nullptr, fmt::format("row {}, column {}: {}", row_, column_, cause));
}

void SheetText::start_row(Index row) {
  constexpr Index kLastRow = 1 << 20;
  if (row <= row_ || row > kLastRow) fail("the next row's number is out of order or past Excel's limit");
  text_.append(row - std::max<Index>(row_, 1), '\n');
  row_ = row;
  column_ = last_filled_ = 0;
}

std::string SheetText::cell_value() {
  std::string value = runs_.take();
  if (is_formula_ && ((value.empty() && type_ != "str") || (value == "0" && was_never_computed_)))
    fail("a formula has no saved result; open the workbook, and save it again");
  if (value.empty()) return value;
  if (type_ == "s") {
    const Index place = parse_integer(value).value_or(-1);
    if (place < 0 || place >= strings_.size()) fail("the cell's text is missing from the workbook");
    return std::string(strings_[place]);
  }
  if (type_ == "b") return value == "1" ? "true" : "false";
  const std::optional<double> number = parse_real(value);
  return number && (type_.empty() || type_ == "n") && !parse_integer(value) ? fmt::to_string(*number) : value;
}

void SheetText::end_cell() {
  const std::string value = cell_value();
  if (value.empty() || column_ <= last_filled_) return;
  if (last_filled_ == 0) row_starts_.push_back(text_.size());
  text_.append(column_ - std::max<Index>(last_filled_, 1), '\t');
  last_filled_ = column_;
  first_filled_ = std::min(first_filled_, column_);
  const bool is_quoted = value.find_first_of("\t\n\r\"") != std::string::npos;
  if (is_quoted) text_.push_back('"');
  for (const char c : value) text_.append(c == '"' ? 2 : 1, c);
  if (is_quoted) text_.push_back('"');
  check_expansion(source_, text_.size(), memory_limit_);
}

}  // namespace isogon::io
