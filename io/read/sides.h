#pragma once

#include <fmt/format.h>

#include <array>
#include <string>

#include "io/read/builder.h"

namespace isogon::io {

/// The two kinds of vertex of a bipartite graph. Each vertex gets the name of its kind as the attribute `side`.
class Sides {
 public:
  /// If the two sides `share_ids`, every id gets its side's name in front, as in user:2 and film:2.
  Sides(std::array<std::string, 2> names, bool share_ids) : names_(std::move(names)), share_ids_(share_ids) {
    if (names_[0] == names_[1]) names_ = {"source", "target"};
  }

  Vertex vertex(Builder& builder, int side, std::string_view id) const {
    const Vertex known = builder.document().size();
    const Vertex v = share_ids_ ? builder.vertex(fmt::format("{}:{}", names_[side], id)) : builder.vertex(id);
    if (v == known) builder.set_vertex_value(v, "side", {names_[side]});
    return v;
  }

 private:
  std::array<std::string, 2> names_;
  bool share_ids_;
};

}  // namespace isogon::io
