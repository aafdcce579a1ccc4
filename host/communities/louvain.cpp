#include "host/communities/louvain.h"

#include <bit>
#include <numeric>
#include <utility>

#include "host/graph/device_graph.h"
#include "host/graph/parallel.h"
#include "kernels/communities/contract.h"
#include "kernels/communities/moves.h"

namespace isogon::host {
namespace {

using kernels::Loan;

CommunityLevel input_level(const Graph& graph, std::vector<float> pulls) {
  constexpr double kFinestSteps = 256;  // To the mean weight.
  constexpr double kMostInAll = 1 << 30;
  CommunityLevel level{.graph = {},
                       .weights = std::vector<std::int32_t>(graph.weights.size()),
                       .pulls = std::move(pulls),
                       .volumes = std::vector<Index>(graph.size()),
                       .parents = {}};
  const double sum =
      sum_over(0, graph.weights.size(), [&](std::size_t arc) { return std::abs(1.0 * graph.weights[arc]); });
  const double scale = std::min(kFinestSteps * static_cast<double>(graph.weights.size()), kMostInAll) / sum;
  parallel_for(graph.size(), [&](Vertex v) {
    Index volume = graph.weights.empty() ? graph.degree(v) : 0;
    for (Index arc = graph.begin(v); arc < graph.end(v) && !graph.weights.empty(); ++arc) {
      const double weight = graph.weights[arc] * scale;
      level.weights[arc] = static_cast<std::int32_t>(std::copysign(std::max(std::abs(weight) + 0.5, 1.0), weight));
      volume += std::max(level.weights[arc], 0);
    }
    level.volumes[v] = std::max<Index>(volume, 1);
  });
  return level;
}

/// In the order in which they first appear. Returns how many there are.
Vertex renumber(std::vector<Vertex>& communities) {
  std::vector<Vertex> numbers(communities.size(), kNoVertex);
  Vertex count = 0;
  for (Vertex& community : communities) {
    if (numbers[community] == kNoVertex) numbers[community] = count++;
    community = numbers[community];
  }
  return count;
}

std::vector<Index> volumes_of(std::span<const Vertex> communities, Vertex count, const CommunityLevel& level) {
  std::vector<Index> totals(count);
  for (std::size_t v = 0; v < communities.size(); ++v) totals[communities[v]] += level.volumes[v];
  return totals;
}

/// One level in a back end's memory.
class LevelWork {
 public:
  LevelWork(Run& run, const Graph& graph, const CommunityLevel& level)
      : run_(run),
        backend_(run.backend()),
        graph_(graph),
        level_(level),
        device_(backend_, graph),
        weights_(backend_, level.weights) {}

  void move_vertices(std::uint64_t seed, int rounds, std::vector<Vertex>& communities) const {
    std::vector<Vertex> hubs;
    std::vector<Index> table_starts{0};
    for (Vertex v = 0; v < graph_.size(); ++v) {
      if (graph_.degree(v) <= kernels::kMostTalliedByThread) continue;
      hubs.push_back(v);
      table_starts.push_back(table_starts.back() + graph_.degree(v) * 3 / 2);
    }
    const Mirror<Vertex> device_hubs(backend_, hubs);
    const Mirror<Index> device_starts(backend_, table_starts);
    const Buffer<kernels::Tally> tables(backend_, table_starts.back());
    const Mirror<Index> volumes(backend_, level_.volumes);
    const Buffer<Index> totals(backend_, volumes_of(communities, graph_.size(), level_));
    const Buffer<Vertex> wishes(backend_, communities);
    const Buffer<std::uint8_t> awake(backend_, std::vector<std::uint8_t>(graph_.size(), 1));
    const Loan<Vertex> joined(backend_, communities);
    kernels::Partition partition{
        .graph = device_.view(),
        .weights = weights_.data(),
        .volumes = volumes.data(),
        .whole_volume = static_cast<double>(std::reduce(level_.volumes.begin(), level_.volumes.end())),
        .size = graph_.size(),
        .communities = joined.data(),
        .wishes = wishes.data(),
        .totals = totals.data(),
        .awake = awake.data(),
        .round_seed = 0,
        .turn = 0};
    // One of a hub's many neighbours has always moved, but that seldom changes its choice. So it chooses half as often.
    const bool is_finest = level_.graph.size() == 0;
    const Index fours = chunk_count(graph_.size(), kernels::kTurnsARound);
    for (int round = 0; round < rounds && backend_.count_set(awake.data(), graph_.size()) > 0; ++round) {
      partition.round_seed = kernels::mix(seed, round);
      for (partition.turn = 0; partition.turn < kernels::kTurnsARound; ++partition.turn) {
        backend_.launch(fours, kernels::ChooseCommunity{partition});
        if (!hubs.empty() && (round % 2 == 1 || !is_finest))
          backend_.launch(std::ssize(hubs),
                          kernels::ChooseForHub{partition, device_hubs.data(), device_starts.data(), tables.data()});
        backend_.launch(fours, kernels::JoinCommunities{partition});
      }
      if (!run_.keep_going()) break;
    }
    joined.fetch();
  }

  CommunityLevel contracted(Vertex count) const {
    const Mirror<Vertex> parents(backend_, level_.parents);
    const Mirror<float> pulls(backend_, level_.pulls);
    const Buffer<Index> starts(backend_, graph_.size() + 1);
    backend_.launch(graph_.size(), kernels::CountBorderArcs{device_.view(), parents.data(), starts.data()});
    const Index border = backend_.exclusive_sum(starts.data(), starts.size());
    // The sort numbers the arcs in 32 bits.
    if (!std::in_range<std::uint32_t>(border))
      throw std::length_error("more than 2147483647 edges lie between communities");
    const Buffer<std::uint64_t> keys(backend_, border);
    const Buffer<std::uint32_t> order(backend_, border);
    const Buffer<kernels::ArcWeights> listed(backend_, border);
    const kernels::Links links{keys.data(), order.data(), border, static_cast<unsigned>(std::bit_width(count))};
    backend_.launch(graph_.size(), kernels::ListBorderArcs{device_.view(), weights_.data(), pulls.data(),
                                                           parents.data(), starts.data(), links, listed.data()});
    backend_.sort_by_key(links.keys, links.arcs, border, 2 * static_cast<int>(links.cluster_bits));
    const Buffer<Index> firsts_before(backend_, border + 1);
    backend_.launch(border, kernels::MarkLinks{links, firsts_before.data()});
    const Index arcs = backend_.exclusive_sum(firsts_before.data(), border + 1);

    CommunityLevel coarse{{std::vector<Index>(count + 1), std::vector<Vertex>(arcs), {}},
                          std::vector<std::int32_t>(arcs),
                          std::vector<float>(arcs),
                          volumes_of(level_.parents, count, level_),
                          {}};
    const Loan<Index> offsets(backend_, coarse.graph.offsets);
    const Loan<Vertex> targets(backend_, coarse.graph.targets);
    const Loan<std::int32_t> weights(backend_, coarse.weights);
    const Loan<float> summed(backend_, coarse.pulls);
    backend_.launch(border, kernels::MergeBorderArcs{links, firsts_before.data(), listed.data(), targets.data(),
                                                     weights.data(), summed.data()});
    backend_.launch(border + 1, kernels::FindRows{links, firsts_before.data(), count, offsets.data()});
    offsets.fetch();
    targets.fetch();
    weights.fetch();
    summed.fetch();
    return coarse;
  }

 private:
  Run& run_;
  kernels::Backend& backend_;
  const Graph& graph_;
  const CommunityLevel& level_;
  DeviceGraph device_;
  Mirror<std::int32_t> weights_;
};

CommunityTree build_tree(Run& run, const Graph& graph, std::uint64_t seed, std::vector<float> pulls, int rounds,
                         int refining_rounds) {
  constexpr Vertex kFewestOnLevel = 3;
  CommunityTree tree;
  std::vector<CommunityLevel>& levels = tree.levels;
  levels.push_back(input_level(graph, std::move(pulls)));
  const auto graph_of = [&](std::size_t level) -> const Graph& { return level == 0 ? graph : levels[level].graph; };
  for (std::size_t l = 0;; ++l) {
    std::vector<Vertex>& parents = levels[l].parents;
    parents.resize(graph_of(l).size());
    std::iota(parents.begin(), parents.end(), 0);
    const LevelWork work(run, graph_of(l), levels[l]);
    work.move_vertices(kernels::mix(seed, l), rounds, parents);
    const Vertex count = renumber(parents);
    if (count == parents.size() || count < kFewestOnLevel) break;
    levels.push_back(work.contracted(count));
  }
  tree.communities = levels.back().parents;
  for (std::size_t l = levels.size() - 1; l-- > 0;) {
    std::vector<Vertex> finer = levels[l].parents;
    parallel_for(finer.size(), [&](std::size_t v) { finer[v] = tree.communities[finer[v]]; });
    if (refining_rounds > 0)
      LevelWork(run, graph_of(l), levels[l]).move_vertices(kernels::mix(~seed, l), refining_rounds, finer);
    tree.communities = std::move(finer);
  }
  renumber(tree.communities);
  return tree;
}

}  // namespace

CommunityTree louvain(Run& run, const Graph& graph, std::uint64_t seed, std::vector<float> pulls) {
  constexpr int kRounds = 4;
  constexpr int kRefiningRounds = 2;
  return build_tree(run, graph, seed, std::move(pulls), kRounds, kRefiningRounds);
}

std::vector<Vertex> rough_communities(Run& run, const Graph& graph, std::uint64_t seed) {
  constexpr int kRounds = 3;
  return build_tree(run, graph, seed, {}, kRounds, 0).communities;
}

double modularity(const Graph& graph, std::span<const Vertex> communities) {
  std::vector<double> volumes(graph.size());
  double inside = 0;
  double whole = 0;
  graph.for_each_edge([&](Vertex u, Vertex v, Index arc) {
    const double weight = graph.weights.empty() ? 1 : std::max(graph.weights[arc], 0.0F);
    volumes[communities[u]] += weight;
    volumes[communities[v]] += weight;
    inside += communities[u] == communities[v] ? 2 * weight : 0;
    whole += 2 * weight;
  });
  if (whole == 0) return 0;
  return inside / whole - std::inner_product(volumes.begin(), volumes.end(), volumes.begin(), 0.0) / (whole * whole);
}

}  // namespace isogon::host
