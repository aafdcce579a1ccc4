#pragma once

#include "io/read/builder.h"

namespace isogon::io {

/// The lines of a format whose comments start with % or #. Errors name the line that was taken last.
class Lines {
 public:
  explicit Lines(Builder& builder) : builder_(builder), rest_(builder.source().text) {}

  /// The next line that is not a comment, trimmed.
  std::optional<std::string_view> next_even_if_blank() {
    while (!rest_.empty()) {
      builder_.at(rest_.data());
      const std::string_view line = trimmed(take_line(rest_));
      if (!line.starts_with('%') && !line.starts_with('#')) return line;
    }
    return std::nullopt;
  }

  /// Empty only at the end.
  std::string_view next() {
    while (const std::optional<std::string_view> line = next_even_if_blank())
      if (!line->empty()) return *line;
    return {};
  }

 private:
  Builder& builder_;
  std::string_view rest_;
};

}  // namespace isogon::io
