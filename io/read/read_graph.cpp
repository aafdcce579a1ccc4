#include "io/read/read_graph.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "io/read/readers.h"
#include "io/read/signatures.h"
#include "io/text/foreign_formats.h"

namespace isogon::io {
namespace {

constexpr auto kInputFormats = std::to_array<InputFormat>({
    {"edgelist", "edges edgelist el txt konect ncol", read_edge_list},
    {"csv", "csv", read_edge_list},
    {"tsv", "tsv tab", read_edge_list},
    {"xlsx", "xlsx", read_edge_list},
    {"matrix", "", read_dense_matrix},
    {"phylip", "dist mldist", read_phylip_distances, starts_as_phylip_distances},
    {"adjlist", "adjlist", read_adjacency_list},
    {"sif", "sif", read_sif},
    {"gfa", "gfa", read_gfa, starts_as_gfa},
    {"mtx", "mtx mm", read_matrix_market, starts_as_matrix_market},
    {"metis", "graph mgraph metis", read_metis},
    {"dot", "dot gv", read_dot, starts_as_dot},
    {"graphml", "graphml", read_graphml, starts_as_graphml},
    {"gexf", "gexf", read_gexf, starts_as_gexf},
    {"gml", "gml", read_gml, starts_as_gml},
    {"pajek", "net paj", read_pajek, starts_as_pajek},
    {"json", "json cyjs", read_json, starts_as_json},
    {"newick", "newick enewick nwk tre tree trees t treefile nhx", read_newick},
    {"nexus", "nex nexus nxs stree6", read_nexus, starts_as_nexus},
    {"phyloxml", "phyloxml", read_phyloxml, starts_as_phyloxml},
});

std::string_view format_by_extension(std::string_view extension) {
  for (const InputFormat& format : kInputFormats)
    for (std::string_view rest = format.extensions; !rest.empty();)
      if (take_word(rest) == extension) return format.name;
  return "";
}

std::string_view detect_format(const Source& source) {
  if (source.is_sheet) return "xlsx";
  const std::string start = lowercase(trimmed(std::string_view(source.text).substr(0, 1 << 16)));
  const std::string_view named = format_by_extension(source.extension);
  // A line with one word is ordinary in these, and would look like PHYLIP's count.
  if (named == "adjlist" || named == "sif") return named;
  for (const InputFormat& format : kInputFormats)
    if (format.is_signed != nullptr && format.is_signed(start)) return format.name;
  refuse_foreign_text(source);
  const bool is_vague = named.empty() || named == "edgelist";
  const bool looks_like_tree =
      (start.starts_with('(') || start.starts_with("[&")) && trimmed(source.text).ends_with(';');
  if (looks_like_tree && (is_vague || named == "pajek")) return "newick";
  const bool is_xml = start.starts_with("<?xml") || start.starts_with("<!doctype") ||
                      (named.empty() && start.starts_with('<') && start.find("</") != std::string::npos);
  if (is_xml && !is_one_of(named, {"graphml", "gexf", "phyloxml"})) refuse_foreign_xml(source);
  return named.empty() ? "edgelist" : named;
}

}  // namespace

std::span<const InputFormat> input_format_table() { return kInputFormats; }

std::vector<std::string> input_formats() {
  std::vector<std::string> names;
  names.reserve(kInputFormats.size());
  for (const InputFormat& format : kInputFormats) names.emplace_back(format.name);
  return names;
}

bool has_graph_extension(std::string_view path) { return !format_by_extension(extension_of(path)).empty(); }

Document read_graph(const Source& source, const ReadOptions& options) {
  if (trimmed(source.text).empty()) source.fail(nullptr, "the file is empty");
  std::string_view name = options.format.empty() ? detect_format(source) : std::string_view(options.format);
  if (options.names_ends() && options.format.empty() && is_one_of(name, {"phylip", "sif"})) name = "edgelist";
  const auto* format = std::ranges::find(kInputFormats, name, &InputFormat::name);
  if (format == kInputFormats.end())
    source.fail(nullptr,
                fmt::format("unknown format {}; the formats are {}", excerpt(name), fmt::join(input_formats(), ", ")));
  Builder builder(source, options);
  builder.document().format = name;
  format->read(builder);
  builder.at(nullptr);
  if (options.names_ends() && format->read != read_edge_list && format->read != read_json)
    builder.notice("--source and --target do nothing, since the file is not a table of edges");
  const bool is_table = format->read == read_edge_list || format->read == read_dense_matrix;
  if (options.directed && name == "adjlist") builder.document().directed.assign(builder.document().edges.size(), true);
  if (options.directed && !is_table && name != "adjlist")
    builder.guess("--directed does nothing, since this format says which edges are directed");
  if (options.bipartite && !is_table) builder.guess("--bipartite does nothing, since the file is not a table");
  if (!options.source.sheet.empty() && !source.is_sheet)
    builder.guess("--sheet does nothing, since the file is no workbook");
  if (!options.nodes.empty()) join_node_table(builder);
  note_similar_ids(builder);
  Document document = builder.finish();
  apply_filters(source, options, document);
  return document;
}

Document read_graph(const std::string& path, const ReadOptions& options) {
  SourceOptions source = options.source;
  source.drops_sequences = options.format.empty() ? extension_of(path) == "gfa" : options.format == "gfa";
  return read_graph(load_source(path, source), options);
}

}  // namespace isogon::io
