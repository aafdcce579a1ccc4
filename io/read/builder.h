// What every reader shares: ids, lengths, positions and limits mean the same in each format.
#pragma once

#include <map>

#include "io/read/id_index.h"
#include "io/read/read_graph.h"
#include "io/read/values.h"

namespace isogon::io {

class Builder : public Cursor {
 public:
  Builder(const Source& source, const ReadOptions& options);

  const ReadOptions& options() const { return options_; }
  Document& document() { return document_; }

  /// Forgets all that was added, so that another part of the file can be read instead.
  void restart();

  void notice(std::string_view message) { document_.notices.push_back(source().located(where(), message)); }

  void guess(std::string_view message) {
    notice(message);
    document_.was_guessed_at = true;
  }

  /// Fails if a graph of this size is past the limits, with `parser_bytes` that a library takes beside it.
  void check_size(Index vertices, Index edges, double parser_bytes = 0) const;

  Vertex find_vertex(std::string_view id) { return index_.find(id); }
  /// Adds the vertex if it is new.
  Vertex vertex(std::string_view id);
  /// Fails if the vertex was declared before.
  Vertex declare_vertex(std::string_view id);
  /// Adds vertices with the ids 1 to `count`.
  void add_numbered_vertices(Index count);
  /// Reads a vertex number from 1 to `count`, and returns it less one.
  Vertex numbered_vertex(std::string_view word, Index count) const;
  /// Reads a count from a header.
  Index count(std::string_view word, std::string_view of_what) const;
  /// Puts the vertices in numeric order if all ids are integers. For a graph whose vertices have no values yet.
  void sort_numeric_ids();
  /// Fails if an edge names a vertex that was never declared.
  void require_declared();

  Index add_edge(Vertex u, Vertex v, bool directed);

  void set_vertex_value(Vertex v, std::string_view name, const Value& value);
  /// Moves an attribute of the vertices to the end, and returns whether there was one.
  bool move_vertex_attribute_last(std::string_view name);
  void set_coordinate(Vertex v, bool is_x, std::string_view text);
  void set_position(Vertex v, const Vec2d& position);

  /// Looks up an attribute of edges. `column` is its number from 1, in formats that have columns.
  std::size_t edge_attribute(std::string_view name, int column = 0);
  /// Whether its values are lengths or weights, and so must be numbers.
  bool is_measure(std::size_t attribute) const {
    return attribute == length_attribute_ || attribute == weight_attribute_;
  }
  void set_edge_value(Index edge, std::size_t attribute, const Value& value);
  void set_edge_value(Index edge, std::string_view name, const Value& value) {
    set_edge_value(edge, edge_attribute(name), value);
  }
  void set_graph_value(std::string_view name, const Value& value);

  /// Keeps a part of a vertex or of an edge for the writer of the same format. See NativeMarkup.
  void keep_markup(bool of_edge, Index owner, std::string_view part, std::string_view markup);

  /// What a format says about its values.
  struct Conventions {
    bool negative_length_is_zero = false;  ///< Neighbour joining and round-off give trees such branches.
    bool missing_length_is_one = false;
    bool xy_is_own_drawing = false;  ///< isogon wrote the attributes x and y, so they are not the user's data.
  };
  Conventions& conventions() { return conventions_; }
  /// The attribute that gives the lengths, or nothing.
  std::string_view length_name() const {
    return length_attribute_ ? std::string_view(document_.edge_attributes[*length_attribute_].name()) : "";
  }

  Document finish();

 private:
  using Names = std::map<std::string, std::size_t, std::less<>>;

  std::size_t attribute_in(Attributes& attributes, Names& names, std::string_view name) const;
  bool names_length(std::string_view name, int column) const;
  void set_length(Index edge, std::string_view text);
  void set_weight(Index edge, std::string_view text);
  void require_attribute(std::string_view flag, std::string_view asked, bool is_found) const;
  /// Gives every edge a place among `values`.
  Index count_missing(std::vector<double>& values) const;
  void finish_weights();
  void finish_lengths();
  void count_value(const Value& value);

  const ReadOptions& options_;
  Document document_;
  IdIndex index_{document_.ids};
  Conventions conventions_;
  Index negative_lengths_ = 0;
  std::vector<bool> declared_;
  std::map<Vertex, const char*> undeclared_;
  Names graph_names_;
  Names vertex_names_;
  Names edge_names_;
  std::optional<std::size_t> length_attribute_;
  std::optional<std::size_t> weight_attribute_;
  std::string weight_hint_;
  double value_bytes_ = 0;
};

}  // namespace isogon::io
