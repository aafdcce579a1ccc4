// One function for each format. write_drawing.cpp has the table that names them.
#pragma once

#include <set>

#include "io/write/output_file.h"
#include "io/write/write_drawing.h"

namespace isogon::io {

void write_csv(const Product& product, OutputFile& out);
void write_tsv(const Product& product, OutputFile& out);
void write_json(const Product& product, OutputFile& out);
void write_dot(const Product& product, OutputFile& out);
void write_graphml(const Product& product, OutputFile& out);
void write_gexf(const Product& product, OutputFile& out);
void write_gml(const Product& product, OutputFile& out);
void write_svg(const Product& product, OutputFile& out);
void write_png(const Product& product, OutputFile& out);
void write_pdf(const Product& product, OutputFile& out);
void write_html(const Product& product, OutputFile& out);

/// The attributes of one kind of owner, under the names that they get in the output.
class Columns {
 public:
  /// A name that the format has a use for, or that is taken, gets "_input" added. `respell` may make names legal first.
  Columns(const Attributes& attributes, std::set<std::string> reserved,
          std::string (*respell)(std::string_view) = nullptr);

  std::size_t size() const { return names_.size(); }
  const std::string& name(std::size_t column) const { return names_[column]; }
  const Attribute& attribute(std::size_t column) const { return attributes_[column]; }

  /// Calls `use(column, value)` for each value that the owner has.
  template <class Use>
  void for_each(Index owner, Use use) const {
    for (std::size_t column = 0; column < size(); ++column)
      if (const std::optional<Value> value = attributes_[column].of(owner)) use(column, *value);
  }

 private:
  const Attributes& attributes_;
  std::vector<std::string> names_;
};

bool any_directed(const Document& document);

/// Whether two edges join the same pair in the same direction.
bool has_parallel_edges(const Document& document);

}  // namespace isogon::io
