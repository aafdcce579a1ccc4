#include "io/read/positions.h"

#include <fmt/format.h>

#include "io/read/builder.h"
#include "io/read/table_header.h"
#include "io/text/table.h"

namespace isogon::io {
namespace {

struct PositionColumns {
  std::size_t id = 0;
  std::size_t x = 1;
  std::size_t y = 2;
  std::size_t count = 0;  ///< Zero where there is no header.
  bool names_degrees = false;
};

/// Skips to the first row of data.
PositionColumns read_position_header(const Source& source, Table& table, std::vector<std::string>& notices,
                                     bool wants_degrees) {
  const std::vector<Row> rows = table.peek(6);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    auto x = find_column(rows[i], {"x"});
    auto y = find_column(rows[i], {"y"});
    const auto longitude = find_column(rows[i], {"lon", "longitude", "lng", "long"});
    const auto latitude = find_column(rows[i], {"lat", "latitude"});
    const bool names_degrees = longitude && latitude && (wants_degrees || !x || !y);
    if (names_degrees || !x) x = longitude;
    if (names_degrees || !y) y = latitude;
    if (!x || !y) {
      if (looks_numeric(rows[i][1]) && looks_numeric(rows[i][2])) break;
      continue;
    }
    const std::size_t id = find_column(rows[i], {"id", "node", "vertex", "name", "label", "key"}).value_or(0);
    if (id == x || id == y) source.fail(rows[i].where, "there is no id column; the header should be id,x,y");
    if (i > 0) notices.push_back(source.located(rows[0].where, "this line is taken for a title, and skipped"));
    Row skipped;
    for (std::size_t taken = 0; taken <= i; ++taken) table.next(skipped);
    table.allow_hashtags(rows[i].fields.size());
    return {id, *x, *y, rows[i].fields.size(), names_degrees};
  }
  if (!rows.empty() && !looks_numeric(rows[0][1]) && !looks_numeric(rows[0][2]))
    source.fail(rows[0].where, "expected the header id,x,y, or rows of those three");
  return {};
}

/// The column that the header suggests, unless it matches no vertex and another does.
std::size_t matching_column(const Table& table, const PositionColumns& columns, IdIndex& index) {
  const std::vector<Row> rows = table.peek(kSampledRows);
  const auto matches = [&](std::size_t column) {
    std::set<Vertex> found;
    for (const Row& row : rows) found.insert(index.find(trimmed(row[column])));
    return found.size() - found.count(host::kNoVertex);
  };
  if (matches(columns.id) > 0) return columns.id;
  std::size_t best = columns.id;
  for (std::size_t column = 0; column < columns.count; ++column)
    if (column != columns.x && column != columns.y && matches(column) > matches(best)) best = column;
  return best;
}

}  // namespace

PositionTable read_positions(const Source& source, const Document& document, UnknownIds unknown,
                             std::vector<std::string>& notices, bool wants_degrees) {
  notices.insert(notices.end(), source.notices.begin(), source.notices.end());
  Table table(source);
  const PositionColumns columns = read_position_header(source, table, notices, wants_degrees);
  host::Positions positions(document.size(), host::kNowhere);
  IdIndex index(document.ids);
  const std::size_t id_column = matching_column(table, columns, index);
  if (id_column != columns.id)
    notices.push_back(source.located(
        nullptr, fmt::format("column {} is taken for the ids, since it matches the graph's", id_column + 1)));
  host::Positions of_others;
  Index matched = 0;
  Index strangers = 0;
  std::string first_stranger;
  for (Row row; table.next(row);) {
    if (row.fields.size() > std::max<std::size_t>(columns.count, 3) && table.separator() == ',')
      source.fail(row.where,
                  fmt::format("{} fields are too many; decimal commas need quotes, or semicolons between the fields",
                              row.fields.size()));
    const std::string_view id = row[id_column];
    Vertex v = index.find(id);
    // An apostrophe in front is how a spreadsheet, and --escape-formulas, mark text.
    if (v == host::kNoVertex && id.starts_with('\'')) v = index.find(id.substr(1));
    if (v == host::kNoVertex) v = index.find(trimmed(id));
    const auto coordinate = [&](std::size_t column) {
      return checked_coordinate(source, row.where, row[column], table.number(row, column));
    };
    const auto lacks = [&](std::size_t column) { return row[column].empty() || row.is_missing(column); };
    const bool is_blank = lacks(columns.x) && lacks(columns.y) && unknown == UnknownIds::skip;
    const Vec2d position = is_blank ? host::kNowhere : Vec2d{coordinate(columns.x), coordinate(columns.y)};
    if (v == host::kNoVertex) {
      const auto complaint = [&] { return fmt::format("the graph has no vertex {}", excerpt(id)); };
      if (unknown == UnknownIds::refuse) source.fail(row.where, complaint());
      if (strangers++ == 0) first_stranger = source.located(row.where, complaint());
      if (!is_blank) of_others.push_back(position);
      continue;
    }
    if (host::is_known(positions[v]) && !(positions[v] == position))
      source.fail(row.where, fmt::format("a second, different position for {}", excerpt(id)));
    positions[v] = position;
    ++matched;
  }
  if (matched == 0 && document.size() > 0)
    source.fail(nullptr, strangers > 0 ? "none of its ids is a vertex of the graph" : "the file lists no positions");
  if (strangers > 0) notices.push_back(fmt::format("{}; {} such rows are ignored", first_stranger, strangers));
  return {std::move(positions), columns.names_degrees, std::move(of_others)};
}

}  // namespace isogon::io
