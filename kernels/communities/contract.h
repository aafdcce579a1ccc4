// The graph of a partition's communities: the arcs between them are listed, sorted and merged.
#pragma once

#include "kernels/levels/coarsen.h"

namespace isogon::kernels {

/// What an arc weighs in the modularity, and how hard it pulls on a map.
struct ArcWeights {
  std::int32_t weight;
  float pull;
};

struct CountBorderArcs {
  static constexpr const char* kName = "count_border_arcs";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 15;
  GraphView graph;
  const Vertex* communities;
  Index* counts;

  ISOGON_HD void operator()(Index item) const {
    const auto v = static_cast<Vertex>(item);
    Index count = 0;
    for (Index arc = graph.begin(v); arc < graph.end(v); ++arc)
      count += communities[graph.targets[arc]] != communities[v] ? 1 : 0;
    counts[v] = count;
  }
};

struct ListBorderArcs {
  static constexpr const char* kName = "list_border_arcs";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 30;
  GraphView graph;
  const std::int32_t* weights;  ///< Null where all are 1.
  const float* pulls;           ///< Null where none are wanted.
  const Vertex* communities;
  const Index* starts;
  Links links;
  ArcWeights* listed;

  ISOGON_HD void operator()(Index item) const {
    const auto v = static_cast<Vertex>(item);
    // Each arc is written to the next place, and only one that leaves the community keeps it. That saves a branch which
    // cannot be predicted.
    for (Index arc = graph.begin(v), place = starts[v]; place < starts[v + 1]; ++arc) {
      const Vertex other = communities[graph.targets[arc]];
      links.keys[place] = (std::uint64_t{communities[v]} << links.cluster_bits) | other;
      links.arcs[place] = static_cast<std::uint32_t>(place);
      listed[place] = {weights != nullptr ? weights[arc] : 1, pulls != nullptr ? pulls[arc] : 0};
      place += other != communities[v] ? 1 : 0;
    }
  }
};

struct MergeBorderArcs {
  static constexpr const char* kName = "merge_border_arcs";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 6;
  Links links;
  const Index* firsts_before;
  const ArcWeights* listed;
  Vertex* targets;
  std::int32_t* weights;
  float* pulls;

  ISOGON_HD void operator()(Index first) const {
    if (!links.is_first(first)) return;
    ArcWeights sum{0, 0};
    for (Index i = first; i < links.count && links.keys[i] == links.keys[first]; ++i)
      sum = {sum.weight + listed[links.arcs[i]].weight, sum.pull + listed[links.arcs[i]].pull};
    targets[firsts_before[first]] = links.target(first);
    weights[firsts_before[first]] = sum.weight;
    pulls[firsts_before[first]] = sum.pull;
  }
};

}  // namespace isogon::kernels
