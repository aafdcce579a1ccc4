// Makes the next level: vertices that favour each other form a pair, and each of the rest joins a pair beside it.
#pragma once

#include "kernels/core/random.h"
#include "kernels/levels/level_view.h"

namespace isogon::kernels {

struct Matching {
  LevelView fine;
  Vertex* partners;  ///< A paired vertex's mate, or the neighbour that another would join. Itself, if none.
  std::uint8_t* paired;

  /// A cluster is led by the lower of its pair.
  ISOGON_HD Vertex leader_of(Vertex v) const {
    const Vertex host = paired[v] != 0 ? v : partners[v];
    return min(host, partners[host]);
  }

  template <class Use>
  ISOGON_HD void for_each_member(Vertex leader, Use&& use) const {
    for (int side = 0; side <= paired[leader]; ++side) {
      const Vertex host = side == 0 ? leader : partners[leader];
      use(host);
      for (Index arc = fine.graph.begin(host); arc < fine.graph.end(host); ++arc) {
        const Vertex u = fine.graph.targets[arc];
        if (paired[u] == 0 && partners[u] == host) use(u);
      }
    }
  }
};

/// Each single vertex favours a light, strongly tied neighbour. The score is symmetric, so the best edge around is
/// chosen from both ends.
struct ChoosePartners {
  static constexpr const char* kName = "choose_partners";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 20;
  static constexpr float kNoise = 0.3F;  ///< The share by which chance may raise a score.
  Matching matching;
  std::uint64_t seed;
  std::uint8_t among_paired;  ///< 0 to look for a mate, and 1 for a pair to join.

  ISOGON_HD void operator()(Index item) const {
    const auto v = static_cast<Vertex>(item);
    if (matching.paired[v] != 0) return;
    const LevelView& fine = matching.fine;
    Vertex best = v;
    float best_score = 0;
    for (Index arc = fine.graph.begin(v); arc < fine.graph.end(v); ++arc) {
      const Vertex u = fine.graph.targets[arc];
      if (matching.paired[u] != among_paired) continue;
      const float noise = 1 + kNoise * unit_interval(mix(seed, (std::uint64_t{min(u, v)} << 32U) | max(u, v)));
      const auto degrees = static_cast<float>(fine.graph.degree(u) + fine.graph.degree(v));
      const float score = fine.bundle_of(arc) * noise / (fine.charges[u] * fine.charges[v] * degrees);
      best = score > best_score ? u : best;
      best_score = max(score, best_score);
    }
    matching.partners[v] = best;
  }
};

struct PairPartners {
  static constexpr const char* kName = "pair_partners";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 2;
  Matching matching;

  ISOGON_HD void operator()(Index v) const {
    const Vertex partner = matching.partners[v];
    matching.paired[v] = matching.partners[partner] == v && partner != v ? 1 : 0;
  }
};

struct FindLeaders {
  static constexpr const char* kName = "find_leaders";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 10;
  Matching matching;
  Index* is_leader;
  float* to_middle;  ///< The hops from each vertex to the middle of its cluster.

  ISOGON_HD void operator()(Index item) const {
    const auto v = static_cast<Vertex>(item);
    const GraphView& graph = matching.fine.graph;
    const Vertex partner = matching.partners[v];
    is_leader[v] = matching.leader_of(v) == v ? 1 : 0;
    if (partner == v) return;
    to_middle[v] = matching.fine.hops_of(find_sorted(graph.targets, graph.begin(v), graph.end(v), partner)) *
                   (matching.paired[v] != 0 ? 0.5F : 1.0F);
  }
};

/// Numbering the clusters in the order of their leaders keeps components together, and neighbours near in memory.
struct NumberClusters {
  static constexpr const char* kName = "number_clusters";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 20;
  Matching matching;
  const Index* leaders_before;
  Vertex* parents;  ///< Each vertex's cluster. The arrays below have a value for each cluster.
  float* charges;
  std::uint32_t* components;

  ISOGON_HD void operator()(Index v) const {
    const Vertex leader = matching.leader_of(static_cast<Vertex>(v));
    const Index cluster = leaders_before[leader];
    parents[v] = static_cast<Vertex>(cluster);
    if (leader != v) return;
    float charge = 0;
    matching.for_each_member(leader, [&](Vertex member) { charge += matching.fine.charges[member]; });
    charges[cluster] = charge;
    components[cluster] = matching.fine.components[v];
  }
};

/// The arcs of the next level are found by sorting this one's by the clusters at their ends, so that no thread is left
/// to sort a hub's alone.
struct Links {
  std::uint64_t* keys;
  std::uint32_t* arcs;
  Index count;
  unsigned cluster_bits;

  ISOGON_HD Vertex source(Index i) const { return static_cast<Vertex>(keys[i] >> cluster_bits); }
  ISOGON_HD Vertex target(Index i) const {
    return static_cast<Vertex>(keys[i] ^ (keys[i] >> cluster_bits << cluster_bits));
  }
  /// Whether it is the first arc from its cluster to some other.
  ISOGON_HD bool is_first(Index i) const { return source(i) != target(i) && (i == 0 || keys[i - 1] != keys[i]); }
};

struct LinkKeys {
  static constexpr const char* kName = "link_keys";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 15;

  LevelView fine;
  const Vertex* parents;
  const float* to_middle;
  Links links;
  float* hops;  ///< For each arc, from the middle of one cluster to that of the other.

  ISOGON_HD void operator()(Index item) const {
    const auto v = static_cast<Vertex>(item);
    for (Index arc = fine.graph.begin(v); arc < fine.graph.end(v); ++arc) {
      const Vertex u = fine.graph.targets[arc];
      links.keys[arc] = (std::uint64_t{parents[v]} << links.cluster_bits) | parents[u];
      links.arcs[arc] = static_cast<std::uint32_t>(arc);
      hops[arc] = fine.hops_of(arc) + (to_middle[u] + to_middle[v]);
    }
  }
};

struct MarkLinks {
  static constexpr const char* kName = "mark_links";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 2;

  Links links;
  Index* is_first;

  ISOGON_HD void operator()(Index i) const { is_first[i] = links.is_first(i) ? 1 : 0; }
};

/// Makes one arc of all those between two clusters.
struct MergeLinks {
  static constexpr const char* kName = "merge_links";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 6;

  LevelView fine;
  Links links;
  const Index* firsts_before;
  const float* fine_hops;
  Vertex* targets;
  float* bundles;
  float* hops;

  ISOGON_HD void operator()(Index first) const {
    if (!links.is_first(first)) return;
    float bundle = 0;
    float least_hops = kHuge;
    for (Index i = first; i < links.count && links.keys[i] == links.keys[first]; ++i) {
      bundle += fine.bundle_of(links.arcs[i]);
      least_hops = min(least_hops, fine_hops[links.arcs[i]]);
    }
    targets[firsts_before[first]] = links.target(first);
    bundles[firsts_before[first]] = bundle;
    hops[firsts_before[first]] = least_hops;
  }
};

/// Where each cluster's arcs begin. It takes one item more than there are links.
struct FindRows {
  static constexpr const char* kName = "find_rows";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 3;

  Links links;
  const Index* firsts_before;
  Index clusters;
  Index* offsets;

  ISOGON_HD void operator()(Index i) const {
    const Index last = i < links.count ? links.source(i) : clusters;
    for (Index cluster = i > 0 ? Index{links.source(i - 1)} + 1 : 0; cluster <= last; ++cluster)
      offsets[cluster] = firsts_before[i];
  }
};

}  // namespace isogon::kernels
