// The one place where input is read: from a file or a pipe, decompressed, and decoded to UTF-8 with plain line feeds.
#pragma once

#include <vector>

#include "io/text/strings.h"

namespace isogon::io {

/// How deep XML, JSON and GML may nest. Newick has no limit.
inline constexpr int kDeepestNesting = 1000;

struct SourceOptions {
  std::string encoding;          ///< An iconv name. By default the file's own mark or declaration, or else UTF-8.
  std::uint64_t max_memory = 0;  ///< In bytes. By default what the machine or control group has.
  bool drops_sequences = false;  ///< For GFA, whose graph is a tiny part of its text.
  bool lists_vertices = false;   ///< Which sheet of a workbook is wanted.
  std::string sheet = {};        ///< The name or number of the sheet with the edges.

  std::uint64_t memory_limit() const;
};

struct Source {
  std::string name;  ///< For messages.
  std::string extension;
  std::string text;
  std::vector<std::string> notices;
  bool is_sheet = false;  ///< Whether the text is a workbook's sheet: a line a row, with tabs between the cells.

  /// The line that a place in `text` is on.
  Index line_of(const char* where) const;
  /// "name:line: message", or with no line if `where` is null.
  std::string located(const char* where, std::string_view message) const;
  [[noreturn]] void fail(const char* where, std::string_view message) const;
};

/// The place in a source that errors name.
class Cursor {
 public:
  explicit Cursor(const Source& source) : source_(source) {}

  const Source& source() const { return source_; }
  const char* where() const { return where_; }
  void at(const char* where) { where_ = where; }
  [[noreturn]] void fail(std::string_view message) const { source_.fail(where_, message); }

 private:
  const Source& source_;
  const char* where_ = nullptr;
};

/// The file's name without .gz or .zst.
std::string_view without_compression(std::string_view path);

/// In lower case, without its dot and without that of the compression.
std::string extension_of(std::string_view path);

/// The bytes of a file, or of standard input for "-".
std::string read_bytes(const std::string& path, std::uint64_t limit, bool drops_sequences = false);

Source make_source(const std::string& path, std::string bytes, const SourceOptions& options = {});

inline Source load_source(const std::string& path, const SourceOptions& options = {}) {
  return make_source(path, read_bytes(path, options.memory_limit(), options.drops_sequences), options);
}

}  // namespace isogon::io
