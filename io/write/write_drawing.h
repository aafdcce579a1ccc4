#pragma once

#include "host/graph/drawing.h"
#include "io/message.h"
#include "io/text/strings.h"

namespace isogon::io {

struct WriteOptions {
  std::string format;  ///< For a stream, or a name with no known extension. CSV by default for a stream.
  bool escape_formulas = false;
  std::string color_by;
  std::string label_by = {};
  std::string background = {};
  int picture_size = 0;  ///< The longer side, or 0 for one that suits the drawing.
  bool images = false;   ///< Whether Graphviz may read the files that a DOT input names.
  /// Empty, or the positions of all the slices of a graph that are to be framed alike.
  host::Positions frame = {};
  bool communities = false;  ///< Whether they are added as an attribute.
};

/// All that a writer is given.
struct Product {
  const Document& document;
  const host::Graph& graph;
  const host::Drawing& drawing;
  const WriteOptions& options;
  const host::Communities* communities = nullptr;  ///< Null unless a picture is to show them.
  mutable std::vector<std::string> losses = {};    ///< What the writer found that its format cannot hold.
  mutable std::vector<std::string> warnings = {};  ///< What may mislead a reader of the output.
};

/// Those that this build has. Each is also its extension.
std::vector<std::string> output_formats();

/// The format that a path will be written in. Throws Error if there is none.
std::string output_format(const std::string& path, const WriteOptions& options);

/// Throws Error if the options do not suit the document.
void check_write_options(const Document& document, const WriteOptions& options);

/// Whether a spreadsheet would take the text for a formula.
bool is_formula(std::string_view text);

/// Returns notices of what the format could not hold.
std::vector<Message> write_drawing(const Product& product, const std::string& path);

}  // namespace isogon::io
