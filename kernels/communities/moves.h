// The local moves of the Louvain method (Blondel and others), which raise the modularity of a partition.
//
// A quarter of the vertices choose at once, from the partition as it was before their turn. All sums are of integers,
// so their order does not matter.
#pragma once

#include "kernels/core/graph_view.h"
#include "kernels/core/random.h"

namespace isogon::kernels {

inline constexpr int kTurnsARound = 4;
/// A vertex of higher degree has a block, and a table in the back end's memory.
inline constexpr Index kMostTalliedByThread = 127;

/// The weight of a vertex's edges to one community, in a hash table. A key is the community plus one.
struct Tally {
  std::uint32_t key;
  std::int32_t weight;
};

ISOGON_HD Index first_slot(std::uint32_t key, Index slots) {
  return static_cast<Index>((std::uint64_t{key * 0x9e3779b1U} * static_cast<std::uint64_t>(slots)) >> 32U);
}

/// The best community so far. Of equal ones, a vertex keeps its own, or else takes the first.
struct Choice {
  float gain = -kHuge;
  std::uint32_t rank = 0;  ///< 0 for its own, or else a key.

  ISOGON_HD void offer(const Choice& other) {
    const bool is_better = (other.gain > gain) || (other.gain == gain && other.rank < rank);
    gain = is_better ? other.gain : gain;
    rank = is_better ? other.rank : rank;
  }
};

struct Partition {
  GraphView graph;
  const std::int32_t* weights;  ///< Of the arcs. Null where all are 1.
  const Index* volumes;         ///< For each vertex, the weight of the input's arcs that start in it.
  double whole_volume;
  Vertex size;
  Vertex* communities;
  Vertex* wishes;       ///< What `communities` will be after this turn.
  Index* totals;        ///< The volume of each community.
  std::uint8_t* awake;  ///< Whether a neighbour has moved since the vertex last chose.
  std::uint64_t round_seed;
  Vertex turn;

  /// Each turn has one of every four consecutive vertices. The last may be past the end.
  ISOGON_HD Vertex in_turn(Index four) const {
    return static_cast<Vertex>(kTurnsARound * four + (mix(round_seed, four) + turn) % kTurnsARound);
  }
  ISOGON_HD bool has_turn(Vertex v) const { return in_turn(v / kTurnsARound) == v; }
  ISOGON_HD std::int32_t weight_of(Index arc) const { return weights != nullptr ? weights[arc] : 1; }
  ISOGON_HD double share_of(Vertex v) const { return static_cast<double>(volumes[v]) / whole_volume; }

  ISOGON_HD Choice choice_of(Vertex v, double share, const Tally& tally) const {
    const bool is_own = tally.key - 1 == communities[v];
    const Index others = totals[tally.key - 1] - (is_own ? volumes[v] : 0);
    return {static_cast<float>(tally.weight - share * static_cast<double>(others)), is_own ? 0 : tally.key};
  }

  ISOGON_HD void wish_for(Vertex v, std::uint32_t rank) const {
    awake[v] = 0;
    if (rank == 0) return;
    // Two lone vertices that chose each other at once would only change places.
    const Vertex own = communities[v];
    const Vertex best = rank - 1;
    if (best < own || totals[own] != volumes[v] || totals[best] != volumes[best] || !has_turn(best)) wishes[v] = best;
  }
};

struct ChooseCommunity {
  static constexpr const char* kName = "choose_community";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 40;
  Partition partition;

  ISOGON_HD void operator()(Index four) const {
    const GraphView& graph = partition.graph;
    const Vertex v = partition.in_turn(four);
    if (v >= partition.size || partition.awake[v] == 0 || graph.degree(v) > kMostTalliedByThread) return;
    // The table holds places in the list, from 1.
    constexpr Index kSlotsAnArc = 4;
    Tally list[kMostTalliedByThread + 2];
    std::uint8_t table[kSlotsAnArc * (kMostTalliedByThread + 1)];
    const Index slots = kSlotsAnArc * (graph.degree(v) + 1);
    for (Index slot = 0; slot < slots; ++slot) table[slot] = 0;
    std::uint32_t count = 0;
    // Whether a community is new cannot be predicted, so nothing branches on it. An empty slot leads to the same key.
    const auto tally = [&](std::uint32_t key, std::int32_t weight) {
      list[0] = list[count + 1] = {key, 0};
      Index slot = first_slot(key, slots);
      while (list[table[slot]].key != key) slot = slot + 1 < slots ? slot + 1 : 0;
      const std::uint32_t is_new = table[slot] == 0 ? 1 : 0;
      count += is_new;
      const std::uint32_t place = table[slot] | (count & (0 - is_new));
      table[slot] = static_cast<std::uint8_t>(place);
      list[place].weight += weight;
    };
    tally(partition.communities[v] + 1, 0);
    for (Index arc = graph.begin(v); arc < graph.end(v); ++arc)
      tally(partition.communities[graph.targets[arc]] + 1, partition.weight_of(arc));
    const double share = partition.share_of(v);
    Choice best;
    for (std::uint32_t i = 1; i <= count; ++i) best.offer(partition.choice_of(v, share, list[i]));
    partition.wish_for(v, best.rank);
  }
};

struct ChooseForHub {
  static constexpr const char* kName = "choose_for_hub";
  static constexpr Team kTeam = Team::block;
  static constexpr int kCost = 600;
  Partition partition;
  const Vertex* hubs;
  const Index* table_starts;  ///< Each hub's table has more slots than it has arcs and itself.
  Tally* tables;              ///< Empty before and after.

  template <class Block>
  ISOGON_HD void operator()(Index hub, Block block) const {
    const GraphView& graph = partition.graph;
    const Vertex v = hubs[hub];
    if (!partition.has_turn(v) || partition.awake[v] == 0) return;
    Tally* table = tables + table_starts[hub];
    const Index slots = table_starts[hub + 1] - table_starts[hub];
    for (Index arc = graph.begin(v) + Block::rank(); arc <= graph.end(v); arc += Block::size()) {
      const bool is_arc = arc < graph.end(v);
      const std::uint32_t key = partition.communities[is_arc ? graph.targets[arc] : v] + 1;
      Index slot = first_slot(key, slots);
      while (!Block::claim(&table[slot].key, key)) slot = slot + 1 < slots ? slot + 1 : 0;
      Block::add(&table[slot].weight, is_arc ? partition.weight_of(arc) : 0);
    }
    Block::wait();
    const double share = partition.share_of(v);
    Choice best;
    for (Index slot = Block::rank(); slot < slots; slot += Block::size()) {
      if (table[slot].key != 0) best.offer(partition.choice_of(v, share, table[slot]));
      table[slot] = {0, 0};
    }
    const std::uint32_t loss = falling_bits(best.gain);
    const std::uint32_t rank = block.lowest(block.lowest(loss) == loss ? best.rank : ~0U);
    if (Block::rank() == 0) partition.wish_for(v, rank);
  }

  /// Bits that fall as the number rises.
  static ISOGON_HD std::uint32_t falling_bits(float x) { return x < 0 ? as_bits(x) : 0x7fffffffU - as_bits(abs(x)); }
};

struct JoinCommunities {
  static constexpr const char* kName = "join_communities";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 10;
  Partition partition;

  ISOGON_HD void operator()(Index four) const {
    const GraphView& graph = partition.graph;
    const Vertex v = partition.in_turn(four);
    if (v >= partition.size || partition.wishes[v] == partition.communities[v]) return;
    const Vertex joined = partition.wishes[v];
    add_to_total(partition.totals + partition.communities[v], -partition.volumes[v]);
    add_to_total(partition.totals + joined, partition.volumes[v]);
    partition.communities[v] = joined;
    for (Index arc = graph.begin(v); arc < graph.end(v); ++arc)
      if (partition.wishes[graph.targets[arc]] != joined) raise_flag(partition.awake + graph.targets[arc]);
  }
};

}  // namespace isogon::kernels
