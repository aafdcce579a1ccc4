#pragma once

#include <set>

#include "io/look/captions.h"
#include "io/write/graph_parts.h"

namespace isogon::io {

/// Who is to read the DOT.
enum class DotReader {
  user,
  painter,  ///< Graphviz, run by isogon. It is given no names of files.
  painter_with_images,
};

/// The attributes of the graph, its vertices or its edges, as DOT. Only those that came from a DOT file mean what they
/// do to Graphviz. Others are users' data, and are renamed if Graphviz would act on them.
class DotSettings {
 public:
  DotSettings(const Product& product, const Attributes& attributes, std::set<std::string> reserved, DotReader reader);
  /// Such as `, a="1", b="2"`.
  std::string of(Index owner) const;

 private:
  std::size_t own_count_;
  Columns columns_;
  DotReader reader_;
  bool may_be_record_;
};

/// A quoted label that shows the text as it is. With `may_be_record`, also in a node of that shape.
std::string dot_label(std::string_view text, bool may_be_record);

/// A setting that shows the name which `--label-by` asks for. Empty without that flag.
std::string label_as_asked(const Captions& captions, std::string_view label_by, Vertex v);

}  // namespace isogon::io
