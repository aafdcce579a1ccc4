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
  Vertex* leaders;
  float* charges;
  std::uint32_t* components;
  Index* member_arcs;

  ISOGON_HD void operator()(Index v) const {
    const Vertex leader = matching.leader_of(static_cast<Vertex>(v));
    const Index cluster = leaders_before[leader];
    parents[v] = static_cast<Vertex>(cluster);
    if (leader != v) return;
    float charge = 0;
    Index arcs = 0;
    matching.for_each_member(leader, [&](Vertex member) {
      charge += matching.fine.charges[member];
      arcs += matching.fine.graph.degree(member);
    });
    leaders[cluster] = leader;
    charges[cluster] = charge;
    components[cluster] = matching.fine.components[v];
    member_arcs[cluster] = arcs;
  }
};

/// An arc between clusters.
struct Link {
  Vertex target;
  float bundle;
  float hops;
};

/// Finds one link to each cluster beside this one, in rising order.
struct GatherLinks {
  static constexpr const char* kName = "gather_links";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 100;
  Matching matching;
  const Vertex* leaders;
  const Vertex* parents;
  const float* to_middle;
  const Index* link_starts;  ///< Each cluster has room for all its members' arcs.
  Link* links;
  Index* degrees;

  ISOGON_HD void operator()(Index cluster) const {
    const LevelView& fine = matching.fine;
    Link* own = links + link_starts[cluster];
    Index count = 0;
    matching.for_each_member(leaders[cluster], [&](Vertex v) {
      for (Index arc = fine.graph.begin(v); arc < fine.graph.end(v); ++arc) {
        const Vertex u = fine.graph.targets[arc];
        own[count] = {parents[u], fine.bundle_of(arc), fine.hops_of(arc) + (to_middle[u] + to_middle[v])};
        count += parents[u] != cluster ? 1 : 0;
      }
    });
    shell_sort(own, count);
    Index kept = min(count, Index{1});
    for (Index i = 1; i < count; ++i) {
      if (Link& last = own[kept - 1]; last.target == own[i].target) {
        last = {last.target, last.bundle + own[i].bundle, min(last.hops, own[i].hops)};
      } else {
        own[kept++] = own[i];
      }
    }
    degrees[cluster] = kept;
  }

  /// It needs no stack and no spare memory. For the few links of most clusters it is an insertion sort.
  static ISOGON_HD void shell_sort(Link* links, Index count) {
    Index gap = 1;
    while (16 * gap < count) gap = 3 * gap + 1;
    for (; gap > 0; gap /= 3) {
      for (Index i = gap; i < count; ++i) {
        const Link link = links[i];
        Index place = i;
        for (; place >= gap && links[place - gap].target > link.target; place -= gap) links[place] = links[place - gap];
        links[place] = link;
      }
    }
  }
};

struct CopyLinks {
  static constexpr const char* kName = "copy_links";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 15;
  const Index* link_starts;
  const Link* links;
  const Index* offsets;
  Vertex* targets;
  float* bundles;
  float* hops;

  ISOGON_HD void operator()(Index cluster) const {
    const Link* link = links + link_starts[cluster];
    for (Index arc = offsets[cluster]; arc < offsets[cluster + 1]; ++arc, ++link) {
      targets[arc] = link->target;
      bundles[arc] = link->bundle;
      hops[arc] = link->hops;
    }
  }
};

}  // namespace isogon::kernels
