#include "io/read/read_graph.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "io/read/readers.h"

namespace isogon::io {
namespace {

struct InputFormat {
  std::string_view name;
  std::string_view extensions;
  void (*read)(Builder&);
};

constexpr std::array<InputFormat, 13> kInputFormats{{
    {"edgelist", "edges edgelist el txt konect ncol", read_edge_list},
    {"csv", "csv", read_edge_list},
    {"tsv", "tsv tab", read_edge_list},
    {"mtx", "mtx mm", read_matrix_market},
    {"metis", "graph mgraph metis", read_metis},
    {"dot", "dot gv", read_dot},
    {"graphml", "graphml", read_graphml},
    {"gexf", "gexf", read_gexf},
    {"gml", "gml", read_gml},
    {"pajek", "net paj", read_pajek},
    {"json", "json cyjs", read_json},
    {"newick", "newick enewick nwk tre tree treefile nhx", read_newick},
    {"nexus", "nex nexus nxs stree6", read_nexus},
}};

std::string_view format_by_extension(std::string_view extension) {
  for (const InputFormat& format : kInputFormats)
    for (std::string_view rest = format.extensions; !rest.empty();)
      if (take_word(rest) == extension) return format.name;
  return "";
}

std::string_view after_comments(std::string_view text) {
  while (true) {
    text = trimmed(text);
    if (text.starts_with("/*") && text.find("*/") != std::string_view::npos) {
      text.remove_prefix(text.find("*/") + 2);
    } else if (text.starts_with('#') || text.starts_with('%') || text.starts_with("//")) {
      take_line(text);
    } else {
      return text;
    }
  }
}

/// What the start of the text says beyond doubt, whatever the file is called.
std::string_view format_by_signature(std::string_view start) {
  if (start.starts_with("%%matrixmarket")) return "mtx";
  if (start.starts_with("#nexus")) return "nexus";
  if (start.starts_with('<') && start.find("<graphml") != std::string_view::npos) return "graphml";
  if (start.starts_with('<') && start.find("<gexf") != std::string_view::npos) return "gexf";
  std::string_view body = after_comments(start);
  if (body.starts_with("*vertices") || body.starts_with("*network")) return "pajek";
  const std::string_view keyword = body.substr(0, body.find_first_of(" \t\n{[\""));
  const std::string_view after = trimmed(body.substr(keyword.size()));
  if (keyword == "graph" && after.starts_with('[')) return "gml";
  if (is_one_of(keyword, {"creator", "version"}) && after.find("graph") != std::string_view::npos &&
      after.find('[') != std::string_view::npos)
    return "gml";
  if (is_one_of(keyword, {"graph", "digraph", "strict"}) && after.substr(0, 200).find('{') != std::string_view::npos &&
      after.find("{'") != after.find('{'))
    return "dot";
  if (body.starts_with('{') && trimmed(body.substr(1)).starts_with('"')) return "json";
  return "";
}

std::string_view detect_format(const Source& source) {
  const std::string start = lowercase(trimmed(std::string_view(source.text).substr(0, 1 << 16)));
  if (const std::string_view signed_as = format_by_signature(start); !signed_as.empty()) return signed_as;
  const std::string_view named = format_by_extension(source.extension);
  const bool looks_like_tree =
      (start.starts_with('(') || start.starts_with("[&")) && trimmed(source.text).ends_with(';');
  if (looks_like_tree && (named.empty() || named == "edgelist" || named == "pajek")) return "newick";
  if (named.empty() && start.starts_with('<') && start.find('>') != std::string::npos &&
      start.find("</") != std::string::npos)
    source.fail(nullptr, "this is XML or HTML, but neither GraphML nor GEXF");
  return named.empty() ? "edgelist" : named;
}

}  // namespace

std::vector<std::string> input_formats() {
  std::vector<std::string> names;
  names.reserve(kInputFormats.size());
  for (const InputFormat& format : kInputFormats) names.emplace_back(format.name);
  return names;
}

bool has_graph_extension(std::string_view path) {
  const std::string extension = lowercase(std::filesystem::path(without_compression(path)).extension().string());
  return !extension.empty() && !format_by_extension(extension.substr(1)).empty();
}

Document read_graph(const Source& source, const ReadOptions& options) {
  if (trimmed(source.text).empty()) source.fail(nullptr, "the file is empty");
  const std::string_view name = options.format.empty() ? detect_format(source) : options.format;
  const auto* format = std::ranges::find(kInputFormats, name, &InputFormat::name);
  if (format == kInputFormats.end())
    source.fail(nullptr,
                fmt::format("unknown format {}; the formats are {}", excerpt(name), fmt::join(input_formats(), ", ")));
  Builder builder(source, options);
  builder.document().format = name;
  format->read(builder);
  return builder.finish();
}

}  // namespace isogon::io
