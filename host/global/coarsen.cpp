#include "host/global/coarsen.h"

#include <numeric>

#include "host/graph/parallel.h"
#include "kernels/core/random.h"

namespace isogon::host {
namespace {

constexpr int kMatchingRounds = 4;
constexpr float kMatchingNoise = 0.3F;  ///< The share by which chance may raise the score of a pair.

class Coarsener {
 public:
  Coarsener(const Graph& graph, Level& fine, std::uint64_t seed)
      : graph_(graph), fine_(fine), seed_(seed), mates_(graph.size(), kNoVertex) {}

  Level contract() {
    match();
    number_clusters();
    Level coarse;
    coarse.kind = Level::Kind::aggregated;
    gather_members(coarse);
    join_clusters(coarse);
    return coarse;
  }

 private:
  struct Link {
    Vertex target;
    float bundle;
    float hops;
  };

  /// Light, strongly tied pairs first. The score is symmetric, so the best edge around is chosen from both ends.
  template <class Eligible>
  Vertex favourite(Vertex v, Eligible eligible) const {
    Vertex best = kNoVertex;
    float best_score = 0;
    for (Index arc = graph_.begin(v); arc < graph_.end(v); ++arc) {
      const Vertex u = graph_.targets[arc];
      if (!eligible(u)) continue;
      const std::uint64_t pair = (std::uint64_t{std::min(u, v)} << 32U) | std::max(u, v);
      const float noise = 1 + kMatchingNoise * kernels::unit_interval(kernels::mix(seed_, pair));
      const auto degrees = static_cast<float>(graph_.degree(u) + graph_.degree(v));
      const float score = fine_.bundle_of(arc) * noise / (fine_.charges[u] * fine_.charges[v] * degrees);
      if (score > best_score) {
        best_score = score;
        best = u;
      }
    }
    return best;
  }

  void match() {
    const auto single = [&](Vertex v) { return mates_[v] == kNoVertex; };
    std::vector<Vertex> wishes(graph_.size());
    for (int round = 0; round < kMatchingRounds; ++round) {
      parallel_for(graph_.size(), [&](Vertex v) { wishes[v] = single(v) ? favourite(v, single) : kNoVertex; });
      parallel_for(graph_.size(), [&](Vertex v) {
        if (wishes[v] != kNoVertex && wishes[wishes[v]] == v) mates_[v] = wishes[v];
      });
    }
  }

  /// A cluster is led by the lower of its pair. Numbering the leaders in order keeps components and locality.
  void number_clusters() {
    std::vector<Vertex> leaders(graph_.size());
    offsets_.resize(graph_.size());
    parallel_for(graph_.size(), [&](Vertex v) {
      const Vertex host = mates_[v] != kNoVertex ? v : favourite(v, [&](Vertex u) { return mates_[u] != kNoVertex; });
      leaders[v] = host == kNoVertex ? v : std::min(host, mates_[host]);
      if (host != kNoVertex)
        offsets_[v] = fine_.hops_of(graph_.arc(v, host == v ? mates_[v] : host)) * (host == v ? 0.5F : 1.0F);
    });
    fine_.parents.resize(graph_.size());
    for (Vertex v = 0; v < graph_.size(); ++v)
      if (leaders[v] == v) fine_.parents[v] = clusters_++;
    parallel_for(graph_.size(), [&](Vertex v) {
      if (leaders[v] != v) fine_.parents[v] = fine_.parents[leaders[v]];
    });
  }

  void gather_members(Level& coarse) {
    member_starts_.assign(clusters_ + 2, 0);
    for (const Vertex parent : fine_.parents) ++member_starts_[parent + 2];
    std::partial_sum(member_starts_.begin(), member_starts_.end(), member_starts_.begin());
    members_.resize(graph_.size());
    coarse.charges.resize(clusters_);
    coarse.components.resize(clusters_);
    for (Vertex v = 0; v < graph_.size(); ++v) {
      const Vertex parent = fine_.parents[v];
      members_[member_starts_[parent + 1]++] = v;
      coarse.charges[parent] += fine_.charges[v];
      coarse.components[parent] = fine_.components[v];
    }
  }

  /// One for each cluster beside this one.
  void find_links(Vertex cluster, std::vector<Link>& links) const {
    links.clear();
    for (Vertex slot = member_starts_[cluster]; slot < member_starts_[cluster + 1]; ++slot) {
      const Vertex v = members_[slot];
      for (Index arc = graph_.begin(v); arc < graph_.end(v); ++arc) {
        const Vertex u = graph_.targets[arc];
        if (fine_.parents[u] != cluster)
          links.push_back({fine_.parents[u], fine_.bundle_of(arc), fine_.hops_of(arc) + (offsets_[u] + offsets_[v])});
      }
    }
    std::sort(links.begin(), links.end(), [](const Link& a, const Link& b) { return a.target < b.target; });
    Index kept = 0;
    for (Index i = 0; i < std::ssize(links); ++i) {
      if (kept == 0 || links[kept - 1].target != links[i].target) {
        links[kept++] = links[i];
      } else {
        links[kept - 1].bundle += links[i].bundle;
        links[kept - 1].hops = std::min(links[kept - 1].hops, links[i].hops);
      }
    }
    links.resize(kept);
  }

  void join_clusters(Level& coarse) const {
    constexpr Index kChunk = 2048;
    Graph& joined = coarse.graph;
    joined.offsets.resize(clusters_ + 1);
    // Once to count and once to fill, which is cheaper in memory than keeping the links.
    const auto for_each_cluster = [&](auto use) {
      parallel_chunks(clusters_, kChunk, [&](Index first, Index last) {
        std::vector<Link> links;
        for (auto c = static_cast<Vertex>(first); c < last; ++c) {
          find_links(c, links);
          use(c, links);
        }
      });
    };
    for_each_cluster([&](Vertex c, const std::vector<Link>& links) { joined.offsets[c + 1] = std::ssize(links); });
    std::partial_sum(joined.offsets.begin(), joined.offsets.end(), joined.offsets.begin());
    joined.targets.resize(joined.offsets.back());
    coarse.hops.resize(joined.offsets.back());
    coarse.bundles.resize(joined.offsets.back());
    for_each_cluster([&](Vertex c, const std::vector<Link>& links) {
      Index arc = joined.offsets[c];
      for (const Link& link : links) {
        joined.targets[arc] = link.target;
        coarse.hops[arc] = link.hops;
        coarse.bundles[arc++] = link.bundle;
      }
    });
  }

  const Graph& graph_;
  Level& fine_;
  std::uint64_t seed_;
  std::vector<Vertex> mates_;
  std::vector<float> offsets_;  ///< Hops from each vertex to the middle of its cluster.
  Vertex clusters_ = 0;
  std::vector<Vertex> member_starts_;
  std::vector<Vertex> members_;
};

}  // namespace

Level finest_level(std::span<const Vertex> starts, std::span<const float> weights) {
  Level level;
  level.kind = weights.empty() ? Level::Kind::input : Level::Kind::aggregated;
  level.hops.assign(weights.size(), 1);
  level.bundles.assign(weights.begin(), weights.end());
  level.charges.assign(starts.back() - starts.front(), 1);
  for (std::uint32_t c = 0; c + 1 < starts.size(); ++c) level.components.resize(starts[c + 1] - starts[0], c);
  return level;
}

std::vector<Vertex> component_starts(const Level& level) {
  std::vector<Vertex> starts{0};
  for (auto next = level.components.begin(); next != level.components.end();) {
    next = std::upper_bound(next, level.components.end(), *next);
    starts.push_back(static_cast<Vertex>(next - level.components.begin()));
  }
  return starts;
}

Graph measured_in_hops(Graph graph, const Level& level) {
  graph.lengths = level.hops;
  return graph;
}

Level coarsen(const Graph& graph, Level& fine, std::uint64_t seed) { return Coarsener(graph, fine, seed).contract(); }

}  // namespace isogon::host
