// A table of vertices, joined to a graph: their labels and attributes, and the vertices that no edge names.
#include <fmt/format.h>

#include <unordered_map>

#include "io/read/readers.h"
#include "io/read/table_header.h"

namespace isogon::io {
namespace {

/// Finds vertices by their id, or else by their label. In a tree's names an underscore stands for a space.
class VertexFinder {
 public:
  VertexFinder(Builder& builder, bool by_label) : builder_(builder), by_label_(by_label) {
    Document& document = builder.document();
    const auto labels = std::ranges::find(document.vertex_attributes, "label", &Attribute::name);
    if (!by_label || labels == document.vertex_attributes.end()) return;
    labels->seal();
    for (Vertex v = 0; v < document.size(); ++v) {
      std::string_view rest = labels->of(v).value_or(Value{}).text;
      if (!rest.empty()) labelled_.emplace(spaced(rest), v);
      // A network's vertex lists all the taxa that are at it.
      for (std::size_t size = 0; document.format == "nexus" && !rest.empty();
           rest.remove_prefix(std::min(size + 2, rest.size())))
        labelled_.emplace(spaced(rest.substr(0, size = std::min(rest.find(", "), rest.size()))), v);
    }
  }

  Vertex find(std::string_view key) const {
    // A data frame may have made 3.0 of a whole number.
    if (!by_label_ && key.ends_with(".0") && builder_.find_vertex(key) == host::kNoVertex) key.remove_suffix(2);
    if (!by_label_) return builder_.find_vertex(key);
    const auto found = labelled_.find(spaced(key));
    return found != labelled_.end() ? found->second : host::kNoVertex;
  }

 private:
  static std::string spaced(std::string_view name) {
    std::string text(name);
    std::ranges::replace(text, '_', ' ');
    return text;
  }

  Builder& builder_;
  bool by_label_;
  std::unordered_map<std::string, Vertex> labelled_;
};

class NodeTableReader {
 public:
  NodeTableReader(Builder& builder, const Source& source)
      : builder_(builder), source_(source), table_(source), by_id_(builder, false), by_label_(builder, true) {}

  void read() {
    std::vector<Row> rows = table_.peek(kSampledRows);
    if (!rows.empty() && rows.back().fields.size() == 1 && rows[0].fields.size() == 1) {
      table_ = Table(source_, OneColumn::allowed);
      rows = table_.peek(kSampledRows);
    }
    if (rows.empty()) source_.fail(nullptr, "the file lists no vertices");
    std::size_t top = 0;
    Row row;
    for (const std::size_t titles = count_titles(rows); top < titles; ++top) {
      table_.next(row);
      tell(row.where, "this line is taken for a title, and skipped");
    }
    choose_key(std::span(rows).subspan(top));
    if (finder_->find(rows[top][key_]) == host::kNoVertex && !looks_numeric(rows[top][key_]) && table_.next(row)) {
      read_header(row);
    } else {
      tell(rows[top].where, "there is no header, so the columns go by their numbers");
    }
    if (table_.separator() != ',') find_columns_of_text();
    while (table_.next(row)) read_row(row);
    refuse_other_count();
    if (matched_ == 0) source_.fail(nullptr, "none of its rows is of a vertex of the graph");
    const auto is_joined = [](const Attribute& attribute) { return !attribute.empty(); };
    const Attributes& attributes = builder_.document().vertex_attributes;
    builder_.document().joined_attributes = std::count_if(
        attributes.end() - std::min(std::ssize(attributes), std::ssize(names_) - 1), attributes.end(), is_joined);
    if (strangers_ > 0)
      tell(first_stranger_.first,
           fmt::format("{} matches no vertex of the graph; {} such rows are {}", excerpt(first_stranger_.second),
                       strangers_,
                       adds_strangers() ? "added as isolated vertices, which --keep connected leaves out" : "ignored"));
  }

 private:
  void tell(const char* where, std::string_view message) {
    builder_.document().notices.push_back(source_.located(where, message));
  }
  static std::optional<std::size_t> column_of_ids(const Row& header) {
    return find_column(header, {"id", "nodeid", "vertexid", "node", "vertex"});
  }

  /// A title is one field above wider rows, or has a gap where the header under it names the ids, as NodeXL's has.
  static std::size_t count_titles(std::span<const Row> rows) {
    std::size_t top = 0;
    while (top < Table::kMostTitles && top + 2 < rows.size()) {
      const std::optional<std::size_t> key = column_of_ids(rows[top + 1]);
      const bool is_heading = key && rows[top][*key].empty() && !column_of_ids(rows[top]);
      if (!is_heading && (rows[top].fields.size() > 1 || rows.back().fields.size() == 1)) break;
      ++top;
    }
    return top;
  }

  /// A comma is a decimal mark only in a column that holds nothing but numbers.
  void find_columns_of_text() {
    for (std::size_t column = 0; column < names_.size(); ++column)
      if (is_one_of(names_[column], {"label", "name"})) of_text_.insert(column);
    Table ahead = table_;
    for (Row row; ahead.next(row);)
      for (std::size_t column = 0; column < row.fields.size(); ++column)
        if (!row[column].empty() && !row.is_missing(column) && !looks_numeric(row[column])) of_text_.insert(column);
  }

  /// Otherwise every row would go to the vertex beside its own.
  void refuse_other_count() const {
    const Document& document = builder_.document();
    if (!is_one_of(document.format, {"mtx", "matrix", "metis", "pajek"}) || finder_ != &by_id_) return;
    const auto zero = seen_.find("0");
    const bool is_one_high = strangers_ == 1 && zero == seen_.end() && document.ids[0] == "0" &&
                             first_stranger_.second == fmt::to_string(matched_ + 1) && matched_ + 2 == document.size();
    if ((zero != seen_.end() && document.ids[0] == "1" && matched_ > 0) || is_one_high)
      source_.fail(first_stranger_.first,
                   fmt::format("the table counts the vertices from {}, but the graph counts them from {}; renumber it",
                               is_one_high ? 1 : 0, document.ids[0]));
  }

  bool adds_strangers() const { return !builder_.document().is_phylogeny(); }

  /// The column called id if it matches at all, and otherwise the one that matches most vertices.
  void choose_key(std::span<const Row> rows) {
    const std::optional<std::size_t> named = column_of_ids(rows[0]);
    const bool is_tree = builder_.document().is_phylogeny();
    key_ = named.value_or(0);
    finder_ = is_tree ? &by_label_ : &by_id_;
    std::size_t best = 0;
    for (const VertexFinder* finder : {is_tree ? &by_label_ : &by_id_, is_tree ? &by_id_ : &by_label_}) {
      for (std::size_t column = 0; column < rows.back().fields.size(); ++column) {
        std::set<Vertex> found;
        std::set<std::string_view> values;
        for (const Row& row : rows) {
          found.insert(finder->find(row[column]));
          values.insert(row[column]);
        }
        // Numbers that mostly repeat are classes or counts, even if some are ids too.
        if (column != named && 2 * values.size() <= rows.size()) continue;
        found.erase(host::kNoVertex);
        const std::size_t score = found.size() + (!found.empty() && column == named ? kSampledRows : 0);
        // A nameless first column only counts the rows, if another will do.
        if (score > best || (score == best && score > 0 && key_ == 0 && rows[0][0].empty())) {
          best = score;
          key_ = column;
          finder_ = finder;
        }
      }
    }
  }

  void read_header(const Row& header) {
    table_.allow_hashtags(header.fields.size());
    for (std::size_t column = 0; column < header.fields.size(); ++column) {
      const std::string_view name = trimmed(header[column]);
      if (!name.empty() && std::ranges::count(names_, name) > 0)
        source_.fail(header.where, fmt::format("two columns are called {}", excerpt(name)));
      add_column(equals_ignoring_case(name, "label") ? "label" : name, header.where);
    }
    has_header_ = true;
    if (const std::optional<std::string> notice = table_.notice_of_comments())
      builder_.document().notices.push_back(*notice);
  }

  void add_column(std::string_view name, const char* where) {
    const bool is_key = names_.size() == key_;
    names_.push_back(name.empty() ? fmt::format("column{}", names_.size() + 1) : std::string(name));
    if (is_key) return;
    if (builder_.move_vertex_attribute_last(names_.back()))
      tell(where, fmt::format("the column {} replaces the graph's own values", excerpt(name)));
  }

  void read_row(const Row& row) {
    if (has_header_) table_.require_at_most(names_.size(), row);
    while (names_.size() < row.fields.size()) add_column("", row.where);
    const std::string_view key = row[key_];
    table_.refuse_error_cell(row, key_);
    if (key.empty()) source_.fail(row.where, "the row has no id");
    if (const auto [earlier, is_new] = seen_.emplace(key, row.where); !is_new) {
      const std::string_view text = trimmed(std::string_view(row.where, table_.rest().data()));
      std::string_view before(earlier->second, row.where);
      if (trimmed(take_line(before)) == text) return;
      source_.fail(row.where,
                   fmt::format("{} already has a row, on line {}", excerpt(key), source_.line_of(earlier->second)));
    }
    Vertex v = finder_->find(key);
    matched_ += v != host::kNoVertex ? 1 : 0;
    if (v == host::kNoVertex) {
      if (strangers_++ == 0) first_stranger_ = {row.where, std::string(key)};
      if (!adds_strangers()) return;
      if (builder_.find_vertex(key) != host::kNoVertex)
        source_.fail(row.where, fmt::format("{} is an id, but the other rows have labels", excerpt(key)));
      v = builder_.vertex(key);
    }
    for (std::size_t column = 0; column < row.fields.size(); ++column) {
      if (column == key_ || row[column].empty()) continue;
      const bool has_decimal_comma =
          table_.separator() != ',' && !of_text_.contains(column) && row[column].find(',') != std::string_view::npos;
      const std::string number = has_decimal_comma ? fmt::to_string(table_.number(row, column).value_or(0)) : "";
      builder_.set_vertex_value(v, names_[column], has_decimal_comma ? infer_value(number) : value_in(row, column));
    }
  }

  Builder& builder_;
  const Source& source_;
  Table table_;
  VertexFinder by_id_;
  VertexFinder by_label_;
  const VertexFinder* finder_ = &by_id_;
  std::size_t key_ = 0;
  bool has_header_ = false;
  std::vector<std::string> names_;
  std::set<std::size_t> of_text_;
  std::unordered_map<std::string, const char*> seen_;
  Index matched_ = 0;
  Index strangers_ = 0;
  std::pair<const char*, std::string> first_stranger_;
};

}  // namespace

void join_node_table(Builder& builder) {
  SourceOptions options = builder.options().source;
  options.lists_vertices = true;
  const Source source = load_source(builder.options().nodes, options);
  std::vector<std::string>& notices = builder.document().notices;
  notices.insert(notices.end(), source.notices.begin(), source.notices.end());
  builder.document().was_guessed_at = builder.document().was_guessed_at || !source.notices.empty();
  NodeTableReader(builder, source).read();
}

}  // namespace isogon::io
