// CSV and TSV: id, x, y, and then the attributes of the vertices.
#include <fmt/compile.h>

#include "host/graph/parallel.h"
#include "io/write/graph_parts.h"
#include "io/write/writers.h"

namespace isogon::io {
namespace {

void append_field(std::string& row, std::string_view text, bool guard_formula) {
  if (!text.empty() && std::ranges::all_of(text, is_digit)) return void(row.append(text));
  const auto is_special = [](char c) {
    return c == '"' || c == ',' || c == ';' || c == '\t' || c == '\n' || c == '\r';
  };
  const bool guarded = guard_formula && is_formula(text);
  const bool is_plain = !text.empty() && trimmed(text).size() == text.size() && text[0] != '#' && text[0] != '%' &&
                        text[0] != '/' && std::ranges::none_of(text, is_special);
  if (!is_plain) row.push_back('"');
  if (guarded) row.push_back('\'');
  if (is_plain) {
    row.append(text);
    return;
  }
  for (const char c : text) row.append(c == '"' ? 2 : 1, c);
  row.push_back('"');
}

void append_vertex(std::string& rows, const Product& product, const Columns& columns, Index v, char separator) {
  append_field(rows, product.document.ids[v], product.options.escape_formulas);
  const Vec2d at = product.drawing.positions[v];
  char numbers[64];
  const char* end = fmt::format_to(numbers, FMT_COMPILE("{}{}{}{}"), separator, at.x + 0.0, separator, at.y + 0.0);
  rows.append(numbers, end - numbers);
  for (std::size_t column = 0; column < columns.size(); ++column) {
    rows.push_back(separator);
    if (const std::optional<Value> value = columns.attribute(column).of(v)) append_field(rows, value->text, true);
  }
  rows.push_back('\n');
}

void write_table(const Product& product, OutputFile& out, char separator) {
  const Columns columns(product, product.document.vertex_attributes, {"id", "x", "y"});
  std::string header = fmt::format("id{0}x{0}y", separator);
  for (std::size_t column = 0; column < columns.size(); ++column)
    append_field(header += separator, columns.name(column), true);
  out.write(header + '\n');

  constexpr Index kRowsAChunk = 4096;
  std::vector<std::string> chunks(32);
  const Index size = product.document.size();
  for (Index base = 0; base < size; base += kRowsAChunk * std::ssize(chunks)) {
    const Index count = std::min(size - base, kRowsAChunk * std::ssize(chunks));
    host::parallel_chunks(count, kRowsAChunk, [&](Index first, Index last) {
      std::string rows = std::move(chunks[first / kRowsAChunk]);
      rows.clear();
      for (Index v = base + first; v < base + last; ++v) append_vertex(rows, product, columns, v, separator);
      chunks[first / kRowsAChunk] = std::move(rows);
    });
    for (Index chunk = 0; chunk < host::chunk_count(count, kRowsAChunk); ++chunk) out.write(chunks[chunk]);
  }
}

}  // namespace

bool is_formula(std::string_view text) {
  if (text.empty() || is_digit(text[0])) return false;
  text = trimmed(text);
  return text.size() > 1 && std::string_view("=+-@").find(text[0]) != std::string_view::npos && !parse_real(text);
}

void write_csv(const Product& product, OutputFile& out) { write_table(product, out, ','); }
void write_tsv(const Product& product, OutputFile& out) { write_table(product, out, '\t'); }

}  // namespace isogon::io
