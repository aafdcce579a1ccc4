// Pajek's .net: sections of vertices, arcs, edges, lists of either, and matrices.
#include <fmt/format.h>

#include "io/read/lines.h"
#include "io/read/readers.h"
#include "io/text/table.h"

namespace isogon::io {
namespace {

class PajekReader {
 public:
  explicit PajekReader(Builder& builder) : builder_(builder), lines_(builder) {}

  void read() {
    builder_.document().y_points_down = true;
    line_ = lines_.next();
    for (std::size_t titles = 0; titles < Table::kMostTitles && !line_.empty() && !line_.starts_with('*'); ++titles) {
      builder_.notice("this line is taken for a title, and skipped");
      line_ = lines_.next();
    }
    while (!line_.empty()) {
      const std::string keyword = lowercase(take_word(line_));
      if (keyword == "*network" && vertices_ < 0) {
        if (!trimmed(line_).empty()) builder_.set_graph_value("name", {trimmed(line_)});
        line_ = lines_.next();
      } else if (keyword == "*vertices" && vertices_ < 0) {
        read_vertices();
      } else if (vertices_ < 0) {
        builder_.fail(fmt::format("expected *Vertices, but found {}", excerpt(keyword)));
      } else if (is_one_of(keyword, {"*arcs", "*edges", "*arcslist", "*edgeslist"})) {
        read_edges(keyword.starts_with("*arcs"), keyword.ends_with("list"));
      } else if (keyword == "*matrix") {
        read_matrix();
      } else if (is_one_of(keyword, {"*network", "*partition", "*vector", "*permutation", "*cluster", "*hierarchy"})) {
        builder_.notice("only the first network is read; the rest of the project is ignored");
        return;
      } else {
        builder_.fail(fmt::format("unknown section {}", excerpt(keyword)));
      }
    }
    if (vertices_ < 0) builder_.fail("there is no *Vertices section");
  }

 private:
  bool next_in_section() {
    line_ = lines_.next();
    return !line_.empty() && !line_.starts_with('*');
  }

  std::string_view take_token() {
    line_ = trimmed(line_);
    if (!line_.starts_with('"')) return take_word(line_);
    const std::size_t close = line_.find('"', 1);
    if (close == std::string_view::npos) builder_.fail("a quotation mark is never closed");
    const std::string_view token = line_.substr(1, close - 1);
    line_.remove_prefix(close + 1);
    return token;
  }

  /// The next word if it is a number, and otherwise nothing.
  std::string_view take_number() {
    std::string_view ahead = line_;
    return parse_real(take_word(ahead)) ? take_word(line_) : std::string_view();
  }

  template <class Set>
  void read_parameters(Set set) {
    while (!trimmed(line_).empty()) {
      const std::string_view name = take_token();
      if (is_one_of(name, {"ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"})) {
        set("shape", Value{name});
      } else if (const std::string_view value = take_token(); !value.empty()) {
        set(name == "l" ? "label" : name, infer_value(value));
      }
    }
  }

  void read_vertices() {
    vertices_ = builder_.count(take_word(line_), "vertices");
    if (const std::string_view word = take_number(); !word.empty())
      first_mode_ = builder_.count(word, "vertices in the first mode");
    if (first_mode_ > vertices_) builder_.fail("the first mode has more vertices than the network");
    builder_.add_numbered_vertices(vertices_);
    Index listed = 0;
    for (; next_in_section(); ++listed) {
      const Vertex v = builder_.numbered_vertex(take_word(line_), vertices_);
      if (const std::string_view label = take_token(); !label.empty()) builder_.set_vertex_value(v, "label", {label});
      const std::string_view x = take_number();
      if (const std::string_view y = take_number(); !y.empty()) {
        builder_.set_coordinate(v, true, x);
        builder_.set_coordinate(v, false, y);
        take_number();
      }
      read_parameters([&](std::string_view name, const Value& value) { builder_.set_vertex_value(v, name, value); });
    }
    if (line_.empty() && listed > 0 && listed < vertices_)
      builder_.fail(
          fmt::format("the file ends after {} of the {} vertices that its header promises", listed, vertices_));
  }

  void set_weight(Index edge, std::string_view text) {
    builder_.set_edge_value(edge, builder_.edge_attribute("weight", 3), number_value(text, storage_));
  }

  Index take_edge_from(Vertex u, bool directed, std::string_view relation) {
    const Index edge = builder_.add_edge(u, builder_.numbered_vertex(take_word(line_), vertices_), directed);
    if (!relation.empty())
      builder_.set_edge_value(edge, "relation",
                              relations_.contains(relation) ? Value{relations_[relation]} : infer_value(relation));
    return edge;
  }

  void read_edges(bool directed, bool are_lists) {
    // A section such as `*Arcs :2 "likes"` is of one relation, and so is a row that starts with `2:`.
    std::string_view relation;
    if (trimmed(line_).starts_with(':')) {
      line_ = trimmed(line_).substr(1);
      const std::string_view number = take_word(line_);
      if (const std::string_view name = take_token(); !name.empty()) relations_[number] = name;
      relation = number;
    }
    const Index promised = are_lists ? 0 : parse_integer(take_word(line_)).value_or(0);
    Index listed = 0;
    for (; next_in_section(); ++listed) {
      const std::size_t colon = line_.find(':');
      const bool has_own = colon != std::string_view::npos && parse_integer(trimmed(line_.substr(0, colon)));
      const std::string_view own = has_own ? trimmed(line_.substr(0, colon)) : relation;
      line_.remove_prefix(has_own ? colon + 1 : 0);
      const Vertex u = builder_.numbered_vertex(take_word(line_), vertices_);
      if (are_lists) {
        while (!trimmed(line_).empty()) take_edge_from(u, directed, own);
        continue;
      }
      const Index edge = take_edge_from(u, directed, own);
      if (const std::string_view weight = take_number(); !weight.empty()) set_weight(edge, weight);
      read_parameters([&](std::string_view name, const Value& value) { builder_.set_edge_value(edge, name, value); });
    }
    if (listed < promised)
      builder_.fail(
          fmt::format("the section ends after {} of the {} edges that its header promises", listed, promised));
  }

  void read_matrix() {
    const Index rows = first_mode_ > 0 ? first_mode_ : vertices_;
    const Index columns = vertices_ - first_mode_;
    line_ = {};
    for (Index cell = 0; cell < rows * columns; ++cell) {
      if (cell % columns == 0 && !trimmed(line_).empty()) skip_rest_of_row();
      if (trimmed(line_).empty() && !next_in_section())
        builder_.fail(fmt::format("the matrix ends after {} of its {} entries", cell, rows * columns));
      const std::string_view word = take_word(line_);
      if (!parse_real(word)) builder_.fail(fmt::format("the matrix entry {} is not a number", excerpt(word)));
      if (parse_real(word) != 0)
        set_weight(builder_.add_edge(static_cast<Vertex>(cell / columns),
                                     static_cast<Vertex>(first_mode_ + cell % columns), first_mode_ == 0),
                   word);
    }
    if (!trimmed(line_).empty()) skip_rest_of_row();
    if (next_in_section()) builder_.fail("the matrix has more rows than its vertices allow");
  }

  /// Pajek itself reads no further along a row, and some files keep totals there.
  void skip_rest_of_row() {
    if (!has_long_rows_) builder_.notice("the row has more entries than the matrix has columns; those are ignored");
    has_long_rows_ = true;
    line_ = {};
  }

  Builder& builder_;
  Lines lines_;
  std::string_view line_;
  Index vertices_ = -1;
  Index first_mode_ = 0;
  bool has_long_rows_ = false;
  std::map<std::string_view, std::string_view> relations_;
  std::string storage_;
};

}  // namespace

void read_pajek(Builder& builder) { PajekReader(builder).read(); }

}  // namespace isogon::io
