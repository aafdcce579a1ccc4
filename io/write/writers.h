// One function for each format. write_drawing.cpp has the table that names them.
#pragma once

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

}  // namespace isogon::io
