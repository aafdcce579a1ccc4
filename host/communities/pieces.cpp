#include "host/communities/pieces.h"

#include <array>
#include <numeric>

#include "host/graph/parallel.h"
#include "kernels/forces/map.h"

namespace isogon::host {

Pieces::Pieces(const Graph& graph, std::span<const float> pulls, std::span<const float> areas)
    : further_slots{graph.size()} {
  using kernels::kArcsAPiece;
  using kernels::kGroupLanes;
  const auto size_from = [&](Vertex v, Index arc) { return std::min(graph.end(v) - arc, kArcsAPiece); };
  const auto for_each_piece = [&](auto use) {
    for (Vertex v = 0; v < graph.size(); ++v)
      for (Index arc = graph.begin(v); arc < graph.end(v); arc += kArcsAPiece) use(v, arc);
  };

  // The largest come first, so that the lanes of a group finish together.
  std::array<Index, kArcsAPiece + 2> places{};
  for_each_piece([&](Vertex v, Index arc) { ++places[kArcsAPiece - size_from(v, arc) + 1]; });
  std::partial_sum(places.begin(), places.end(), places.begin());
  const Index count = places.back();
  const Index lanes = chunk_count(count, kGroupLanes) * kGroupLanes;
  std::vector<Index> first_arcs(lanes, graph.end(0));
  owners.resize(lanes);
  slots.resize(lanes);
  std::iota(slots.begin(), slots.end(), 0);
  for_each_piece([&](Vertex v, Index arc) {
    const Index place = places[kArcsAPiece - size_from(v, arc)]++;
    if (arc == graph.begin(v) + kArcsAPiece) {
      hubs.push_back(v);
      further_slots.push_back(further_slots.back());
    }
    owners[place] = v;
    first_arcs[place] = arc;
    slots[place] = arc == graph.begin(v) ? v : further_slots.back()++;
  });
  for (Index place = 0; place < count; place += kGroupLanes)
    group_starts.push_back(group_starts.back() + kGroupLanes * size_from(owners[place], first_arcs[place]));

  targets = large_vector<Vertex>(group_starts.back());
  weights = large_vector<float>(targets.size());
  softness.resize(areas.empty() ? 0 : targets.size());
  parallel_for(lanes, [&](Index place) {
    const Vertex v = owners[place];
    const Index group = place / kGroupLanes;
    Index arc = first_arcs[place];
    for (Index at = group_starts[group] + place % kGroupLanes; at < group_starts[group + 1]; at += kGroupLanes, ++arc) {
      targets[at] = arc < graph.end(v) ? graph.targets[arc] : v;
      weights[at] = arc < graph.end(v) ? pulls[arc] : 0;
      if (!areas.empty()) softness[at] = 1 + areas[v] + areas[targets[at]];
    }
  });
}

}  // namespace isogon::host
