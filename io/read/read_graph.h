#pragma once

#include "io/text/source.h"

namespace isogon::io {

enum class Header { detect, yes, no };

struct ReadOptions {
  std::string format;  ///< One of `input_formats`. By default the content and the extension decide.
  std::string length;  ///< An attribute, a column number or "none". By default, what is called length or distance.
  bool invert_length = false;
  Header header = Header::detect;
  SourceOptions source;
  std::string weight;  ///< An attribute or a column number. By default, weights are ignored.
};

std::vector<std::string> input_formats();

/// Whether a file in a folder is taken for a graph.
bool has_graph_extension(std::string_view path);

Document read_graph(const Source& source, const ReadOptions& options = {});

inline Document read_graph(const std::string& path, const ReadOptions& options = {}) {
  return read_graph(load_source(path, options.source), options);
}

}  // namespace isogon::io
