// A graph as a file holds it. Ids and attributes stay here, beside the graph that the engine sees.
#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "host/graph/graph.h"

namespace isogon::host {

/// Many strings in one allocation.
class TextColumn {
 public:
  static TextColumn of_rising_numbers(std::span<const Vertex> numbers);

  Index size() const { return std::ssize(ends_); }
  std::string_view operator[](Index i) const {
    const std::size_t start = i > 0 ? ends_[i - 1] : 0;
    return {characters_.data() + start, ends_[i] - start};
  }
  void push_back(std::string_view text) {
    characters_.append(text);
    ends_.push_back(characters_.size());
  }
  void push_number(std::uint64_t number);
  void reserve(Index count) { ends_.reserve(count); }

 private:
  std::string characters_;
  std::vector<std::size_t> ends_;
};

/// What a value's text stands for. Numbers and booleans are spelled as in JSON.
enum class Kind : std::uint8_t {
  text,
  integer,
  real,
  boolean,
  json,
  dot_escapes,
  dot_html,
  non_finite,     ///< A real that is spelled NaN, Infinity or -Infinity.
  maybe_missing,  ///< Such as NA, which is no value among numbers, but may be a word among words.
};

struct Value {
  std::string_view text;
  Kind kind = Kind::text;
};

/// One named property of vertices or of edges, which not all need have.
class Attribute {
 public:
  explicit Attribute(std::string name) : name_(std::move(name)) {}

  const std::string& name() const { return name_; }
  bool empty() const { return kinds_.empty(); }
  /// The kind that fits every value.
  Kind kind() const { return kind_ == Kind::maybe_missing ? Kind::text : kind_; }

  /// A later value replaces an earlier one. `seal` must come before `of`.
  void set(Index owner, const Value& value);
  void seal();
  std::optional<Value> of(Index owner) const;

 private:
  Index owner_at(Index slot) const { return owners_.empty() ? slot : owners_[slot]; }

  std::string name_;
  std::vector<Index> owners_;  ///< Empty while they run 0, 1, 2 and so on.
  TextColumn texts_;
  std::vector<Kind> kinds_;
  Kind kind_ = Kind::maybe_missing;
};

using Attributes = std::vector<Attribute>;

/// By its exact name, or else in any letter case.
const Attribute* find_attribute(const Attributes& attributes, std::string_view name);

/// What only the file's own format can hold, in that format's syntax. Its writer puts it back.
struct NativeMarkup {
  std::set<std::string> contents;  ///< In words, such as "clusters", for the notice that another format loses them.
  std::map<std::string, std::string, std::less<>> of_file;  ///< By the names that the reader and the writer agree on.
  Attributes of_vertices;
  Attributes of_edges;
};

/// Groups of vertices, which may lie inside one another. Group 0 stands for the whole graph, and each other group
/// comes after its parent.
struct Grouping {
  Grouping() { add(0, ""); }
  /// From an attribute whose value a/b lies inside a.
  Grouping(const Attribute& paths, Vertex vertices);

  Group add(Group parent, std::string_view name) {
    parents.push_back(parent);
    names.push_back(name);
    return size() - 1;
  }
  void place(Vertex v, Group group) {
    of_vertices.resize(std::max<std::size_t>(of_vertices.size(), v + 1));
    of_vertices[v] = group;
  }
  Group size() const { return static_cast<Group>(parents.size()); }
  bool empty() const { return of_vertices.empty(); }
  /// The paths as an attribute.
  Attribute as_attribute(std::string name) const;

  std::vector<Group> parents;
  TextColumn names;
  std::vector<Group> of_vertices;  ///< The innermost of each. Empty if no vertex is in a group.
  std::vector<Vertex> holders;     ///< Empty, or for each group the vertex that stands for it, as in GraphML.
};

struct Document {
  std::string format;
  TextColumn ids;
  std::vector<Edge> edges;            ///< With loops and repeats.
  std::vector<bool> directed;         ///< One an edge.
  std::vector<double> lengths;        ///< Empty, or one an edge, kMissing where it has none.
  std::vector<double> weights;        ///< The same, for how hard each edge is to pull.
  std::vector<std::uint32_t> splits;  ///< Empty, or one an edge: its split in a split network, from 1, or 0 for none.
  Positions positions;                ///< Empty, or one a vertex, kNowhere where it has none.
  std::vector<Vertex> pinned;
  bool starts_from_positions = false;  ///< Whether the format's positions are the start without being asked for.
  bool is_dot_digraph = false;
  bool y_points_down = false;       ///< As on a screen. Coordinates stay as they are, and pictures allow for it.
  std::optional<Vec2d> map_centre;  ///< Longitude and latitude, once any positions have been projected.
  Attributes graph_attributes;      ///< Their owner is 0.
  Attributes vertex_attributes;
  Attributes edge_attributes;
  std::size_t joined_attributes = 0;  ///< How many of the vertices', at the end, are from a separate table.
  NativeMarkup native;
  Grouping groups;                   ///< The file's own: the clusters of DOT, or the nested graphs of GraphML.
  std::vector<std::string> notices;  ///< What was assumed or ignored.
  bool was_guessed_at = false;       ///< Whether a notice tells of a guess that may be a misreading.

  Vertex size() const { return static_cast<Vertex>(ids.size()); }
  bool is_phylogeny() const { return format == "newick" || format == "nexus" || format == "phyloxml"; }
  Graph graph() const;
};

bool equals_ignoring_case(std::string_view a, std::string_view b);

}  // namespace isogon::host
