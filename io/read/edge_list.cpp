// Edge lists, CSV and TSV.
#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "io/read/dense_matrix.h"
#include "io/read/end_columns.h"
#include "io/read/integer_edges.h"
#include "io/read/readers.h"
#include "io/read/sides.h"
#include "io/read/table_header.h"

namespace isogon::io {
namespace {

/// Whether the ids are like ZA and PB2, among which NA is one too.
bool are_short_codes(std::span<const Row> rows, const EndColumns& ends) {
  const auto is_code = [](std::string_view id) {
    return !id.empty() && id.size() <= 3 && is_letter(id[0]) &&
           std::ranges::none_of(id, [](char c) { return c >= 'a'; });
  };
  return std::ranges::all_of(rows,
                             [&](const Row& row) { return is_code(row[ends.source]) && is_code(row[ends.target]); });
}

/// The word in which a database has written that an end is missing, if it is plainly that: the other ids are numbers,
/// or it stands again and again in only one of the two columns.
std::string_view word_for_nothing(std::span<const Row> rows, const EndColumns& ends) {
  for (const std::string_view word : {"\\N", "NULL", "null", "None"}) {
    std::array<Index, 2> counts{};
    bool are_others_numbers = true;
    for (const Row& row : rows) {
      for (int side = 0; const std::size_t column : {ends.source, ends.target}) {
        const bool is_word = row[column] == word && !row.is_quoted(column);
        counts[side++] += is_word ? 1 : 0;
        are_others_numbers = are_others_numbers && (is_word || row[column].empty() || looks_numeric(row[column]));
      }
    }
    const auto [fewer, more] = std::ranges::minmax(counts);
    if (more > 0 && (word == "\\N" || are_others_numbers || (fewer == 0 && more > 1))) return word;
  }
  return "";
}

class EdgeListReader {
 public:
  explicit EdgeListReader(Builder& builder) : builder_(builder), table_(builder.source()) {}

  void read() {
    const ReadOptions& options = builder_.options();
    if (!options.names_ends() && is_dense_matrix(builder_, table_)) {
      builder_.document().format = "matrix";
      return read_dense_matrix(builder_);
    }
    if (!options.names_ends() && options.header == Header::detect && read_edge_index()) return;
    header_ = take_header(builder_, table_);
    const std::vector<Row> rows = table_.peek(kSampledRows);
    if (rows.empty()) builder_.source().fail(nullptr, "the file lists no edges");
    if (header_ && !options.names_ends() && is_cytoscape_header(*header_) && twin_columns(*header_).empty()) {
      cytoscape_name_ = find_column(*header_, {"sharedname", "name"});
      cytoscape_interaction_ = find_column(*header_, {"interaction"}).value_or(0);
    } else {
      ends_ = choose_end_columns(builder_, header_ ? &*header_ : nullptr, rows);
    }
    if (header_) add_columns(*header_);
    if (const std::optional<std::string> notice = header_ ? table_.notice_of_comments() : std::nullopt) {
      builder_.document().notices.push_back(*notice);
      builder_.document().was_guessed_at = true;
    }
    if (options.bipartite) name_sides();
    na_is_an_id_ = are_short_codes(rows, ends_);
    nothing_ = word_for_nothing(rows, ends_);
    if (ends_.source != 0 || ends_.target != 1 || cytoscape_name_ || options.bipartite || !read_quickly(rows[0]))
      read_rows(rows[0]);
    if (options.directed) builder_.document().directed.assign(builder_.document().edges.size(), true);
    if (!header_ && options.header == Header::detect) doubt_counts(rows[0]);
  }

 private:
  /// PyTorch Geometric and DGL keep the sources in one row and the targets in another.
  bool read_edge_index() {
    constexpr std::size_t kFewestEdges = 5;  // Two narrower rows may be two edges with their values.
    Table ahead = table_;
    std::array<Row, 3> rows;
    if (!ahead.next(rows[0]) || !ahead.next(rows[1]) || ahead.next(rows[2])) return false;
    const auto is_whole = [](std::string_view field) { return parse_integer(field).has_value(); };
    if (rows[0].fields.size() < kFewestEdges || rows[0].fields.size() != rows[1].fields.size() ||
        !std::ranges::all_of(rows[0].fields, is_whole) || !std::ranges::all_of(rows[1].fields, is_whole))
      return false;
    builder_.at(rows[0].where);
    builder_.guess(
        "the two rows are read as the sources and the targets; --source 1 --target 2 reads them as two edges");
    if (builder_.options().bipartite) builder_.fail("--bipartite needs a row for each edge; transpose the file");
    for (std::size_t e = 0; e < rows[0].fields.size(); ++e) {
      const Vertex u = builder_.vertex(rows[0][e]);
      builder_.add_edge(u, builder_.vertex(rows[1][e]), builder_.options().directed);
    }
    builder_.sort_numeric_ids();
    return true;
  }

  void read_rows(const Row& first) {
    for (Row row; table_.next(row);) read_edge(row);
    if (!header_ && builder_.options().header == Header::detect && ends_.target == 1) doubt_first_row(first);
    if (first_without_end_ != nullptr) {
      builder_.at(first_without_end_);
      builder_.guess(
          fmt::format("{} rows have a missing value{} for an end, and give no edge; in quotes it would be an id",
                      rows_without_end_, nothing_.empty() ? "" : fmt::format(", such as {},", nothing_)));
    }
    if (builder_.document().vertex_attributes.empty()) builder_.sort_numeric_ids();
  }

  void name_sides() {
    const auto name_of = [&](std::size_t column, std::string_view unnamed) {
      return std::string(header_ && !cytoscape_name_ && !(*header_)[column].empty() ? (*header_)[column] : unnamed);
    };
    std::array<std::unordered_set<std::string>, 2> ids;
    Table ahead = table_;
    for (Row row; ahead.next(row);) {
      const auto [from, to] = ends_of(row);
      ids[0].emplace(from);
      ids[1].emplace(to);
    }
    sides_ = Sides({name_of(ends_.source, "source"), name_of(ends_.target, "target")},
                   std::ranges::any_of(ids[0], [&](const std::string& id) { return ids[1].contains(id); }));
  }

  Vertex end_vertex(int side, std::string_view id) {
    return sides_ ? sides_->vertex(builder_, side, id) : builder_.vertex(id);
  }

  bool read_quickly(const Row& first) {
    const std::string_view body(first.where, table_.rest().data() + table_.rest().size());
    const IntegerEdges outcome = read_integer_edges(builder_, body, table_.separator());
    Index edge = 0;
    for (Row row; outcome == IntegerEdges::read_but_for_values && table_.next(row);) {
      builder_.at(row.where);
      read_values(edge++, row);
    }
    return outcome != IntegerEdges::not_plain;
  }

  void add_columns(const Row& header) {
    builder_.at(header.where);
    type_ = find_column(header, {"type"});
    std::set<std::string_view> names;
    for (std::size_t column = 0; column < header.fields.size(); ++column) {
      const std::string_view name = trimmed(header[column]);
      if (!name.empty() && !names.insert(name).second && column != ends_.target)
        builder_.fail(fmt::format("two columns are called {}", excerpt(name)));
      add_column(name.empty() ? fmt::format("column{}", column + 1) : std::string(name));
    }
  }

  void add_column(const std::string& name) {
    const std::size_t column = columns_.size();
    const bool is_end = !cytoscape_name_ && (column == ends_.source || column == ends_.target);
    columns_.push_back(is_end ? std::nullopt
                              : std::optional(builder_.edge_attribute(name, static_cast<int>(column + 1))));
  }

  /// Cytoscape's own export has no end columns, only names such as "a (binds) b".
  std::pair<std::string_view, std::string_view> ends_of(const Row& row) const {
    if (!cytoscape_name_) return {row[ends_.source], row[ends_.target]};
    const std::string_view name = row[*cytoscape_name_];
    const std::string middle = fmt::format(" ({}) ", row[cytoscape_interaction_]);
    const std::size_t at = name.find(middle);
    if (at == std::string_view::npos)
      builder_.fail(fmt::format("{} is not of the form 'source (interaction) target'", excerpt(name)));
    return {name.substr(0, at), name.substr(at + middle.size())};
  }

  bool lacks_end(const Row& row, std::size_t column) const {
    if (cytoscape_name_) return false;
    return row[column].empty() || (row[column] == nothing_ && !row.is_quoted(column)) ||
           (row.is_missing(column) && !na_is_an_id_);
  }

  /// Under a header, an empty field is a missing value. A line without a separator may have been cut short.
  bool may_leave_end_empty(const Row& row) const {
    std::string_view line(row.where, table_.rest().data());
    return header_ && table_.separator() != ' ' && take_line(line).find(table_.separator()) != std::string_view::npos;
  }

  /// Neo4j's APOC exports the vertices and the edges as one table.
  void read_neo4j_node(const Row& header, const Row& row) {
    const Vertex v = builder_.vertex(row[0]);
    for (std::size_t column = 1; column < row.fields.size(); ++column)
      if (!row[column].empty()) builder_.set_vertex_value(v, header[column], value_in(row, column));
  }

  void read_edge(const Row& row) {
    builder_.at(row.where);
    // Tables that were joined end to end repeat their header.
    if (header_ && row.fields == header_->fields) return builder_.notice("a repeat of the header is skipped");
    const auto [from, to] = ends_of(row);
    if (header_ && (*header_)[0] == "_id" && from.empty() && to.empty()) return read_neo4j_node(*header_, row);
    if ((from.empty() || to.empty()) && !may_leave_end_empty(row))
      builder_.fail(fmt::format("expected two vertex ids, but found only {}{}", excerpt(from.empty() ? to : from),
                                header_ ? "" : "; if each row lists a vertex's neighbours, say --from adjlist"));
    for (const std::size_t column : {ends_.source, ends_.target}) table_.refuse_error_cell(row, column);
    const bool lacks_source = lacks_end(row, ends_.source);
    if (const bool lacks_target = lacks_end(row, ends_.target); lacks_source || lacks_target) {
      if (!lacks_source || !lacks_target) end_vertex(lacks_source ? 1 : 0, lacks_source ? to : from);
      if (rows_without_end_++ == 0) first_without_end_ = row.where;
      return;
    }
    const Vertex u = end_vertex(0, from);
    read_values(builder_.add_edge(u, end_vertex(1, to), type_ && equals_ignoring_case(row[*type_], "directed")), row);
  }

  void read_values(Index edge, const Row& row) {
    if (header_) table_.require_at_most(columns_.size(), row);
    if (!header_ && row[2].starts_with('{')) return read_dictionary(edge, row[2]);
    while (columns_.size() < row.fields.size())
      add_column(columns_.size() == 2 ? "weight" : fmt::format("column{}", columns_.size() + 1));
    for (std::size_t column = 0; column < row.fields.size(); ++column) {
      const std::optional<std::size_t> attribute = columns_[column];
      if (!attribute || row[column].empty()) continue;
      if (column == type_ && is_one_of(row[column], {"directed", "undirected"})) continue;
      Value value = value_in(row, column);
      if (value.kind == Kind::text && builder_.is_measure(*attribute)) {
        if (const std::optional<double> number = table_.number(row, column))
          value = infer_value(scratch_ = fmt::format("{}", *number));
      }
      builder_.set_edge_value(edge, *attribute, value);
    }
  }

  /// {'weight': 3, 'kind': 'road'}, as networkx writes by default.
  void read_dictionary(Index edge, std::string_view text) {
    if (!text.ends_with('}')) builder_.fail("the dictionary of attributes is not closed");
    const auto take_until = [&](char stop) {
      std::size_t size = 0;
      int depth = 0;
      for (char quote = 0; size < text.size() && (quote != 0 || depth > 0 || text[size] != stop); ++size) {
        const char c = text[size];
        if (quote == 0)
          depth +=
              static_cast<int>(c == '(' || c == '[' || c == '{') - static_cast<int>(c == ')' || c == ']' || c == '}');
        if ((c == '\'' || c == '"') && (quote == 0 || quote == c)) quote = static_cast<char>(quote ^ c);
      }
      const std::string_view piece = trimmed(text.substr(0, size));
      text.remove_prefix(std::min(size + 1, text.size()));
      const bool is_quoted = piece.size() >= 2 && (piece[0] == '\'' || piece[0] == '"') && piece.back() == piece[0];
      return is_quoted ? Value{piece.substr(1, piece.size() - 2)} : infer_value(piece);
    };
    for (text = trimmed(text.substr(1, text.size() - 2)); !text.empty();) {
      const std::string_view name = take_until(':').text;
      builder_.set_edge_value(edge, name, take_until(','));
    }
  }

  /// Two words that appear nowhere else may well be the names of the columns.
  void doubt_first_row(const Row& first) {
    const std::vector<Edge>& edges = builder_.document().edges;
    const auto touches_first = [&](const Edge& edge) { return edge.u < 2 || edge.v < 2; };
    builder_.at(first.where);
    if (edges.size() > 1 && !looks_numeric(first[0]) && !looks_numeric(first[1]) &&
        std::none_of(edges.begin() + 1, edges.end(), touches_first))
      builder_.guess(fmt::format("{} and {} are read as an edge; if this line is a header, say --header yes",
                                 excerpt(first[0]), excerpt(first[1])));
  }

  /// Many files start with the numbers of their vertices and edges.
  void doubt_counts(const Row& first) {
    constexpr Index kFewestToTell = 4;
    const Document& document = builder_.document();
    const Index vertices = parse_integer(first[0]).value_or(-1);
    const Index edges = std::ssize(document.edges) - 1;
    builder_.at(first.where);
    if (first.fields.size() == 2 && edges >= kFewestToTell && parse_integer(first[1]) == edges &&
        vertices >= Index{document.size()} - 2)
      builder_.guess("this line is read as an edge; if it counts the vertices and edges, say --header yes");
  }

  Builder& builder_;
  Table table_;
  std::optional<Row> header_;
  EndColumns ends_;
  std::optional<Sides> sides_;
  bool na_is_an_id_ = false;
  std::string_view nothing_;
  Index rows_without_end_ = 0;
  const char* first_without_end_ = nullptr;
  std::optional<std::size_t> type_;
  std::optional<std::size_t> cytoscape_name_;
  std::size_t cytoscape_interaction_ = 0;
  std::vector<std::optional<std::size_t>> columns_;  ///< Each one's attribute; none for the two ends.
  std::string scratch_;
};

}  // namespace

void read_edge_list(Builder& builder) { EdgeListReader(builder).read(); }

}  // namespace isogon::io
