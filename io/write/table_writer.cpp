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
  constexpr Index kChunksAWave = 16;
  const Index size = product.document.size();
  std::vector<std::string> finished;
  std::vector<std::string> chunks;
  const auto write_finished = [&] {
    for (const std::string& rows : finished) out.write(rows);
  };
  for (Index base = 0; base < size; base += kRowsAChunk * kChunksAWave, finished.swap(chunks)) {
    chunks.resize(std::min(host::chunk_count(size - base, kRowsAChunk), kChunksAWave));
    // One thread writes the last wave while the others format this one.
    const Index writers = finished.empty() ? 0 : 1;
    const auto do_task = [&](Index task) {
      if (task < writers) return write_finished();
      std::string rows = std::move(chunks[task - writers]);
      rows.clear();
      const Index first = base + (task - writers) * kRowsAChunk;
      for (Index v = first; v < std::min(first + kRowsAChunk, size); ++v)
        append_vertex(rows, product, columns, v, separator);
      chunks[task - writers] = std::move(rows);
    };
    host::parallel_for(writers + std::ssize(chunks), do_task, 1);
  }
  write_finished();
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
