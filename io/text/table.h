// Rows of fields, from CSV, TSV or words on a line. It serves edge lists, position files and manifests.
#pragma once

#include <forward_list>

#include "io/text/source.h"

namespace isogon::io {

struct Row {
  const char* where = nullptr;
  std::vector<std::string_view> fields;      ///< Without trailing empty ones.
  std::forward_list<std::string> unescaped;  ///< Holds the fields that differ from their text.
  std::uint64_t quoted = 0;                  ///< A bit for each of the first fields.

  bool is_quoted(std::size_t column) const { return column < 64 && ((quoted >> column) & 1U) != 0; }
  /// NA and the like. In quotes that is a word, as R writes it.
  bool is_missing(std::size_t column) const { return marks_missing((*this)[column]) && !is_quoted(column); }
  std::string_view operator[](std::size_t column) const {
    return column < fields.size() ? fields[column] : std::string_view();
  }
};

/// Whether a file with no separator has one field on each line, rather than words.
enum class OneColumn { no, allowed };

class Table {
 public:
  static constexpr std::size_t kLongestRow = 16'000'000;
  static constexpr std::size_t kMostTitles = 6;  ///< Lines above a header.

  /// Works out the separator from the first lines.
  explicit Table(const Source& source, OneColumn one_column = OneColumn::no);

  /// Skips blank rows and comments. False at the end.
  bool next(Row& row);
  /// The rows that `next` would give, up to `count`, and fewer if they are very wide.
  std::vector<Row> peek(std::size_t count) const;
  /// The comment just above the first row, split as a row is. Some tools write their header so.
  std::optional<Row> comment_above() const;
  /// Counts the rows that are left, but no further than `most`.
  std::size_t count_rows(std::size_t most) const;

  /// A space stands for any run of white space.
  char separator() const { return separator_; }
  std::string_view rest() const { return rest_; }

  /// From now on a line such as "#tag,b" is a row if it has this many fields.
  void allow_hashtags(std::size_t fields) { hashtag_fields_ = fields; }

  /// Says how many of the lines that are left will be skipped for starting with #, if any will.
  std::optional<std::string> notice_of_comments() const;
  /// Fails if the field is such as #REF!.
  void refuse_error_cell(const Row& row, std::size_t column) const;
  /// Fails if the row has more fields than its header.
  void require_at_most(std::size_t fields, const Row& row) const;

  /// A number, which may have a decimal comma. Fails where that could also be a thousands separator.
  std::optional<double> number(const Row& row, std::size_t column) const;

 private:
  std::string_view take_field(Row& row);
  std::string_view take_quoted(Row& row);
  void take_row(Row& row);
  bool at_comment() const;

  const Source* source_;
  std::string_view rest_;
  char separator_ = ' ';
  std::size_t hashtag_fields_ = 0;
};

/// A field as an attribute's value.
Value value_in(const Row& row, std::size_t column);

/// In lower case, without spaces and punctuation.
std::string plain_name(std::string_view name);

/// The place of the first field with one of these names, in any case and ignoring spaces and punctuation.
std::optional<std::size_t> find_column(const Row& header, std::initializer_list<std::string_view> names);

/// Whether it reads as a number with either a decimal point or a decimal comma.
bool looks_numeric(std::string_view field);

}  // namespace isogon::io
