// What the writers of graph formats share.
#pragma once

#include <set>

#include "io/write/write_drawing.h"

namespace isogon::io {

/// The attributes of one kind of owner, under the names that they get in the output.
class Columns {
 public:
  /// A name that the format has a use for, or that is taken, gets "_input" added, with a notice. `respell` may make
  /// names legal first.
  Columns(const Product& product, const Attributes& attributes, std::set<std::string> reserved,
          std::string (*respell)(std::string_view) = nullptr);

  std::size_t size() const { return names_.size(); }
  const std::string& name(std::size_t column) const { return names_[column]; }
  const Attribute& attribute(std::size_t column) const { return attributes_[column]; }

  /// Calls `use(column, value)` for each value that the owner has.
  template <class Use>
  void for_each(Index owner, Use use) const {
    for (std::size_t column = 0; column < size(); ++column)
      if (const std::optional<Value> value = attributes_[column].of(owner)) use(column, *value);
  }

 private:
  const Attributes& attributes_;
  std::vector<std::string> names_;
};

bool any_directed(const Document& document);

/// Whether two edges join the same pair in the same direction.
bool has_parallel_edges(const Document& document);

/// The edges' attribute id, if it tells every edge from the others. Otherwise null.
const Attribute* edge_ids(const Document& document);

/// Notes what the input had, beyond attributes, that `format` cannot hold.
void note_lost_markup(const Product& product, std::string_view format);

/// The document's own markup, for the writer of `format`. For another format that is nothing, and the loss is noted.
class OwnMarkup {
 public:
  OwnMarkup(const Product& product, std::string_view format);

  std::string_view of_file(std::string_view part) const;
  std::string_view of_vertex(std::string_view part, Vertex v) const { return find(native_.of_vertices, part, v); }
  std::string_view of_edge(std::string_view part, Index e) const { return find(native_.of_edges, part, e); }

 private:
  std::string_view find(const Attributes& parts, std::string_view part, Index owner) const;

  const host::NativeMarkup& native_;
  bool is_own_;
};

/// The factor that gives room to boxes of this typical size, in a format whose boxes and positions share a unit.
double room_for_boxes(const Product& product, double box_size);

}  // namespace isogon::io
