// The one place where input is read: from a file or a pipe, decompressed, and decoded to UTF-8 with plain line feeds.
#pragma once

#include <vector>

#include "io/text/strings.h"

namespace isogon::io {

struct SourceOptions {
  std::string encoding;          ///< An iconv name. By default the file's own mark or declaration, or else UTF-8.
  std::uint64_t max_memory = 0;  ///< In bytes. By default what the machine or control group has.

  std::uint64_t memory_limit() const;
};

struct Source {
  std::string name;       ///< For messages.
  std::string extension;  ///< In lower case, without its dot and without that of the compression.
  std::string text;
  std::vector<std::string> notices;

  /// The line that a place in `text` is on.
  Index line_of(const char* where) const;
  /// "name:line: message", or with no line if `where` is null.
  std::string located(const char* where, std::string_view message) const;
  [[noreturn]] void fail(const char* where, std::string_view message) const;
};

/// The file's name without .gz or .zst.
std::string_view without_compression(std::string_view path);

/// The bytes of a file, or of standard input for "-".
std::string read_bytes(const std::string& path, std::uint64_t limit);

Source make_source(const std::string& path, std::string bytes, const SourceOptions& options = {});

inline Source load_source(const std::string& path, const SourceOptions& options = {}) {
  return make_source(path, read_bytes(path, options.memory_limit()), options);
}

}  // namespace isogon::io
