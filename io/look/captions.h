#pragma once

#include "io/text/strings.h"

namespace isogon::io {

/// What the vertices are called in a picture.
class Captions {
 public:
  /// `label_by` is an attribute, "id", "none", or empty for the label or name, and failing those the id.
  Captions(const Document& document, std::string_view label_by);

  /// As plain text, with a line feed between lines. In a phylogeny a vertex without a label has none.
  std::string lines_of(Vertex v) const;
  /// On one line.
  std::string of(Vertex v) const;

 private:
  const Document& document_;
  std::vector<const Attribute*> attributes_;
  bool falls_back_to_id_;
};

/// Graphviz's escapes and markup, as plain words.
std::string plain_text(const Value& value, std::string_view id);

/// Half the width and the height of some lines of text.
Vec2d half_of_text(std::string_view lines, double size, double (*width_of)(std::string_view, double));

}  // namespace isogon::io
