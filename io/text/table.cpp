#include "io/text/table.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace isogon::io {
namespace {

bool starts_comment(std::string_view line) {
  return line.starts_with('#') || line.starts_with('%') || line.starts_with("// ");
}

std::vector<std::string_view> sample_lines(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty() && lines.size() < 100) {
    const std::string_view line = take_line(text).substr(0, 10'000);
    if (!trimmed(line).empty() && !starts_comment(trimmed(line))) lines.push_back(line);
  }
  return lines;
}

/// How many of the lines agree on their number of separators, outside quotes.
std::size_t agreement(const std::vector<std::string_view>& lines, char separator) {
  std::map<std::size_t, std::size_t> lines_with;
  std::size_t ragged = 0;
  for (const std::string_view line : lines) {
    std::size_t count = 0;
    bool quoted = false;
    for (const char c : line) {
      quoted = quoted != (c == '"');
      count += c == separator && !quoted ? 1 : 0;
    }
    if (count > 0) ragged = std::max(ragged, ++lines_with[count]);
  }
  std::size_t any = 0;
  for (const auto& entry : lines_with) any += entry.second;
  return any * lines.size() + ragged;
}

char detect_separator(std::string_view text, std::string_view extension) {
  const std::vector<std::string_view> lines = sample_lines(text);
  const auto starts_with_two_integers = [](std::string_view line) {
    return parse_integer(take_word(line)) && parse_integer(take_word(line));
  };
  const auto has_dictionary = [](std::string_view line) {
    return line.find(" {") != std::string_view::npos && trimmed(line).ends_with('}');
  };
  const auto mostly = [&](auto holds) { return 2 * std::ranges::count_if(lines, holds) > std::ssize(lines); };
  const bool is_named_table = extension == "csv" || extension == "tsv";
  const bool has_tabs = 2 * agreement(lines, '\t') > lines.size() * lines.size();
  const bool has_spaces = mostly([](std::string_view line) { return line.find(' ') != std::string_view::npos; });
  if (!is_named_table && has_spaces && (mostly(starts_with_two_integers) || (!has_tabs && mostly(has_dictionary))))
    return ' ';
  if (has_tabs && !lines.empty() && trimmed(lines.back()).find('\t') != std::string_view::npos &&
      lines.back().find(",\t") == std::string_view::npos)
    return '\t';
  char best = ' ';
  std::size_t best_agreement = is_named_table ? 0 : lines.size() * lines.size() / 2;
  for (const char separator : {';', ',', '|'}) {
    if (const std::size_t agreed = agreement(lines, separator); agreed > best_agreement) {
      best = separator;
      best_agreement = agreed;
    }
  }
  return best;
}

std::string with_decimal_point(std::string_view field) {
  std::string text(field);
  // With both marks, the last is the decimal one, and the other groups thousands.
  const std::size_t first = text.find_first_of(".,");
  const std::size_t last = text.find_last_of(".,");
  if (first != last && text[first] != text[last] && (last - first) % 4 == 0) std::erase(text, field[first]);
  std::replace(text.begin(), text.end(), ',', '.');
  return text;
}

}  // namespace

Table::Table(const Source& source, OneColumn one_column) : source_(&source), rest_(source.text) {
  std::string_view after = rest_;
  if (const std::string_view first = take_line(after);
      first.size() == 5 && equals_ignoring_case(first.substr(0, 4), "sep=")) {
    separator_ = first.back();
    rest_ = after;
  } else if (source.is_sheet) {
    separator_ = '\t';
  } else {
    separator_ = detect_separator(rest_, source.extension);
    if (separator_ == ' ' && one_column == OneColumn::allowed) separator_ = ',';
  }
}

std::string_view Table::take_quoted(Row& row) {
  std::size_t close = rest_.find('"', 1);
  bool has_escapes = false;
  for (; close != std::string_view::npos && rest_.substr(close + 1).starts_with('"');
       close = rest_.find('"', close + 2))
    has_escapes = true;
  if (close == std::string_view::npos) source_->fail(rest_.data(), "a quotation mark is never closed");
  std::string_view field = rest_.substr(1, close - 1);
  rest_.remove_prefix(close + 1);
  if (has_escapes) {
    std::string& plain = row.unescaped.emplace_front();
    for (std::size_t i = 0; i < field.size(); i += field[i] == '"' ? 2 : 1) plain.push_back(field[i]);
    field = plain;
  }
  while (separator_ != ' ' && rest_.starts_with(' ')) rest_.remove_prefix(1);
  if (!rest_.empty() && rest_[0] != separator_ && !(is_space(rest_[0]) && (separator_ == ' ' || rest_[0] == '\n')))
    source_->fail(rest_.data(), "text follows a closing quotation mark; a mark inside a field is written twice");
  return field;
}

std::string_view Table::take_field(Row& row) {
  if (rest_.starts_with('"')) {
    if (row.fields.size() < 64) row.quoted |= std::uint64_t{1} << row.fields.size();
    return take_quoted(row);
  }
  // networkx ends a line with a Python dictionary.
  const bool takes_line = separator_ == ' ' && row.fields.size() == 2 && rest_.starts_with('{');
  const char stop = takes_line ? '\n' : separator_;
  std::size_t size = 0;
  while (size < rest_.size() && rest_[size] != '\n' && rest_[size] != stop && (stop != ' ' || rest_[size] != '\t'))
    ++size;
  const std::string_view field = rest_.substr(0, size);
  rest_.remove_prefix(size);
  return trimmed(field);
}

void Table::take_row(Row& row) {
  row.where = rest_.data();
  row.fields.clear();
  row.unescaped.clear();
  row.quoted = 0;
  while (true) {
    while (rest_.starts_with(' ') || (separator_ != '\t' && rest_.starts_with('\t'))) rest_.remove_prefix(1);
    if (rest_.empty() || rest_[0] == '\n') break;
    if (separator_ == ' ' && row.fields.size() >= 2 && starts_comment(rest_)) break;
    row.fields.push_back(take_field(row));
    if (rest_.starts_with(separator_)) rest_.remove_prefix(1);
    if (static_cast<std::size_t>(rest_.data() - row.where) > kLongestRow)
      source_->fail(row.where, "the line is longer than the limit of 16 MB");
  }
  take_line(rest_);
  while (!row.fields.empty() && row.fields.back().empty()) row.fields.pop_back();
}

bool Table::at_comment() const {
  std::string_view ahead = rest_;
  while (ahead.starts_with(' ') || ahead.starts_with('\t')) ahead.remove_prefix(1);
  if (source_->is_sheet || !starts_comment(ahead)) return false;
  const std::string_view line = take_line(ahead);
  const bool is_hashtag = separator_ != ' ' && line.size() > 1 && line[0] == '#' &&
                          (is_letter(line[1]) || is_digit(line[1]) || static_cast<unsigned char>(line[1]) >= 0x80) &&
                          static_cast<std::size_t>(std::ranges::count(line, separator_)) + 1 == hashtag_fields_;
  return !is_hashtag;
}

bool Table::next(Row& row) {
  while (!rest_.empty()) {
    if (at_comment()) {
      take_line(rest_);
      continue;
    }
    take_row(row);
    if (!row.fields.empty()) return true;
  }
  return false;
}

std::vector<Row> Table::peek(std::size_t count) const {
  Table ahead = *this;
  std::vector<Row> rows(count);
  std::size_t filled = 0;
  constexpr std::size_t kMostFields = 200'000;
  for (std::size_t fields = 0; filled < count && fields < kMostFields && ahead.next(rows[filled]); ++filled)
    fields += rows[filled].fields.size();
  rows.resize(filled);
  return rows;
}

std::optional<Row> Table::comment_above() const {
  std::string_view comment;
  for (Table ahead = *this; !ahead.rest_.empty();) {
    const bool is_comment = ahead.at_comment();
    const std::string_view line = trimmed(take_line(ahead.rest_));
    if (!is_comment && !line.empty()) break;
    if (is_comment) comment = line;
  }
  if (!comment.starts_with('#') || comment.find('"') != std::string_view::npos) return std::nullopt;
  Table line = *this;
  line.rest_ = comment.substr(1);
  std::optional<Row> row(std::in_place);
  line.take_row(*row);
  return row;
}

std::optional<std::string> Table::notice_of_comments() const {
  Index count = 0;
  const char* first = nullptr;
  for (std::size_t at = rest_.find('#'); at != std::string_view::npos; at = rest_.find('#', at + 1)) {
    Table line = *this;
    line.rest_.remove_prefix(at);
    if ((at == 0 || rest_[at - 1] == '\n') && line.at_comment() && count++ == 0) first = line.rest_.data();
  }
  if (count == 0) return std::nullopt;
  return source_->located(
      first,
      fmt::format("{} lines under the header start with #, and are skipped; in quotes that would be an id", count));
}

void Table::refuse_error_cell(const Row& row, std::size_t column) const {
  if (row[column].starts_with('#') &&
      is_one_of(row[column], {"#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!"}))
    source_->fail(row.where, fmt::format("{} is a spreadsheet's error, and no id", row[column]));
}

std::size_t Table::count_rows(std::size_t most) const {
  Table ahead = *this;
  std::size_t count = 0;
  for (Row row; count < most && ahead.next(row);) ++count;
  return count;
}

void Table::require_at_most(std::size_t fields, const Row& row) const {
  if (row.fields.size() > fields)
    source_->fail(row.where,
                  fmt::format("{} fields, but the header has {}; a field that holds the separator needs quotes",
                              row.fields.size(), fields));
}

std::optional<double> Table::number(const Row& row, std::size_t column) const {
  const std::string_view field = trimmed(row[column]);
  const std::size_t comma = field.find(',');
  if (comma == std::string_view::npos) return parse_real(field);
  const std::optional<double> value = parse_real(with_decimal_point(field));
  const bool could_be_thousands = field.find('.') == std::string_view::npos && value && field.size() - comma == 4 &&
                                  std::abs(*value) >= 1 && std::abs(*value) < 1000;
  if (could_be_thousands && separator_ == ',')
    source_->fail(
        row.where,
        fmt::format("{} could have a decimal comma or a thousands separator; write it with a point, or with neither",
                    excerpt(field)));
  return value;
}

Value value_in(const Row& row, std::size_t column) {
  return marks_missing(row[column]) ? Value{row[column], Kind::maybe_missing} : infer_value(row[column]);
}

std::string plain_name(std::string_view name) {
  std::string plain = lowercase(name);
  std::erase_if(plain, [](char c) { return !is_letter(c) && !is_digit(c) && static_cast<unsigned char>(c) < 0x80; });
  return plain;
}

std::optional<std::size_t> find_column(const Row& header, std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) {
    for (std::size_t column = 0; column < header.fields.size(); ++column) {
      if (plain_name(header[column]) == name) return column;
    }
  }
  return std::nullopt;
}

bool looks_numeric(std::string_view field) { return parse_real(with_decimal_point(trimmed(field))).has_value(); }

}  // namespace isogon::io
