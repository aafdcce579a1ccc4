// Keeps only a part of a graph that has been read.
#include <fmt/format.h>

#include "host/graph/components.h"
#include "host/graph/paths.h"
#include "io/read/readers.h"

namespace isogon::io {
namespace {

/// An empty list stays empty.
template <class T>
void keep_values(std::vector<T>& values, std::span<const Index> kept) {
  if (values.empty()) return;
  std::vector<T> left;
  left.reserve(kept.size());
  for (const Index owner : kept) left.push_back(values[owner]);
  values = std::move(left);
}

void keep_owners(Attributes& attributes, std::span<const Index> kept) {
  for (Attribute& attribute : attributes) {
    Attribute left(attribute.name());
    for (Index place = 0; place < std::ssize(kept); ++place)
      if (const std::optional<Value> value = attribute.of(kept[place])) left.set(place, *value);
    left.seal();
    attribute = std::move(left);
  }
}

void keep_vertices(Document& document, std::span<const Index> kept) {
  std::vector<Vertex> numbers(document.size(), host::kNoVertex);
  host::TextColumn ids;
  for (const Index v : kept) {
    numbers[v] = static_cast<Vertex>(ids.size());
    ids.push_back(document.ids[v]);
  }
  if (!document.positions.empty()) document.positions.resize(document.size(), host::kNowhere);
  document.ids = std::move(ids);
  keep_values(document.positions, kept);
  keep_values(document.groups.of_vertices, kept);
  keep_owners(document.vertex_attributes, kept);
  keep_owners(document.native.of_vertices, kept);
  for (std::vector<Vertex>* list : {&document.pinned, &document.groups.holders})
    for (Vertex& v : *list) v = v == host::kNoVertex ? v : numbers[v];
  std::erase(document.pinned, host::kNoVertex);

  std::vector<Index> edges;
  for (Index e = 0; e < std::ssize(document.edges); ++e) {
    Edge& edge = document.edges[e];
    edge = {numbers[edge.u], numbers[edge.v]};
    if (edge.u != host::kNoVertex && edge.v != host::kNoVertex) edges.push_back(e);
  }
  if (!document.splits.empty()) document.splits.resize(document.edges.size());
  keep_values(document.edges, edges);
  keep_values(document.directed, edges);
  keep_values(document.lengths, edges);
  keep_values(document.weights, edges);
  keep_values(document.splits, edges);
  keep_owners(document.edge_attributes, edges);
  keep_owners(document.native.of_edges, edges);
  if (std::ranges::none_of(document.lengths, [](double length) { return length > 0; })) document.lengths = {};
}

/// Infinite for the vertices that cannot be reached from the one that the options choose. Empty if they choose none.
std::vector<double> hops_from_centre(const Source& source, const Document& document, const host::Graph& graph,
                                     const ReadOptions& options) {
  std::vector<double> hops;
  if (!options.around.empty()) {
    const Vertex centre = IdIndex(document.ids).find(options.around);
    if (centre == host::kNoVertex)
      source.fail(nullptr, fmt::format("--around: the graph has no vertex {}", excerpt(options.around)));
    shortest_paths(graph, centre, hops);
  } else if (options.keep == Keep::largest && graph.size() > 0) {
    shortest_paths(graph, find_components(graph).order[0], hops);
  }
  return hops;
}

}  // namespace

void apply_filters(const Source& source, const ReadOptions& options, Document& document) {
  if (options.around.empty() && options.hops != ReadOptions().hops) source.fail(nullptr, "--hops needs --around");
  if (options.around.empty() && options.keep == Keep::all) return;
  const host::Graph graph = host::build_graph(document.size(), document.edges);
  const std::vector<double> hops = hops_from_centre(source, document, graph, options);
  const double most_hops = options.around.empty() ? graph.size() : static_cast<double>(options.hops);
  std::vector<Index> kept;
  for (Vertex v = 0; v < graph.size(); ++v)
    if (hops.empty() ? graph.degree(v) > 0 : hops[v] <= most_hops) kept.push_back(v);
  const std::size_t edges = document.edges.size();
  keep_vertices(document, kept);
  document.notices.push_back(source.located(
      nullptr, fmt::format("{} of {} vertices and {} of {} edges are left out", graph.size() - kept.size(),
                           graph.size(), edges - document.edges.size(), edges)));
}

}  // namespace isogon::io
