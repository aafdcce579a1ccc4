#include "host/job/output.h"

#include "host/job/communities.h"
#include "host/job/structure.h"
#include "host/pipeline/pipeline.h"
#include "io/graphviz/dot_geometry.h"
#include "io/graphviz/node_sizes.h"
#include "io/graphviz/painting.h"
#include "io/text/strings.h"
#include "io/write/graph_parts.h"
#include "kernels/cpu/cpu_backend.h"

namespace isogon::host {
namespace {

/// Finds the communities when they are first needed.
using GetCommunities = std::function<const Communities&()>;

/// The document with its communities if they are asked for, and with what this format needs to show the flow, and to
/// keep or colour the file's own groups. Empty if it needs nothing.
std::optional<Document> amended_for(const io::Product& product, std::string_view format,
                                    const GetCommunities& communities) {
  const Document& document = product.document;
  const bool is_picture = io::is_one_of(format, {"svg", "png", "pdf", "html", "dot", "gv"});
  const bool needs_arrows = is_picture && product.drawing.structure.has_flow() && !io::any_directed(document);
  const bool needs_paths = !document.groups.empty() && find_attribute(document.vertex_attributes, "group") == nullptr &&
                           (is_picture ? product.options.color_by == "group"
                                       : format != document.format && !io::is_one_of(format, {"csv", "tsv"}));
  const bool needs_communities = product.options.communities && names_communities(document, kCommunity) &&
                                 !io::is_one_of(format, {"svg", "png", "pdf"});
  if (!needs_arrows && !needs_paths && !needs_communities) return std::nullopt;
  Document amended = document;
  if (needs_communities) {
    amended.vertex_attributes.push_back(attribute_of(communities()));
    ++amended.joined_attributes;
  }
  if (needs_arrows) amended.directed.assign(document.edges.size(), true);
  if (needs_paths)
    amended.vertex_attributes.insert(amended.vertex_attributes.end() - static_cast<Index>(amended.joined_attributes),
                                     document.groups.as_attribute("group"));
  return amended;
}

/// As a run that is resumed with all but its last stages done.
Drawing without_overlaps(const io::Product& product, std::vector<Shape> shapes) {
  const Drawing& drawing = product.drawing;
  Graph graph = with_structure(product.graph, product.document, drawing.structure);
  graph.shapes = io::with_gaps(std::move(shapes));
  Drawing apart = lay_out(*kernels::make_cpu_backend(), graph, {drawing.positions, {}, true},
                          {.bends = drawing.bends_per_edge}, {}, DrawingSoFar{Milestone::refined, 1, drawing.positions})
                      .drawing;
  apart.structure = drawing.structure;
  return apart;
}

/// Groups and a flow are what their pictures are about, and a diagram that Graphviz paints has its own look.
bool shows_communities(const io::Product& product, std::string_view format, bool is_painted) {
  const Drawing& drawing = product.drawing;
  if (!io::is_one_of(format, {"svg", "png", "pdf", "html"})) return false;
  if (!product.options.color_by.empty()) return names_communities(product.document, product.options.color_by);
  if (is_painted || drawing.structure.groups || drawing.structure.has_flow()) return false;
  return drawing.is_network ? *drawing.is_network : is_network(product.graph);
}

std::vector<io::Message> write_one(const io::Product& product, const std::string& path,
                                   const GetCommunities& communities) {
  const std::string format = io::output_format(path, product.options);
  const std::optional<Document> amended = amended_for(product, format, communities);
  const Document& document = amended ? *amended : product.document;
  const bool is_painted = io::is_painted_by_graphviz(product, format);
  const Communities* shown = shows_communities(product, format, is_painted) ? &communities() : nullptr;
  if (!product.drawing.is_adjustable || !(is_painted || io::is_one_of(format, {"dot", "gv"})))
    return io::write_drawing({document, product.graph, product.drawing, product.options, shown}, path);
  const Drawing apart =
      without_overlaps(product, io::graphviz_shapes(document, is_painted ? product.options : io::WriteOptions()));
  return io::write_drawing({document, product.graph, apart, product.options, shown}, path);
}

}  // namespace

std::vector<io::Message> write_output(const io::Product& product, std::span<const std::string> paths) {
  std::optional<Communities> found;
  const auto communities = [&]() -> const Communities& {
    if (!found) found = communities_of(product.graph, product.drawing);
    return *found;
  };
  std::vector<io::Message> messages;
  if (product.options.communities && !names_communities(product.document, kCommunity))
    messages.push_back({false, "--communities: the vertices have such an attribute of their own, which is kept"});
  for (const std::string& path : paths)
    std::ranges::move(write_one(product, path, communities), std::back_inserter(messages));
  return messages;
}

}  // namespace isogon::host
