#include "host/global/race.h"

#include "host/geometry/ratio_spread.h"
#include "host/geometry/segment_tree.h"
#include "host/global/hierarchy.h"
#include "host/global/stress.h"
#include "host/graph/derived.h"
#include "host/graph/parallel.h"
#include "host/graph/paths.h"
#include "host/stage/thresholds.h"

namespace isogon::host {
namespace {

constexpr double kRaceBudget = 6000;  ///< Vertices and edges, over all the copies of a component.
constexpr double kMostCopies = 6;
constexpr double kVerticesACopy = 30;
constexpr float kDecayOfSmallGraph = 1.1F;
constexpr float kDecayOfCoarseLevel = 1.6F;
constexpr Index kCoarsestSize = 28;
constexpr int kEpochs = 10;
constexpr double kIterations = 60;

Positions coarsest_start(kernels::Backend& backend, const Graph& graph, const Level& level, std::uint64_t seed) {
  const std::vector<Vertex> starts = component_starts(level.components);
  Positions positions(graph.size());
  parallel_for(
      starts.size() - 1,
      [&](std::size_t c) {
        Run own(backend);  // A run is for one thread, and this one launches nothing.
        const Positions part =
            stress_layout(own, slice(graph, starts[c], starts[c + 1]), kEpochs, kernels::mix(seed, c));
        std::copy(part.begin(), part.end(), positions.begin() + starts[c]);
      },
      8);
  return positions;
}

/// Several copies of a level, as components of one.
Level copies_of(const Level& level, int copies) {
  Level all;
  all.kind = level.kind;
  for (int copy = 0; copy < copies; ++copy) {
    for (const std::uint32_t component : level.components)
      all.components.push_back(copy * (level.components.back() + 1) + component);
    for (const auto array : {&Level::hops, &Level::bundles, &Level::charges})
      (all.*array).insert((all.*array).end(), (level.*array).begin(), (level.*array).end());
  }
  return all;
}

/// By crossings and stress together. Stress decides between drawings that have few crossings, such as those of a tree.
std::size_t least_tangled(const Graph& graph, const std::vector<Positions>& drawings) {
  constexpr double kFewCrossings = 10;
  constexpr Vertex kSources = 12;
  std::vector<RatioSpread> stresses(drawings.size());
  std::vector<double> paths;
  for (Vertex source = 0; source < graph.size(); source += graph.size() / kSources + 1) {
    shortest_paths(graph, source, paths);
    for (std::size_t i = 0; i < drawings.size(); ++i)
      for (Vertex v = 0; v < graph.size(); ++v)
        if (v != source) stresses[i].add(norm(drawings[i][v] - drawings[i][source]) / paths[v]);
  }
  std::vector<double> scores(drawings.size());
  for (std::size_t i = 0; i < drawings.size(); ++i) {
    const auto crossings = static_cast<double>(count_crossings(graph, drawings[i], 1'000'000).crossings);
    scores[i] = (crossings + kFewCrossings) * stresses[i].mean_square_error();
  }
  return std::ranges::min_element(scores) - scores.begin();
}

}  // namespace

Positions best_of_several(Run& run, const Graph& graph, const Level& level, double effort, std::uint64_t seed) {
  // A small graph has few ways to fold, and a large one costs more for each.
  const double components = level.components.back() + 1;
  const Index size = graph.size() + graph.edge_count();
  const Index sharing = 1 + size / kFullEffortSize;
  const double affordable = effort * kRaceBudget * components / static_cast<double>(size * sharing);
  const int copies = static_cast<int>(
      std::clamp(std::min(affordable, graph.size() / (components * kVerticesACopy)), 1.0, kMostCopies));
  // Long-range repulsion pulls folds open. It also stretches chains, which only a small graph has time to undo.
  const float decay = level.kind == Level::Kind::input ? kDecayOfSmallGraph : kDecayOfCoarseLevel;
  Level all = copies_of(level, copies);
  const Graph united = replicated(graph, copies);
  const Index coarsest_size = kCoarsestSize * (all.components.back() + 1);
  Hierarchy hierarchy(run, united, std::move(all), coarsest_size, seed);
  const auto [coarsest, coarsest_level] = hierarchy.on_host();
  hierarchy.place(
      coarsest_start(run.backend(), measured_in_hops(coarsest, coarsest_level), coarsest_level, hierarchy.seed())
          .data());
  while (true) {
    hierarchy.settle(effort * kIterations, decay);
    if (hierarchy.at_finest()) break;
    hierarchy.descend();
  }
  Positions positions(united.size());
  hierarchy.download(positions.data());
  const std::vector<Vertex> starts = component_starts(level.components);
  const Graph measured = measured_in_hops(graph, level);
  for (std::size_t c = 0; c + 1 < starts.size() && copies > 1; ++c) {
    const Graph component = slice(measured, starts[c], starts[c + 1]);
    std::vector<Positions> drawings;
    for (Index copy = 0; copy < copies; ++copy) {
      const auto first = positions.begin() + copy * graph.size() + starts[c];
      drawings.emplace_back(first, first + component.size());
    }
    std::ranges::copy(drawings[least_tangled(component, drawings)], positions.begin() + starts[c]);
  }
  positions.resize(graph.size());
  return positions;
}

}  // namespace isogon::host
