#include "io/read/table_header.h"

#include <utility>

#include "io/read/column_names.h"

namespace isogon::io {
namespace {

using Rows = std::span<const Row>;

bool holds_numbers(Rows rows, std::size_t column) {
  const auto is_number = [&](const Row& row) { return looks_numeric(row[column]); };
  const auto is_word = [&](const Row& row) {
    return !is_number(row) && !row[column].empty() && !row.is_missing(column);
  };
  return std::ranges::any_of(rows, is_number) && std::ranges::none_of(rows, is_word);
}

/// Whether a row below has one of the two fields, other than a repeat of the whole row.
bool recurs(const Row& first, Rows below, const EndColumns& columns) {
  return std::ranges::any_of(below, [&](const Row& row) {
    const auto is_one = [&](std::string_view field) {
      return field == first[columns.source] || field == first[columns.target];
    };
    return (is_one(row[columns.source]) || is_one(row[columns.target])) && row.fields != first.fields;
  });
}

bool has_word_above_numbers(const Row& first, Rows below) {
  for (std::size_t column = 0; column < first.fields.size(); ++column)
    if (!first[column].empty() && !first.is_missing(column) && !looks_numeric(first[column]) &&
        holds_numbers(below, column))
      return true;
  return false;
}

/// Whether the rows below show that the first is not an edge.
bool differs_from_data(const Row& first, Rows below) {
  if (below.empty()) return false;
  if (first[0].empty() && first.fields.size() > 2) return true;
  if (holds_numbers(below, 0) && holds_numbers(below, 1))
    return !looks_numeric(first[0]) && !looks_numeric(first[1]) && !first.is_missing(0);
  if (std::ranges::any_of(first.fields, looks_numeric) || recurs(first, below, {})) return false;
  if (has_word_above_numbers(first, below)) return true;
  for (std::size_t column = 0; column < first.fields.size(); ++column) {
    const auto repeats_it = [&](const Row& row) { return row[column] == first[column]; };
    const bool is_telling = !first[column].empty() &&
                            (names_no_vertex(first[column]) || is_one_of(first[column], {"id", "source", "target"}));
    if (is_telling && std::ranges::none_of(below, repeats_it)) return true;
  }
  // Such as gene_a and gene_b above names that are not gene_c.
  return std::ranges::any_of(twin_columns(first), [&](const EndColumns& twins) {
    constexpr std::size_t kShortestTellingName = 3;
    const std::string stem = shared_stem(first, twins);
    const auto has_stem = [&](const Row& row) {
      return plain_name(row[twins.source]).find(stem) != std::string::npos ||
             plain_name(row[twins.target]).find(stem) != std::string::npos;
    };
    if (recurs(first, below, twins)) return false;
    return stem.empty() ? first[twins.source].size() >= kShortestTellingName
                        : stem.size() >= kShortestTellingName && std::ranges::none_of(below, has_stem);
  });
}

bool has_column_called(const Row& row, const std::string& name) {
  const std::string plain = plain_name(name);
  return !plain.empty() && !parse_integer(name) && find_column(row, {plain});
}

bool names_columns(const Row& row, Rows below, const ReadOptions& options) {
  if (has_column_called(row, options.source_column) || has_column_called(row, options.target_column)) return true;
  std::optional<EndColumns> ends = usual_end_columns(row);
  if (!ends) ends = unpaired_end_columns(row);
  if (!ends) return is_cytoscape_header(row);
  // node1 and node2 may be the ids of the first edge.
  return shared_stem(row, *ends).empty() || !recurs(row, below, *ends) || has_word_above_numbers(row, below);
}

/// STRING and BioGRID start their header with #. Under a comment that only describes the usual order, such as
/// "# from to w", the columns keep their usual names.
std::optional<Row> header_in_comment(const Table& table, Rows rows, const ReadOptions& options) {
  std::optional<Row> comment = table.comment_above();
  if (!comment || comment->fields.size() < 2 || std::ranges::any_of(comment->fields, looks_numeric))
    return std::nullopt;
  const Row& names = *comment;
  const auto widest =
      std::ranges::max_element(rows, {}, [](const Row& row) { return row.fields.size(); })->fields.size();
  if (widest > names.fields.size() || (table.separator() == ' ' && widest < names.fields.size())) return std::nullopt;
  const std::vector<EndColumns> twins = twin_columns(names);
  const std::optional<EndColumns> ends = twins.size() == 1 ? twins[0] : usual_end_columns(names);
  bool is_asked_for = false;
  bool lacks_what_is_asked = false;
  for (const std::string* asked : {&options.source_column, &options.target_column, &options.length, &options.weight}) {
    is_asked_for = is_asked_for || has_column_called(names, *asked);
    lacks_what_is_asked =
        lacks_what_is_asked || (is_one_of(*asked, {"weight", "value"}) && !has_column_called(names, *asked));
  }
  const bool is_attached = !is_space(*names.where) && (ends || !twins.empty());
  const bool moves_ends = ends && std::max(ends->source, ends->target) > 1;
  return is_asked_for || moves_ends || (is_attached && !lacks_what_is_asked) ? std::move(comment) : std::nullopt;
}

struct Lead {
  std::size_t titles = 0;
  bool has_header = false;
  bool is_guess = false;
};

Lead find_lead(Rows rows, const ReadOptions& options) {
  for (std::size_t i = 0; i < std::min(rows.size(), Table::kMostTitles); ++i) {
    const auto is_title = [&](const Row& row) {
      return row.fields.size() != rows[i].fields.size() || (i == 1 && differs_from_data(row, rows.subspan(2)));
    };
    if (names_columns(rows[i], rows.subspan(i + 1), options) && std::ranges::all_of(rows.first(i), is_title))
      return {i, true, false};
  }
  const bool is_told = options.header == Header::yes;
  const auto is_wordy = [](const Row& row) { return !looks_numeric(row[0]); };
  // Rows lose their trailing empty fields, so a header may be wider than the last row, or than all.
  const auto is_short = [&](const Row& row) {
    const std::size_t width = row.fields.size();
    const auto is_as_wide = [&](const Row& other) { return &other > &row && other.fields.size() == width; };
    return width != rows.back().fields.size() &&
           (width < rows.back().fields.size() || (std::ranges::none_of(rows, is_as_wide) && twin_columns(row).empty()));
  };
  const auto first_numbers = static_cast<std::size_t>(std::ranges::find_if_not(rows, is_wordy) - rows.begin());
  const bool ends_in_numbers = first_numbers > 0 && first_numbers <= Table::kMostTitles && first_numbers < rows.size();
  std::size_t last = ends_in_numbers ? first_numbers - 1 : 0;
  while (!ends_in_numbers && last < Table::kMostTitles && last + 2 < rows.size() && rows[last].fields.size() == 1)
    ++last;
  if (!std::ranges::all_of(rows.first(last), is_short)) return {0, is_told, false};
  if (is_told) return {last, true, false};
  if (!differs_from_data(rows[last], rows.subspan(last + 1))) return {};
  const bool lacks_row_names = rows[last].fields.size() > 1 &&
                               rows[last].fields.size() + 1 == rows.back().fields.size() && rows.back().is_quoted(0);
  const bool is_header =
      lacks_row_names || !is_short(rows[last]) || (rows[last][0].empty() && rows[last].fields.size() > 2);
  return is_header ? Lead{last, true, !rows[last][0].empty()} : Lead{last + 1, false, false};
}

/// R's write.table puts the number of each row in front of it, with no name above.
bool has_row_names(const Row& header, Rows rows, char separator) {
  Index last = 0;
  return !rows.empty() && std::ranges::all_of(rows, [&](const Row& row) {
    const Index number = parse_integer(row[0]).value_or(-1);
    return row.fields.size() == header.fields.size() + 1 && std::exchange(last, number) < number &&
           (row.is_quoted(0) || (separator != ',' && header.fields.size() > 2));
  });
}

}  // namespace

bool is_cytoscape_header(const Row& header) {
  return !usual_end_columns(header) && find_column(header, {"sharedname", "name"}) &&
         find_column(header, {"interaction"});
}

std::optional<Row> take_header(Builder& builder, Table& table) {
  const ReadOptions& options = builder.options();
  const std::vector<Row> rows = table.peek(kSampledRows);
  if (rows.empty() || options.header == Header::no) return std::nullopt;
  const Lead lead = find_lead(rows, options);
  if (!lead.has_header || lead.is_guess)
    if (std::optional<Row> header = header_in_comment(table, rows, options)) return header;
  std::optional<Row> header(std::in_place);
  for (std::size_t i = 0; i < lead.titles; ++i) {
    table.next(*header);
    builder.at(header->where);
    builder.guess("this line is taken for a title, and skipped");
  }
  if (!lead.has_header) return std::nullopt;
  table.next(*header);
  builder.at(header->where);
  if (lead.is_guess) builder.guess("this line is taken for a header; --header no reads it as an edge");
  if (has_row_names(*header, Rows(rows).subspan(lead.titles + 1), table.separator()))
    header->fields.insert(header->fields.begin(), "");
  table.allow_hashtags(header->fields.size());
  return header;
}

}  // namespace isogon::io
