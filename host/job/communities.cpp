#include "host/job/communities.h"

#include "host/communities/support.h"
#include "host/graph/components.h"
#include "host/graph/derived.h"
#include "host/pipeline/community_test.h"
#include "kernels/cpu/cpu_backend.h"

namespace isogon::host {

bool names_communities(const Document& document, std::string_view name) {
  return name == kCommunity && find_attribute(document.vertex_attributes, name) == nullptr;
}

Communities communities_of(const Graph& graph, const Drawing& drawing) {
  const std::unique_ptr<kernels::Backend> cpu = kernels::make_cpu_backend();
  Run run(*cpu);
  return find_communities(run, graph, drawing.raw_communities);
}

bool is_network(const Graph& graph) {
  if (graph.edge_count() == 0 || graph.has_lengths()) return false;
  const Components components = find_components(graph);
  return has_communities(renumbered(graph, components.order), 0, components.size(0));
}

Attribute attribute_of(const Communities& communities) {
  Attribute attribute{std::string(kCommunity)};
  for (Vertex v = 0; v < communities.of_vertices.size(); ++v)
    if (communities.of_vertices[v] != kNoVertex)
      attribute.set(v, {std::to_string(communities.of_vertices[v]), Kind::integer});
  return attribute;
}

}  // namespace isogon::host
