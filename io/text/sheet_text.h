// The cells of a workbook's sheet, as text with a line for each row and tabs between the cells.
#pragma once

#include <string>
#include <vector>

#include "io/text/xml.h"

namespace isogon::io {

/// Gathers the runs of one string, without the phonetic guides that Japanese text has.
class StringRuns {
 public:
  void start(std::string_view tag) { in_guide_ = in_guide_ || tag == "rph"; }
  void end(std::string_view tag, std::string_view text);
  /// With each _xHHHH_ replaced by its character.
  std::string take();

 private:
  std::string text_;
  bool in_guide_ = false;
};

/// The strings that cells refer to by number.
class SharedStrings final : public XmlHandler {
 public:
  void start(const XmlTag& tag) override { runs_.start(tag.name()); }
  void end(std::string_view name, std::string_view text) override;

  host::TextColumn strings;

 private:
  StringRuns runs_;
};

class SheetText final : public XmlHandler {
 public:
  /// In a workbook that `was_never_computed`, a formula's result of 0 only stands for none.
  SheetText(const Source& source, const host::TextColumn& strings, std::uint64_t memory_limit, bool was_never_computed)
      : source_(source), strings_(strings), memory_limit_(memory_limit), was_never_computed_(was_never_computed) {}

  void start(const XmlTag& tag) override;
  void end(std::string_view name, std::string_view text) override;
  /// Without the empty columns to the left of the table.
  std::string take() const;

 private:
  [[noreturn]] void fail(std::string_view cause) const;
  void start_row(Index row);
  std::string cell_value();
  void end_cell();

  const Source& source_;
  const host::TextColumn& strings_;
  std::uint64_t memory_limit_;
  bool was_never_computed_;
  std::string text_;
  std::vector<std::size_t> row_starts_;  ///< In `text_`, of the rows that hold anything.
  Index row_ = 0;
  Index column_ = 0;
  Index last_filled_ = 0;                    ///< In this row.
  Index first_filled_ = host::kMaxVertices;  ///< In any row.
  std::string type_;
  StringRuns runs_;
  bool is_formula_ = false;
};

}  // namespace isogon::io
