#include "host/graph/paths.h"

#include <bit>
#include <queue>
#include <utility>

#include "host/graph/parallel.h"

namespace isogon::host {
namespace {

/// A breadth-first search that turns round while its frontier is wide, and lets each vertex that is left look for a
/// reached neighbour (Beamer, Asanović and Patterson's direction-optimising search). Most of a small world is found so.
class HopSearch {
 public:
  HopSearch(const Graph& graph, Vertex source, std::vector<double>& hops)
      : graph_(graph), hops_(hops), reached_(chunk_count(graph.size(), kWordBits)), frontier_{source} {
    reach(source);
  }

  void run() {
    constexpr std::size_t kMostPassesOverAll = 32;
    while (!frontier_.empty()) {
      ++depth_;
      next_.clear();
      frontier_.size() * kMostPassesOverAll > graph_.size() ? step_inward() : step_outward();
      frontier_.swap(next_);
    }
  }

 private:
  static constexpr Vertex kWordBits = 64;
  static std::uint64_t bit_of(Vertex v) { return std::uint64_t{1} << (v % kWordBits); }
  bool is_reached(Vertex v) const { return (reached_[v / kWordBits] & bit_of(v)) != 0; }

  void reach(Vertex v) {
    reached_[v / kWordBits] |= bit_of(v);
    hops_[v] = depth_;
  }

  void step_outward() {
    for (std::size_t i = 0; i < frontier_.size(); ++i) {
      graph_.prefetch_rows(std::span(frontier_).subspan(i));
      for (const Vertex v : graph_.neighbours(frontier_[i])) {
        if (is_reached(v)) continue;
        reach(v);
        next_.push_back(v);
      }
    }
  }

  void step_inward() {
    std::vector<std::uint64_t> found(reached_.size());
    constexpr Index kWholeWords = Index{64} * kWordBits;  // No two threads share one.
    parallel_for(
        graph_.size(),
        [&](Vertex v) {
          if (!is_reached(v) && std::ranges::any_of(graph_.neighbours(v), [&](Vertex u) { return is_reached(u); }))
            found[v / kWordBits] |= bit_of(v);
        },
        kWholeWords);
    for (Vertex word = 0; word < found.size(); ++word) {
      for (std::uint64_t bits = found[word]; bits != 0; bits &= bits - 1) {
        next_.push_back(word * kWordBits + std::countr_zero(bits));
        reach(next_.back());
      }
    }
  }

  const Graph& graph_;
  std::vector<double>& hops_;
  std::vector<std::uint64_t> reached_;
  std::vector<Vertex> frontier_;
  std::vector<Vertex> next_;
  double depth_ = 0;
};

}  // namespace

void shortest_paths(const Graph& graph, Vertex source, std::vector<double>& distances) {
  distances.assign(graph.size(), std::numeric_limits<double>::infinity());
  if (!graph.has_lengths()) return HopSearch(graph, source, distances).run();
  distances[source] = 0;
  using Entry = std::pair<double, Vertex>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> frontier;
  frontier.emplace(0, source);
  while (!frontier.empty()) {
    const auto [distance, u] = frontier.top();
    frontier.pop();
    for (Index arc = graph.begin(u); arc < graph.end(u) && distance == distances[u]; ++arc) {
      const Vertex v = graph.targets[arc];
      const double through = distance + graph.lengths[arc];
      if (through >= distances[v]) continue;
      distances[v] = through;
      frontier.emplace(through, v);
    }
  }
}

}  // namespace isogon::host
