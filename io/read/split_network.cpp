// The splits that are intervals of the cycle get the equal-angle network of Dress and Huson, which is plane. The others
// are then added one by one, by the convex hull algorithm of Bandelt, Forster, Sykes and Richards.
#include "io/read/split_network.h"

#include <fmt/format.h>

#include <numeric>

#include "host/geometry/direction.h"

namespace isogon::io {
namespace {

/// A set of splits, as bits.
using SplitSet = std::vector<std::uint64_t>;

void flip(SplitSet& set, std::size_t split) { set[split / 64] ^= std::uint64_t{1} << (split % 64); }

/// Sorted by the splits that they are in, the largest first. Splits that fit a tree are then all intervals.
std::vector<std::size_t> guess_cycle(std::size_t taxa, const std::vector<Split>& splits) {
  std::vector<std::pair<std::ptrdiff_t, const Split*>> by_size;
  by_size.reserve(splits.size());
  for (const Split& split : splits)
    by_size.emplace_back(std::count(split.side.begin(), split.side.end(), split.side[0]), &split);
  std::ranges::sort(by_size);
  std::vector<std::size_t> cycle(taxa);
  std::iota(cycle.begin(), cycle.end(), 0);
  std::ranges::stable_sort(cycle, [&](std::size_t a, std::size_t b) {
    for (const auto& [size, split] : by_size)
      if (split->side[a] != split->side[b]) return split->side[a] == split->side[0];
    return false;
  });
  return cycle;
}

class NetworkBuilder {
 public:
  NetworkBuilder(Builder& builder, std::vector<Split> splits, std::vector<std::size_t> cycle)
      : builder_(builder), splits_(std::move(splits)), cycle_(std::move(cycle)) {}

  SplitNetwork build() {
    std::vector<Interval> intervals;
    std::vector<std::size_t> others;
    for (std::size_t s = 0; s < splits_.size(); ++s) {
      std::vector<bool>& side = splits_[s].side;
      if (side[cycle_[0]]) side.flip();
      Interval interval{cycle_.size(), 0, s};
      std::size_t size = 0;
      double places = 0;
      for (std::size_t place = 0; place < cycle_.size(); ++place) {
        if (!side[cycle_[place]]) continue;
        interval = {std::min(interval.first, place), place, s};
        places += static_cast<double>(place);
        ++size;
      }
      const bool is_circular = interval.last - interval.first + 1 == size;
      // The nudge keeps a split that is not circular from lying along another, which would flatten their boxes.
      const double nudge = is_circular ? 0 : std::fmod(static_cast<double>(s + 1) * std::numbers::phi, 1.0) - 0.5;
      steps_.push_back(
          host::direction_at((places / static_cast<double>(size) + nudge) / static_cast<double>(cycle_.size())) *
          splits_[s].weight);
      is_circular ? intervals.push_back(interval) : others.push_back(s);
    }
    add_circular(intervals);
    if (!others.empty()) find_sides();
    for (const std::size_t s : others) add_by_hulls(s);
    return std::move(network_);
  }

 private:
  struct Interval {
    std::size_t first;
    std::size_t last;
    std::size_t split;
  };

  Vertex add_vertex(Vertex from, std::size_t split) {
    const auto v = static_cast<Vertex>(network_.positions.size());
    builder_.check_size(v + Index{1}, std::ssize(network_.links));
    network_.positions.push_back(network_.positions[from] + steps_[split]);
    network_.links.push_back({from, v, split});
    return v;
  }

  /// Goes round the cycle, keeping the path from the first taxon to the present one. It crosses just the splits whose
  /// intervals are open. One that ends must first pass those that began after it, and each passing is a box.
  void add_circular(std::vector<Interval>& intervals) {
    std::ranges::sort(intervals, [](const Interval& a, const Interval& b) {
      return std::pair(a.first, b.last) < std::pair(b.first, a.last);
    });
    network_.positions = {{0, 0}};
    network_.of_taxa.resize(cycle_.size());
    std::vector<Interval> open;
    std::vector<Vertex> path{0};
    auto next = intervals.begin();
    for (std::size_t place = 0; place < cycle_.size(); ++place) {
      for (; next != intervals.end() && next->first == place; ++next) {
        open.push_back(*next);
        path.push_back(add_vertex(path.back(), next->split));
      }
      network_.of_taxa[cycle_[place]] = path.back();
      for (std::size_t ending = open.size(); ending-- > 0;) {
        if (open[ending].last != place) continue;
        for (std::size_t i = ending; i + 1 < open.size(); ++i) {
          std::swap(open[i], open[i + 1]);
          path[i + 1] = add_vertex(path[i], open[i].split);
          network_.links.push_back({path[i + 1], path[i + 2], open[i + 1].split});
        }
        open.pop_back();
        path.pop_back();
      }
    }
  }

  [[noreturn]] void refuse_size() const {
    builder_.fail(
        fmt::format("with the splits that are not circular, the network has more than the limit of {} vertices; "
                    "filter the splits by weight or by dimension first, with SplitsTree for example",
                    kMostHullVertices));
  }

  void find_sides() {
    if (network_.positions.size() > kMostHullVertices) refuse_size();
    sides_.assign(network_.positions.size(), SplitSet(splits_.size() / 64 + 1));
    for (const auto& [from, to, split] : network_.links) {
      sides_[to] = sides_[from];
      flip(sides_[to], split);
    }
  }

  /// The vertices that no split so far parts from all the taxa of one side.
  std::vector<bool> hull_of(const Split& split, bool side) const {
    SplitSet all(sides_[0].size(), ~std::uint64_t{0});
    SplitSet any(sides_[0].size());
    for (std::size_t taxon = 0; taxon < cycle_.size(); ++taxon) {
      for (std::size_t word = 0; word < all.size() && split.side[taxon] == side; ++word) {
        all[word] &= sides_[network_.of_taxa[taxon]][word];
        any[word] |= sides_[network_.of_taxa[taxon]][word];
      }
    }
    std::vector<bool> hull(sides_.size(), true);
    for (std::size_t v = 0; v < sides_.size(); ++v)
      for (std::size_t word = 0; word < all.size() && hull[v]; ++word)
        hull[v] = (all[word] & ~sides_[v][word]) == 0 && (sides_[v][word] & ~any[word]) == 0;
    return hull;
  }

  /// Pulls the two hulls apart, and doubles what is in both.
  void add_by_hulls(std::size_t s) {
    builder_.at(splits_[s].where);
    const std::vector<bool> stays = hull_of(splits_[s], false);
    const std::vector<bool> moves = hull_of(splits_[s], true);
    const std::size_t link_count = network_.links.size();
    std::vector<Vertex> moved(stays.size());
    for (Vertex v = 0; v < moved.size(); ++v) {
      moved[v] = stays[v] && moves[v] ? add_vertex(v, s) : v;
      if (network_.positions.size() > kMostHullVertices) refuse_size();
      if (moved[v] != v) sides_.push_back(sides_[v]);
      if (moves[v]) flip(sides_[moved[v]], s);
      if (!stays[v]) network_.positions[v] += steps_[s];
    }
    for (std::size_t i = 0; i < link_count; ++i) {
      const SplitNetwork::Link link = network_.links[i];
      if (!moves[link.from] || !moves[link.to]) continue;
      (stays[link.from] && stays[link.to] ? network_.links.emplace_back() : network_.links[i]) =
          SplitNetwork::Link{moved[link.from], moved[link.to], link.split};
    }
    for (std::size_t taxon = 0; taxon < cycle_.size(); ++taxon)
      if (splits_[s].side[taxon]) network_.of_taxa[taxon] = moved[network_.of_taxa[taxon]];
  }

  Builder& builder_;
  std::vector<Split> splits_;  ///< Each by the side without the cycle's first taxon.
  std::vector<std::size_t> cycle_;
  host::Positions steps_;  ///< The vector of each split's edges.
  SplitNetwork network_;
  std::vector<SplitSet> sides_;  ///< For each vertex, the splits that part it from the first taxon.
};

}  // namespace

SplitNetwork build_split_network(Builder& builder, std::size_t taxa, std::vector<Split> splits,
                                 std::vector<std::size_t> cycle) {
  if (cycle.empty()) cycle = guess_cycle(taxa, splits);
  return NetworkBuilder(builder, std::move(splits), std::move(cycle)).build();
}

}  // namespace isogon::io
