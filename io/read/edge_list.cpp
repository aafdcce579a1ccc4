// Edge lists, CSV and TSV.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "io/read/integer_edges.h"
#include "io/read/readers.h"
#include "io/text/table.h"

namespace isogon::io {
namespace {

std::optional<std::size_t> source_column(const Row& row) {
  return find_column(row, {"source", "from", "src", "sourceid", "sourcenode", "fromnodeid", "fromid", "fromnode",
                           "node1", "vertex1", "id1", "nodea", "origin", "parent", "tail"});
}

std::optional<std::size_t> target_column(const Row& row) {
  return find_column(row, {"target", "to", "dst", "targetid", "targetnode", "tonodeid", "toid", "tonode", "node2",
                           "vertex2", "id2", "nodeb", "dest", "destination", "child", "head"});
}

bool names_columns(const Row& row) {
  const bool is_osmnx = row[0] == "u" && row[1] == "v" && find_column(row, {"length", "weight", "key"});
  const bool is_cytoscape = find_column(row, {"sharedname", "name"}) && find_column(row, {"interaction"});
  return (source_column(row) && target_column(row)) || is_osmnx || is_cytoscape;
}

/// Numbers as ids are put in numeric order, as the fast path leaves them.
void sort_numeric_ids(Document& document) {
  std::vector<std::pair<Index, Vertex>> numbers;
  for (Vertex v = 0; v < document.size(); ++v) {
    const std::optional<Index> number = parse_integer(document.ids[v]);
    if (!number) return;
    numbers.emplace_back(*number, v);
  }
  std::sort(numbers.begin(), numbers.end());
  std::vector<Vertex> ranks(numbers.size());
  host::TextColumn ids;
  for (const auto& entry : numbers) {
    ranks[entry.second] = static_cast<Vertex>(ids.size());
    ids.push_back(document.ids[entry.second]);
  }
  document.ids = std::move(ids);
  for (Edge& edge : document.edges) edge = {ranks[edge.u], ranks[edge.v]};
}

class EdgeListReader {
 public:
  explicit EdgeListReader(Builder& builder) : builder_(builder), table_(builder.source()) {}

  void read() {
    read_header();
    const std::vector<Row> first = table_.peek(1);
    if (first.empty()) builder_.source().fail(nullptr, "the file lists no edges");
    if (source_ == 0 && target_ == 1 && !cytoscape_name_ && read_quickly(first[0])) return;
    for (Row row; table_.next(row);) read_edge(row);
    if (!has_header_ && builder_.options().header == Header::detect) doubt_first_row(first[0]);
    sort_numeric_ids(builder_.document());
  }

 private:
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

  /// Whether the rows below show that the first is not an edge.
  static bool differs_from_data(const Row& first, std::span<const Row> below) {
    const auto is_numeric = [&](std::size_t column) {
      return !below.empty() && std::ranges::all_of(below, [&](const Row& row) { return looks_numeric(row[column]); });
    };
    if (is_numeric(0) && is_numeric(1)) return !looks_numeric(first[0]) && !looks_numeric(first[1]);
    return is_numeric(2) && !first[2].empty() && !looks_numeric(first[2]) &&
           std::ranges::none_of(below, [&](const Row& row) {
             return row[0] == first[0] || row[1] == first[1] || row[0] == first[1] || row[1] == first[0];
           });
  }

  /// How many rows come before the edges, the last of which is the header if `has_header_` is set.
  std::size_t count_leading_rows(const std::vector<Row>& rows) {
    constexpr std::size_t kMostTitles = 6;
    for (std::size_t i = 0; i < std::min(rows.size(), kMostTitles); ++i) {
      const bool is_named = names_columns(rows[i]);
      const auto is_title = [&](const Row& row) {
        return row.fields.size() != rows[i].fields.size() ||
               (i == 1 && differs_from_data(row, std::span(rows).subspan(2)));
      };
      if (is_named && std::all_of(rows.begin(), rows.begin() + static_cast<Index>(i), is_title)) {
        has_header_ = true;
        return i + 1;
      }
    }
    const auto is_wordy = [](const Row& row) { return !looks_numeric(row[0]); };
    const auto first_numbers = static_cast<std::size_t>(std::ranges::find_if_not(rows, is_wordy) - rows.begin());
    const bool ends_in_numbers = first_numbers > 0 && first_numbers <= kMostTitles && first_numbers < rows.size();
    const std::size_t last = ends_in_numbers ? first_numbers - 1 : 0;
    const auto is_short = [&](const Row& row) { return row.fields.size() != rows.back().fields.size(); };
    const bool titles_above = std::all_of(rows.begin(), rows.begin() + static_cast<Index>(last), is_short);
    if (builder_.options().header == Header::yes ||
        (titles_above && differs_from_data(rows[last], std::span(rows).subspan(last + 1)))) {
      const std::size_t leading = builder_.options().header == Header::yes && !titles_above ? 1 : last + 1;
      has_header_ = builder_.options().header == Header::yes || !is_short(rows[last]);
      builder_.at(rows[leading - 1].where);
      if (builder_.options().header == Header::detect && has_header_)
        builder_.guess("this line is taken for a header; --header no reads it as an edge");
      return leading;
    }
    return 0;
  }

  void read_header() {
    const std::vector<Row> rows = table_.peek(40);
    if (rows.empty() || builder_.options().header == Header::no) return;
    const std::size_t leading = count_leading_rows(rows);
    Row header;
    for (std::size_t i = 0; i < leading; ++i) {
      table_.next(header);
      builder_.at(header.where);
      if (i + 1 < leading || !has_header_) builder_.guess("this line is taken for a title, and skipped");
    }
    if (!has_header_) return;
    if (source_column(header) && target_column(header)) {
      source_ = source_column(header).value_or(0);
      target_ = target_column(header).value_or(1);
    } else if (const auto interaction = find_column(header, {"sharedname", "name"});
               interaction && find_column(header, {"interaction"})) {
      cytoscape_name_ = interaction;
      cytoscape_interaction_ = find_column(header, {"interaction"}).value_or(0);
    }
    type_ = find_column(header, {"type"});
    for (std::size_t column = 0; column < header.fields.size(); ++column) {
      const std::string_view name = trimmed(header[column]);
      for (std::size_t other = 0; other < column && !name.empty(); ++other)
        if (trimmed(header[other]) == name) builder_.fail(fmt::format("two columns are called {}", excerpt(name)));
      add_column(name.empty() ? fmt::format("column{}", column + 1) : std::string(name));
    }
    table_.allow_hashtags(columns_.size());
  }

  void add_column(const std::string& name) {
    const std::size_t column = columns_.size();
    const bool is_end = !cytoscape_name_ && (column == source_ || column == target_);
    columns_.push_back(is_end ? std::nullopt
                              : std::optional(builder_.edge_attribute(name, static_cast<int>(column + 1))));
  }

  /// Cytoscape's own export has no end columns, only names such as "a (binds) b".
  std::pair<std::string_view, std::string_view> ends_of(const Row& row) const {
    if (!cytoscape_name_) return {row[source_], row[target_]};
    const std::string_view name = row[*cytoscape_name_];
    const std::string middle = fmt::format(" ({}) ", row[cytoscape_interaction_]);
    const std::size_t at = name.find(middle);
    if (at == std::string_view::npos)
      builder_.fail(fmt::format("{} is not of the form 'source (interaction) target'", excerpt(name)));
    return {name.substr(0, at), name.substr(at + middle.size())};
  }

  void read_edge(const Row& row) {
    builder_.at(row.where);
    const auto [from, to] = ends_of(row);
    if (from.empty() || to.empty())
      builder_.fail(fmt::format("expected two vertex ids, but found only {}", excerpt(from.empty() ? to : from)));
    const Vertex u = builder_.vertex(from);
    read_values(builder_.add_edge(u, builder_.vertex(to), type_ && equals_ignoring_case(row[*type_], "directed")), row);
  }

  void read_values(Index edge, const Row& row) {
    if (has_header_ && row.fields.size() > columns_.size())
      builder_.fail(fmt::format("{} fields, but the header has {}; a field that holds the separator needs quotes",
                                row.fields.size(), columns_.size()));
    if (!has_header_ && row[2].starts_with('{')) return read_dictionary(edge, row[2]);
    while (columns_.size() < row.fields.size())
      add_column(columns_.size() == 2 ? "weight" : fmt::format("column{}", columns_.size() + 1));
    for (std::size_t column = 0; column < row.fields.size(); ++column) {
      const std::optional<std::size_t> attribute = columns_[column];
      if (!attribute || row[column].empty()) continue;
      if (column == type_ && is_one_of(row[column], {"directed", "undirected"})) continue;
      Value value = infer_value(row[column]);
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

  Builder& builder_;
  Table table_;
  bool has_header_ = false;
  std::size_t source_ = 0;
  std::size_t target_ = 1;
  std::optional<std::size_t> type_;
  std::optional<std::size_t> cytoscape_name_;
  std::size_t cytoscape_interaction_ = 0;
  std::vector<std::optional<std::size_t>> columns_;  ///< Each one's attribute; none for the two ends.
  std::string scratch_;
};

}  // namespace

void read_edge_list(Builder& builder) { EdgeListReader(builder).read(); }

}  // namespace isogon::io
