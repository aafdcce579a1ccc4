#pragma once

#include "io/text/source.h"

namespace isogon::io {

class Builder;

enum class Header { detect, yes, no };
enum class Keep { all, connected, largest };

struct ReadOptions {
  std::string format;  ///< One of `input_formats`. By default the content and the extension decide.
  std::string length;  ///< An attribute, a column number or "none". By default, what is called length or distance.
  bool invert_length = false;
  Header header = Header::detect;
  SourceOptions source;
  std::string weight;         ///< An attribute or a column number. By default, weights are ignored.
  std::string source_column;  ///< In a table, a name or a number. By default the evidence decides.
  std::string target_column;
  std::string nodes;       ///< The path of a table of vertices to join.
  bool lonlat = false;     ///< Whether positions are degrees even if the file does not say so.
  bool directed = false;   ///< For a table, whose edges otherwise have no direction.
  bool bipartite = false;  ///< Whether a table's two columns, or a matrix's rows and columns, are different vertices.
  Keep keep = Keep::all;
  std::string around;  ///< An id. Only the vertices within `hops` of it are kept.
  int hops = 1;

  bool names_ends() const { return !source_column.empty() || !target_column.empty(); }
};

struct InputFormat {
  std::string_view name;
  std::string_view extensions;  ///< With spaces between them.
  void (*read)(Builder&);
  /// Whether the start of a text, in lower case, is this format beyond doubt, whatever the file is called.
  bool (*is_signed)(std::string_view start) = nullptr;
};

/// The one list of what is read, which detection, --from, batches and the test of the docs all use.
std::span<const InputFormat> input_format_table();

std::vector<std::string> input_formats();

/// Whether a file in a folder is taken for a graph.
bool has_graph_extension(std::string_view path);

Document read_graph(const Source& source, const ReadOptions& options = {});

Document read_graph(const std::string& path, const ReadOptions& options = {});

}  // namespace isogon::io
