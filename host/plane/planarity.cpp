#include "host/plane/planarity.h"

#if __has_include(<graphLib.h>)  // libplanarity 4 and later
#include <graphLib.h>
#else
// The library's private header is not valid C++, and only this pointer of it is needed.
#define GRAPH_EXTENSIONS_PRIVATE_H
using graphExtensionP = struct graphExtension*;
#include <graph.h>
#endif

#include <memory>
#include <stdexcept>

namespace isogon::host {
namespace {

#ifdef gp_LowerBoundVertices  // libplanarity 5 renamed these.
int make_room_for(graphP state, int vertices) { return gp_EnsureVertexCapacity(state, vertices); }
int first_name([[maybe_unused]] graphP state) { return gp_LowerBoundVertices(state); }
template <class Use>
void for_each_arc(graphP state, int v, const Use& use) {
  for (int arc = gp_GetFirstEdge(state, v); gp_IsEdge(state, arc); arc = gp_GetNextEdge(state, arc)) use(arc);
}
#else
int make_room_for(graphP state, int vertices) { return gp_InitGraph(state, vertices); }
int first_name([[maybe_unused]] graphP state) { return gp_GetFirstVertex(state); }
template <class Use>
void for_each_arc(graphP state, int v, const Use& use) {
  for (int arc = gp_GetFirstArc(state, v); gp_IsArc(arc) != 0; arc = gp_GetNextArc(state, arc)) use(arc);
}
#endif

/// Holds an embedding if the graph is planar, and otherwise only the edges of an obstruction.
class PlanarityTest {
 public:
  explicit PlanarityTest(const Graph& graph) {
    // The library counts six arcs a vertex in an int.
    constexpr Vertex kMostVertices = 300'000'000;
    if (graph.size() > kMostVertices)
      throw std::length_error("the planarity test is limited to 300000000 vertices in a component");
    if (!state_ || make_room_for(state_.get(), static_cast<int>(graph.size())) != OK) throw std::bad_alloc();
    // No planar graph has this many, so they already hold an obstruction.
    Index room = std::max<Index>(3 * Index{graph.size()} - 5, 1);
    graph.for_each_edge([&](Vertex u, Vertex v, Index /*arc*/) {
      if (room-- > 0 && gp_AddEdge(state_.get(), name_of(u), 0, name_of(v), 0) != OK) throw std::bad_alloc();
    });
    const int verdict = gp_Embed(state_.get(), EMBEDFLAGS_PLANAR);
    is_planar_ = verdict == OK;
    if ((!is_planar_ && verdict != NONEMBEDDABLE) || gp_SortVertices(state_.get()) != OK)
      throw std::runtime_error("the planarity test failed");
  }

  bool is_planar() const { return is_planar_; }

  std::vector<Vertex> ring_of(Vertex v) const {
    std::vector<Vertex> ring;
    for_each_arc(state_.get(), name_of(v),
                 [&](int arc) { ring.push_back(static_cast<Vertex>(gp_GetNeighbor(state_, arc) - name_of(0))); });
    return ring;
  }

 private:
  int name_of(Vertex v) const { return static_cast<int>(v) + first_name(state_.get()); }
  static void release(graphP state) { gp_Free(&state); }

  std::unique_ptr<std::remove_pointer_t<graphP>, void (*)(graphP)> state_{gp_New(), release};
  bool is_planar_ = false;
};

}  // namespace

bool is_planar(const Graph& graph) {
  return graph.size() < 5 || (graph.edge_count() <= 3 * Index{graph.size()} - 6 && PlanarityTest(graph).is_planar());
}

std::vector<Vertex> kuratowski_vertices(const Graph& graph) {
  const PlanarityTest test(graph);
  std::vector<Vertex> branches;
  for (Vertex v = 0; v < graph.size() && !test.is_planar(); ++v)
    if (test.ring_of(v).size() > 2) branches.push_back(v);
  return branches;
}

Embedding any_embedding(const Graph& graph) {
  const PlanarityTest test(graph);
  const std::vector<Dart> darts = darts_of_arcs(graph);
  Embedding embedding(graph);
  for (Vertex v = 0; v < graph.size(); ++v) {
    const std::vector<Vertex> ring = test.ring_of(v);
    for (std::size_t i = 0; i < ring.size(); ++i)
      embedding.link(darts[graph.arc(v, ring[i])], darts[graph.arc(v, ring[(i + 1) % ring.size()])]);
  }
  return embedding;
}

}  // namespace isogon::host
