#include "io/write/write_drawing.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "io/graphviz/painting.h"
#include "io/look/fonts.h"
#include "io/write/writers.h"
#include "isogon/error.h"

namespace isogon::io {
namespace {

struct OutputFormat {
  std::string_view name;
  void (*write)(const Product&, OutputFile&);
};

const std::vector<OutputFormat>& format_table() {
  static const std::vector<OutputFormat> table{
      {"csv", write_csv},         {"tsv", write_tsv},   {"json", write_json}, {"dot", write_dot}, {"gv", write_dot},
      {"graphml", write_graphml}, {"gexf", write_gexf}, {"gml", write_gml},   {"svg", write_svg}, {"html", write_html},
#ifdef ISOGON_HAS_CAIRO
      {"png", write_png},         {"pdf", write_pdf},
#endif
  };
  return table;
}

}  // namespace

std::vector<std::string> output_formats() {
  std::vector<std::string> names;
  for (const OutputFormat& format : format_table()) names.emplace_back(format.name);
  return names;
}

std::string output_format(const std::string& path, const WriteOptions& options) {
  const std::vector<std::string> known = output_formats();
  std::string extension = lowercase(std::filesystem::path(path).extension().string());
  extension.erase(0, 1);
  if (std::ranges::count(known, extension) > 0) return extension;
  if (extension == "png" || extension == "pdf")
    throw Error(fmt::format("{}: this build cannot write {}: it was built without Pango and cairo", path, extension));
  if (std::ranges::count(known, options.format) > 0) return options.format;
  if (options.format.empty() && is_stream(path)) return "csv";
  throw Error(fmt::format("{}: the extension names no output format; use one of {}", path, fmt::join(known, ", ")));
}

void check_write_options(const Document& document, const WriteOptions& options) {
  if (!options.background.empty() && options.background != "none" && !colour_named(options.background))
    throw Error(fmt::format("--background {}: a colour is #rrggbb, a name such as ivory, or none", options.background));
  if (!is_one_of(options.label_by, {"", "id", "none"}) &&
      find_attribute(document.vertex_attributes, options.label_by) == nullptr)
    throw Error(fmt::format("--label-by {}: the vertices have no such attribute{}", options.label_by,
                            names_found(document.vertex_attributes)));
  const std::string& name = options.color_by;
  if (is_one_of(name, {"", "angle", "community", "none"}) || (name == "group" && !document.groups.empty()) ||
      find_attribute(document.vertex_attributes, name) != nullptr ||
      find_attribute(document.edge_attributes, name) != nullptr)
    return;
  std::string choices = "'angle', 'community', 'none'";
  for (const Attributes* attributes : {&document.vertex_attributes, &document.edge_attributes})
    for (const Attribute& attribute : *attributes) choices += ", " + excerpt(attribute.name());
  throw Error(fmt::format("--color-by {}: the graph has no such attribute; the choices are {}", name, choices));
}

std::vector<Message> write_drawing(const Product& product, const std::string& path) {
  const std::string format = output_format(path, product.options);
  if (!product.drawing.is_finite()) throw Error(fmt::format("{}: the drawing has a position that is not finite", path));
  OutputFile out(path);
  const bool is_painted = is_painted_by_graphviz(product, format) && paint_with_graphviz(product, format, out);
  if (!is_painted) std::ranges::find(format_table(), format, &OutputFormat::name)->write(product, out);
  out.commit();
  std::vector<Message> messages;
  for (const bool is_warning : {false, true})
    for (const std::string& text : std::exchange(is_warning ? product.warnings : product.losses, {}))
      messages.push_back({is_warning, fmt::format("{}: {}", path == "-" ? "standard output" : path, text)});
  return messages;
}

}  // namespace isogon::io
