#include "host/plane/plane_layout.h"

#include <numeric>

#include "host/global/multilevel.h"
#include "host/plane/grid_drawing.h"
#include "host/plane/vertex_split.h"

namespace isogon::host {
namespace {

/// Small levels are cheap beside the whole, and decide the shape.
int plane_iterations(Index level, Index finest, double effort) {
  constexpr double kBudget = 5000;
  constexpr double kNeeded = 1.5;  // For each vertex across the drawing.
  constexpr double kFewestAfforded = 4;
  constexpr double kFewestNeeded = 10;
  constexpr double kMost = 100;
  const double affordable = std::max(kBudget / std::sqrt(static_cast<double>(level)), kFewestAfforded);
  const double needed = std::max(kNeeded * std::sqrt(static_cast<double>(finest)), kFewestNeeded);
  return static_cast<int>(effort * std::min({affordable, needed, kMost})) + 2;
}

/// Branches that cannot pass one another are drawn out into thin wedges by repulsion of a long range.
float plane_decay_for(const Graph& graph) {
  constexpr float kSlowest = 1.9F;
  constexpr float kMakesUpForEdges = 0.1F;  // Their own repulsion is of a short range.
  return std::max(decay_for(graph) - kMakesUpForEdges, kSlowest);
}

void sort_by_place(PlaneLevel& level, std::vector<Vertex>& in_mesh) {
  constexpr std::size_t kFitsTheCache = 2000;
  if (level.mesh.positions.size() < kFitsTheCache) return;
  const std::vector<Vertex> names = level.mesh.sort_by_place();
  for (Vertex& name : in_mesh) name = names[name];
  const std::vector<float> charges = level.bodies.charges;
  for (Vertex body = 0; body < charges.size(); ++body)
    level.bodies.charges[names[Triangulation::kFrame + body] - Triangulation::kFrame] = charges[body];
}

std::optional<Positions> multilevel_in_plane(Run& run, const Graph& graph, const Embedding& embedding, double effort) {
  constexpr double kFrameBeyondLongestPath = 1000;
  std::optional<Contraction> contracted = contract(graph, embedding);
  if (!contracted) return std::nullopt;
  Contraction& contraction = *contracted;
  const double longest_path = std::accumulate(graph.lengths.begin(), graph.lengths.end(), 1.0 * graph.size());
  PlaneLevel level{
      {kFrameBeyondLongestPath * longest_path, graph.size(), embedding.dart_count()}, {}, std::move(contraction.ties)};
  std::vector<Vertex> in_mesh(graph.size());
  in_mesh[contraction.merges.back().kept] = Triangulation::kFrame;
  level.bodies.charges = {static_cast<float>(graph.size())};
  const float decay = plane_decay_for(graph);
  double hop = 1;
  std::uint64_t merged = contraction.merges.size();
  const auto split_down_to = [&](std::size_t left) {
    for (; merged > left; --merged) {
      const Merge& merge = contraction.merges[merged - 1];
      in_mesh[merge.gone] = static_cast<Vertex>(level.mesh.positions.size());
      if (!split_vertex(merge, in_mesh[merge.kept], contraction.charges[merge.gone], hop, level)) return false;
    }
    contraction.merges.resize(merged);  // They are the largest array, and are not read again.
    sort_by_place(level, in_mesh);
    level.bodies.kind = merged == 0 ? Level::Kind::input : Level::Kind::aggregated;
    return true;
  };
  const auto settle = [&] {
    relax_in_plane(run, plane_iterations(std::ssize(level.bodies.charges), graph.size(), effort),
                   merged == 0 ? decay : coarse_decay_for(decay), level);
    // Scaling by a power of two rounds nothing.
    hop = drawn_hop(level);
    const double scale = std::exp2(-std::ilogb(hop));
    for (Vec2d& position : level.mesh.positions) position = position * scale;
    hop *= scale;
    return true;
  };
  const auto state = std::tie(level.mesh, level.bodies.kind, level.bodies.charges, level.ties, in_mesh, hop, merged);
  run.rounds(2 * std::ssize(contraction.level_starts), state, [&](Index round) {
    return round % 2 == 0 ? split_down_to(contraction.level_starts.rbegin()[round / 2]) : settle();
  });
  if (merged > 0) return std::nullopt;
  Positions positions(graph.size());
  for (Vertex v = 0; v < graph.size(); ++v) positions[v] = level.mesh.positions[in_mesh[v]];
  return positions;
}

}  // namespace

Positions plane_layout(Run& run, const Graph& graph, const Embedding& embedding, double effort) {
  std::optional<Positions> positions = multilevel_in_plane(run, graph, embedding, effort);
  return positions ? std::move(*positions) : grid_drawing(embedding);
}

}  // namespace isogon::host
