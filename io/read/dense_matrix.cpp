// Adjacency and distance matrices as tables, with or without labels.
#include "io/read/dense_matrix.h"

#include <fmt/format.h>

#include <functional>

#include "io/read/column_names.h"
#include "io/read/readers.h"
#include "io/read/sides.h"

namespace isogon::io {
namespace {

constexpr std::size_t kRowsLookedAt = 50;

bool is_blank_cell(std::string_view field) { return field.empty() || field == "-" || marks_missing(field); }
bool is_cell(std::string_view field) { return is_blank_cell(field) || looks_numeric(field); }

/// As pandas and R name columns that have no names: 0, 1, 2 or V1, V2, V3.
template <class Labels>
bool only_count(const Labels& labels) {
  const auto count_from = [&](std::string_view prefix, std::size_t number) {
    return std::ranges::all_of(labels,
                               [&](std::string_view label) { return label == fmt::format("{}{}", prefix, number++); });
  };
  return count_from("", 0) || count_from("", 1) || count_from("V", 1) || count_from("X", 1);
}

enum class Ragged { no, lower_triangle, upper_triangle };

/// Where a matrix's labels are, by its first rows.
struct MatrixFrame {
  bool has_header = false;
  bool has_row_labels = false;
  std::size_t first_label = 0;  ///< In the header. R leaves the corner out.
  std::size_t columns = 0;
  Ragged ragged = Ragged::no;
  bool lacks_diagonal = false;  ///< Of a triangle with no header, which then has one row less than the matrix.

  explicit MatrixFrame(std::span<const Row> rows) {
    const Row& top = rows[0];
    const std::span<const Row> below = rows.subspan(1);
    std::size_t widest = 0;
    for (const Row& row : below) widest = std::max(widest, row.fields.size());
    const bool rows_follow_header =
        below.size() > 1 && !is_cell(top[0]) && below[0][0] == top[0] && below[1][0] == top[1];
    const bool lacks_corner =
        rows_follow_header || (!below.empty() && widest == top.fields.size() + 1 &&
                               (below[0][0] == top[0] || (top[0] == "V1" && only_count(top.fields))));
    const bool is_numbered = top.fields.size() > 2 && widest == top.fields.size() && only_count(top.fields) &&
                             below.size() == std::min(widest, kRowsLookedAt - 1);
    const bool has_blank_corner = top[0].empty() && !below.empty() && !below[0][0].empty() &&
                                  std::set(top.fields.begin(), top.fields.end()).size() == top.fields.size();
    has_header = lacks_corner || has_blank_corner || is_numbered ||
                 !std::all_of(top.fields.begin() + 1, top.fields.end(), is_cell) ||
                 (!is_cell(top[0]) && !below.empty() && below[0][0] == top[1] && is_cell(top[1]));
    has_row_labels = lacks_corner || has_blank_corner ||
                     (has_header && !below.empty() && below[0][0] == top[1] && !is_cell(top[0])) ||
                     2 * std::ranges::count_if(has_header ? below : rows, [](const Row& row) {
                       return !is_cell(row[0]);
                     }) > std::ssize(below);
    first_label = has_row_labels && !lacks_corner && widest <= top.fields.size() ? 1 : 0;
    columns = has_header ? top.fields.size() - first_label : std::max(widest, top.fields.size()) - first_cell();
    find_triangle(has_header ? below : rows);
  }

  void find_triangle(std::span<const Row> body) {
    const auto changes_by = [&](Index step) {
      return body.size() > 2 && std::ranges::adjacent_find(body, [&](const Row& a, const Row& b) {
                                  return std::ssize(b.fields) - std::ssize(a.fields) != step;
                                }) == body.end();
    };
    if (changes_by(1) && body[0].fields.size() <= first_cell() + 1) ragged = Ragged::lower_triangle;
    if (changes_by(-1) && !is_blank_cell(body[1][first_cell()])) ragged = Ragged::upper_triangle;
    if (ragged == Ragged::no || has_header) return;
    const auto diagonal_of = [&](const Row& row) {
      return parse_real(ragged == Ragged::upper_triangle ? row[first_cell()] : row.fields.back());
    };
    lacks_diagonal =
        std::ranges::any_of(body, [&](const Row& row) { return diagonal_of(row) != diagonal_of(body[0]); }) ||
        (diagonal_of(body[0]) != 0 && diagonal_of(body[0]) != 1);
    if (ragged == Ragged::upper_triangle && lacks_diagonal) ++columns;
  }

  std::size_t first_cell() const { return has_row_labels ? 1 : 0; }
};

void skip_matrix_titles(Table& table) {
  const std::vector<Row> rows = table.peek(Table::kMostTitles + 1);
  Row title;
  for (std::size_t i = 0; i + 1 < rows.size() && rows[i].fields.size() == 1 && !is_cell(rows[i][0]); ++i)
    table.next(title);
}

struct MatrixEntry {
  Vertex row;
  Vertex column;
  double value;
};

class MatrixReader {
 public:
  explicit MatrixReader(Builder& builder) : builder_(builder), table_(builder.source()) {}

  void read() {
    skip_matrix_titles(table_);
    const std::vector<Row> rows = table_.peek(kRowsLookedAt);
    if (rows.empty()) builder_.fail("the matrix has no rows");
    MatrixFrame frame(rows);
    builder_.at(rows[0].where);
    check_side(frame.columns);
    Row row;
    if (frame.has_header && table_.next(row))
      column_labels_.assign(row.fields.begin() + static_cast<Index>(frame.first_label), row.fields.end());
    const bool is_open_triangle = frame.ragged == Ragged::lower_triangle && !frame.has_header;
    if (is_open_triangle && frame.lacks_diagonal && !frame.has_row_labels) places_.push_back(rows[0].where);
    if (is_open_triangle) frame.columns = kLargestDenseMatrix;
    while (table_.next(row)) read_row(row, frame);
    if (is_open_triangle) frame.columns = places_.size();
    if (frame.ragged == Ragged::upper_triangle && places_.size() + 1 == frame.columns) add_empty_last_row(frame);
    builder_.at(nullptr);
    builder_.options().bipartite ? add_two_sides(frame) : add_vertices(frame);
    add_edges();
  }

 private:
  void check_side(std::size_t side) const {
    if (side > kLargestDenseMatrix)
      builder_.fail(fmt::format("the matrix is past the limit of {} rows or columns; save it as a list of edges",
                                kLargestDenseMatrix));
  }

  void add_empty_last_row(const MatrixFrame& frame) {
    if (frame.has_row_labels && !frame.has_header) builder_.fail("the triangle has no row that names its last column");
    if (frame.has_row_labels) row_labels_.push_back(column_labels_.back());
    places_.push_back(places_.back());
  }

  void read_row(const Row& row, const MatrixFrame& frame) {
    builder_.at(row.where);
    check_side(places_.size() + 1);
    if (row.fields.size() > frame.first_cell() + frame.columns)
      builder_.fail(fmt::format("the row has more than the matrix's {} columns", frame.columns));
    if (frame.has_row_labels) row_labels_.emplace_back(row[0]);
    // The rows of an upper triangle end at the last column.
    const std::size_t skipped =
        frame.ragged == Ragged::upper_triangle ? frame.first_cell() + frame.columns - row.fields.size() : 0;
    for (std::size_t field = frame.first_cell(); field < row.fields.size(); ++field) {
      if (is_blank_cell(row[field])) continue;
      const std::optional<double> value = table_.number(row, field);
      if (!value) builder_.fail(fmt::format("the matrix entry {} is not a number", excerpt(row[field])));
      // Infinity is how a distance matrix says that there is no way.
      if (const double entry = value.value_or(0); entry != 0 && std::isfinite(entry))
        entries_.push_back(
            {static_cast<Vertex>(places_.size()), static_cast<Vertex>(skipped + field - frame.first_cell()), entry});
    }
    places_.push_back(row.where);
    builder_.check_size(std::ssize(places_), std::ssize(entries_) / 2,
                        static_cast<double>(entries_.size() * sizeof(MatrixEntry)));
  }

  void add_two_sides(const MatrixFrame& frame) {
    for (auto [labels, count] : {std::pair{&row_labels_, places_.size()}, {&column_labels_, frame.columns}})
      while (labels->size() < count) labels->push_back(fmt::to_string(labels->size() + 1));
    const std::set<std::string_view> of_rows(row_labels_.begin(), row_labels_.end());
    if (of_rows.size() < row_labels_.size()) builder_.fail("two rows have the same label");
    const Sides sides({"row", "column"},
                      std::ranges::any_of(column_labels_, [&](const std::string& id) { return of_rows.contains(id); }));
    for (const std::string& label : row_labels_) sides.vertex(builder_, 0, label);
    for (const std::string& label : column_labels_) of_columns_.push_back(sides.vertex(builder_, 1, label));
  }

  void add_vertices(const MatrixFrame& frame) {
    const bool is_square = places_.size() == frame.columns;
    const std::vector<std::string>& labels = row_labels_.empty() && is_square ? column_labels_ : row_labels_;
    if (labels.empty()) builder_.add_numbered_vertices(std::ssize(places_));
    for (std::size_t row = 0; row < labels.size(); ++row) {
      builder_.at(places_[row]);
      builder_.declare_vertex(labels[row]);
    }
    builder_.at(nullptr);
    const auto is_row = [&](const std::string& label) { return builder_.find_vertex(label) != host::kNoVertex; };
    const bool names_rows = !column_labels_.empty() && std::ranges::all_of(column_labels_, is_row);
    // R respells the labels of columns, and it and pandas may only number them.
    const auto respells = [](const std::string& row, const std::string& column) {
      return plain_name(column) == plain_name(row) ||
             (plain_name(column) == "x" + plain_name(row) && !is_letter(row[0]));
    };
    const bool is_named_alike = std::ranges::equal(labels, column_labels_, respells) ||
                                (only_count(column_labels_) && (only_count(labels) || is_symmetric()));
    const bool is_same_set = is_square && (column_labels_.empty() || is_named_alike || is_symmetric());
    if (is_same_set && !names_rows && !column_labels_.empty() && !is_named_alike)
      builder_.guess("the matrix is symmetric, so its columns are taken for its rows; --bipartite keeps them apart");
    for (std::size_t column = 0; column < frame.columns; ++column) {
      const std::string label =
          column_labels_.empty() ? fmt::to_string(places_.size() + column + 1) : column_labels_[column];
      of_columns_.push_back(names_rows ? builder_.find_vertex(label)
                                       : (is_same_set ? static_cast<Vertex>(column) : builder_.vertex(label)));
    }
    if (!names_rows && !is_same_set)
      builder_.notice("the matrix's columns are not its rows, so each is a vertex of its own");
  }

  static bool comes_before(const MatrixEntry& a, const MatrixEntry& b) {
    return std::tie(a.row, a.column) < std::tie(b.row, b.column);
  }

  bool is_symmetric() const {
    return std::ranges::all_of(entries_, [&](const MatrixEntry& entry) {
      const auto mirror = std::ranges::lower_bound(entries_, MatrixEntry{entry.column, entry.row, 0}, comes_before);
      return mirror != entries_.end() && mirror->row == entry.column && mirror->column == entry.row &&
             mirror->value == entry.value;
    });
  }

  void add_edges() {
    for (MatrixEntry& entry : entries_) entry.column = of_columns_[entry.column];
    std::ranges::sort(entries_, comes_before);
    const bool is_mirrored = is_symmetric() && !builder_.options().directed;
    const auto has_entry = [&](auto compare) {
      return std::ranges::any_of(entries_, [&](const MatrixEntry& entry) { return compare(entry.row, entry.column); });
    };
    const bool is_directed =
        builder_.options().directed || (!is_mirrored && has_entry(std::less()) && has_entry(std::greater()));
    const std::size_t weight = builder_.edge_attribute("weight", 3);
    for (const MatrixEntry& entry : entries_) {
      if (is_mirrored && entry.row > entry.column) continue;
      builder_.at(places_[entry.row]);
      builder_.set_edge_value(builder_.add_edge(entry.row, entry.column, is_directed), weight,
                              infer_value(fmt::to_string(entry.value)));
    }
  }

  Builder& builder_;
  Table table_;
  std::vector<std::string> row_labels_;
  std::vector<std::string> column_labels_;
  std::vector<const char*> places_;  ///< Of the rows.
  std::vector<MatrixEntry> entries_;
  std::vector<Vertex> of_columns_;
};

/// How many different rows have a word for a label that is also a column's.
std::size_t labels_in_header(const Row& top, std::span<const Row> body) {
  std::set<std::string_view> labels;
  for (const Row& row : body)
    if (!is_cell(row[0]) && std::ranges::count(top.fields, row[0]) > 0) labels.insert(row[0]);
  return labels.size();
}

/// A few words among the numbers are faults in a matrix, for its reader to name. They do not make it a list of edges.
bool holds_cells(const MatrixFrame& frame, const Row& top, std::span<const Row> body) {
  std::size_t words = 0;
  for (const Row& row : body)
    words += std::count_if(row.fields.begin() + static_cast<Index>(frame.first_cell()), row.fields.end(),
                           std::not_fn(is_cell));
  return words == 0 ||
         (4 * words <= body.size() * frame.columns && (words == 1 || labels_in_header(top, body) == body.size()));
}

/// What the first rows of a table of numbers show.
struct MatrixSigns {
  bool is_symmetric = true;
  bool has_zero_diagonal = true;
  bool is_binary = true;
  bool rows_repeat_header = true;

  MatrixSigns(const MatrixFrame& frame, const Row& top, std::span<const Row> body) {
    const auto cell = [&](std::size_t i, std::size_t j) { return body[i][frame.first_cell() + j]; };
    const auto is_nothing = [](std::string_view field) { return !looks_numeric(field) || parse_real(field) == 0; };
    rows_repeat_header = frame.has_header && frame.has_row_labels;
    for (std::size_t row = 0; row < body.size(); ++row) {
      rows_repeat_header = rows_repeat_header && std::ranges::count(top.fields, body[row][0]) > 0;
      has_zero_diagonal = has_zero_diagonal && is_nothing(cell(row, row));
      for (std::size_t column = 0; column < frame.columns; ++column) {
        is_binary = is_binary && (is_nothing(cell(row, column)) || parse_real(cell(row, column)) == 1);
        is_symmetric = is_symmetric && (column >= body.size() || cell(row, column) == cell(column, row));
      }
    }
  }
};

}  // namespace

bool is_dense_matrix(Builder& builder, const Table& table) {
  Table ahead = table;
  skip_matrix_titles(ahead);
  const std::vector<Row> rows = ahead.peek(kRowsLookedAt);
  if (rows.size() < 2 || usual_end_columns(rows[0])) return false;
  const MatrixFrame frame(rows);
  const std::span<const Row> body = std::span(rows).subspan(frame.has_header ? 1 : 0);
  if (frame.columns < 2 || !holds_cells(frame, rows[0], body)) return false;
  const MatrixSigns signs(frame, rows[0], body);
  const bool is_square = ahead.count_rows(frame.columns + 2) == frame.columns + (frame.has_header ? 1 : 0);
  if (signs.rows_repeat_header && (is_square || frame.ragged != Ragged::no)) return true;
  if (frame.ragged != Ragged::no && body.size() > 3) {
    builder.at(rows[0].where);
    builder.fail(
        "the table may be a triangle of a matrix: say --from matrix if it is, or --from adjlist if each row lists a "
        "vertex's neighbours");
  }
  const bool is_cut_matrix =
      frame.has_header && labels_in_header(rows[0], body) >= std::max<std::size_t>(frame.columns, 2);
  if (frame.columns < 3 && !is_cut_matrix) return false;
  builder.at(rows[0].where);
  const bool is_labelled = frame.has_header || frame.has_row_labels;
  const bool is_full = body[0].fields.size() >= frame.first_cell() + frame.columns ||
                       body.back().fields.size() >= frame.first_cell() + frame.columns;
  if (is_square && is_full && (signs.is_symmetric || signs.has_zero_diagonal) && (is_labelled || frame.columns > 3)) {
    builder.guess("the table is read as a matrix; if it lists edges, say --source 1 --target 2");
    return true;
  }
  constexpr std::size_t kWiderThanMostEdgeLists = 6;
  const bool has_named_rows = frame.has_header && frame.has_row_labels && !is_cell(body[0][0]);
  const bool is_unnamed =
      frame.has_header && frame.columns > 3 && only_count(std::span(rows[0].fields).subspan(frame.first_label));
  if ((is_square && is_full &&
       (signs.is_symmetric || is_unnamed || has_named_rows || frame.columns >= kWiderThanMostEdgeLists)) ||
      (signs.is_binary && body.size() > 2) || is_cut_matrix || signs.rows_repeat_header ||
      (has_named_rows && rows[0][0].empty()))
    builder.fail("the table may be a matrix: say --from matrix if it is, or --source 1 --target 2 if it lists edges");
  return false;
}

void read_dense_matrix(Builder& builder) { MatrixReader(builder).read(); }

}  // namespace isogon::io
