#include "host/plane/plane_layout.h"

#include <numeric>
#include <utility>

#include "host/global/multilevel.h"
#include "host/plane/grid_drawing.h"
#include "host/plane/vertex_split.h"
#include "kernels/cpu/cpu_backend.h"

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

std::optional<Positions> multilevel_in_plane(Run& run, const Graph& graph, const std::function<Embedding()>& embed,
                                             double effort, Index least_on_backend) {
  constexpr double kFrameBeyondLongestPath = 1000;
  const double longest_path = std::accumulate(graph.lengths.begin(), graph.lengths.end(), 1.0 * graph.size());
  const float decay = plane_decay_for(graph);
  Embedding embedding;
  Contraction contraction;
  PlaneLevel level{
      {kFrameBeyondLongestPath * longest_path, graph.size(), static_cast<Dart>(graph.targets.size())}, {}, {}};
  std::vector<Vertex> in_mesh(graph.size());
  double hop = 1;
  const auto coarsen = [&] {
    std::optional<Contraction> contracted = contract(graph, std::exchange(embedding, {}));
    if (!contracted) return false;
    contraction = std::move(*contracted);
    level.ties = std::exchange(contraction.ties, {});
    level.bodies.charges = {static_cast<float>(graph.size())};
    in_mesh[contraction.levels.back().back().kept] = Triangulation::kFrame;
    return true;
  };
  const auto split = [&] {
    const std::vector<Merge>& merges = contraction.levels.back();
    for (std::size_t i = merges.size(); i-- > 0;) {
      const Merge& merge = merges[i];
      in_mesh[merge.gone] = static_cast<Vertex>(level.mesh.positions.size());
      if (!split_vertex(merge, in_mesh[merge.kept], contraction.charges[merge.gone], hop, level)) return false;
    }
    contraction.levels.pop_back();
    sort_by_place(level, in_mesh);
    level.bodies.kind = contraction.levels.empty() ? Level::Kind::input : Level::Kind::aggregated;
    return true;
  };
  const std::unique_ptr<kernels::Backend> cpu = kernels::make_cpu_backend();
  const auto settle = [&] {
    const Index size = std::ssize(level.bodies.charges);
    relax_in_plane(run, size < least_on_backend ? *cpu : run.backend(), plane_iterations(size, graph.size(), effort),
                   contraction.levels.empty() ? decay : coarse_decay_for(decay), level);
    // Scaling by a power of two rounds nothing.
    hop = drawn_hop(level);
    const double scale = std::exp2(-std::ilogb(hop));
    for (Vec2d& position : level.mesh.positions) position = position * scale;
    hop *= scale;
  };
  const auto state =
      std::tie(embedding, contraction, level.mesh, level.bodies.kind, level.bodies.charges, level.ties, in_mesh, hop);
  bool is_drawn = false;
  run.rounds(std::numeric_limits<Index>::max(), state, [&](Index round) {
    if (round == 0) {
      embedding = embed();
      return true;
    }
    if (round == 1) return coarsen();
    if (round % 2 == 0) return split();
    settle();
    is_drawn = contraction.levels.empty();
    return !is_drawn;
  });
  if (!is_drawn) return std::nullopt;
  Positions positions(graph.size());
  for (Vertex v = 0; v < graph.size(); ++v) positions[v] = level.mesh.positions[in_mesh[v]];
  return positions;
}

}  // namespace

Positions plane_layout(Run& run, const Graph& graph, const std::function<Embedding()>& embed, double effort,
                       Index least_on_backend) {
  std::optional<Positions> positions = multilevel_in_plane(run, graph, embed, effort, least_on_backend);
  // The embedding is too large to keep for so rare a case.
  return positions ? std::move(*positions) : grid_drawing(embed());
}

}  // namespace isogon::host
