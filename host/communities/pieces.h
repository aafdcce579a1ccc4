#pragma once

#include "host/graph/graph.h"

namespace isogon::host {

/// A graph's arcs, as kernels::PullPieces and kernels::AddPieces read them.
struct Pieces {
  /// `pulls` has one for each arc. `areas` is empty, or what each vertex adds to the softness of its arcs.
  Pieces(const Graph& graph, std::span<const float> pulls, std::span<const float> areas);

  std::vector<Index> group_starts{0};
  std::vector<Vertex> targets;
  std::vector<float> weights;
  std::vector<float> softness;
  std::vector<Vertex> owners;
  std::vector<Vertex> slots;
  std::vector<Vertex> hubs;
  std::vector<Vertex> further_slots;
};

}  // namespace isogon::host
