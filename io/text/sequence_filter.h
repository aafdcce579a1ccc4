#pragma once

#include <string>

namespace isogon::io {

/// Takes the sequences and the paths out of GFA as it streams in, since they can be far larger than the memory. A
/// segment's sequence becomes an asterisk and its length.
class SequenceFilter {
 public:
  /// Filters what was appended to `text` from `from` on.
  void apply(std::string& text, std::size_t from) {
    const std::string piece = text.substr(from);
    text.resize(from);
    for (const char c : piece) take(c, text);
  }

 private:
  void take(char c, std::string& kept) {
    // Text with wide characters is decoded later, and passes as it is.
    is_wide_ = is_wide_ || c == '\0';
    if (is_wide_) return kept.push_back(c);
    const bool ends_line = c == '\n' || c == '\r';
    if (record_ == 0) record_ = c;
    if ((record_ == 'P' || record_ == 'W') && field_ > 0 && !ends_line) return;
    if (c == ' ') bases_ = 0;
    if (c == '\t' || ends_line) {
      field_ = ends_line ? 0 : field_ + 1;
      record_ = ends_line ? '\0' : record_;
      bases_ = 0;
    } else if (record_ == 'S' && field_ == 2 && (c > '9' || bases_ > 0)) {
      count_base(kept);
      return;
    }
    kept.push_back(c);
  }

  /// The count is kept up to date in the text, so that the file may end anywhere.
  void count_base(std::string& kept) {
    if (bases_++ == 0) kept += "*0";
    std::size_t digit = kept.size() - 1;
    for (; kept[digit] == '9'; --digit) kept[digit] = '0';
    if (kept[digit] == '*') {
      kept.push_back('0');
      ++digit;
    }
    ++kept[digit];
  }

  bool is_wide_ = false;
  char record_ = 0;
  std::size_t field_ = 0;
  std::size_t bases_ = 0;
};

}  // namespace isogon::io
