#include "host/graph/graph.h"

#include <algorithm>
#include <bit>
#include <memory>
#include <numeric>
#include <utility>

#include "host/graph/parallel.h"
#include "host/graph/sort_row.h"

namespace isogon::host {
namespace {

/// A length in medians. Its square must fit a float, and what is below a billionth is some other program's rounding
/// error.
float relative_length(double length, double median) {
  if (std::isnan(length)) return 1;
  return length < 1e-9 * median ? 0 : static_cast<float>(std::min(length / median, 1e15));
}

double median_positive(std::span<const double> lengths) {
  std::vector<double> positive;
  std::copy_if(lengths.begin(), lengths.end(), std::back_inserter(positive), [](double length) { return length > 0; });
  if (positive.empty()) return 1;
  const auto middle = positive.begin() + std::ssize(positive) / 2;
  std::nth_element(positive.begin(), middle, positive.end());
  return *middle;
}

/// Arcs are first dealt out to blocks of vertices, and each block is then sorted in the cache. Putting each straight
/// into its row would be a cache miss.
class RowBuilder {
 public:
  RowBuilder(Graph& graph, Vertex vertices)
      : graph_(graph),
        block_bits_(std::clamp(static_cast<int>(std::bit_width(vertices)) - kBitsOfBlockCount, kFewestBlockBits, 16)),
        blocks_(chunk_count(vertices, Index{1} << block_bits_)) {
    graph.offsets = large_vector<Index>(Index{vertices} + 1);
  }

  void deal(std::span<const Edge> edges, std::span<const double> lengths) {
    constexpr Index kLeastAPart = 50'000;
    constexpr Index kMostParts = 256;
    const Index part_size = std::max(chunk_count(std::ssize(edges), kMostParts), kLeastAPart);
    const Index parts = chunk_count(std::ssize(edges), part_size);
    std::vector<Index> slots(parts * blocks_);
    const auto for_each_arc = [&](auto use) {
      parallel_chunks(std::ssize(edges), part_size, [&](Index first, Index last) {
        Index* own = slots.data() + first / part_size * blocks_;
        for (Index e = first; e < last; ++e) {
          const auto [u, v] = edges[e];
          if (u == v) continue;
          use(own[u >> block_bits_]++, u, v, e);
          use(own[v >> block_bits_]++, v, u, e);
        }
      });
    };
    for_each_arc([](Index /*slot*/, Vertex /*from*/, Vertex /*to*/, Index /*e*/) {});
    for (Index block = 0, arcs = 0; block < blocks_; ++block) {
      for (Index part = 0; part < parts; ++part) arcs += std::exchange(slots[part * blocks_ + block], arcs);
      block_starts_.push_back(arcs);
    }
    graph_.targets = large_vector<Vertex>(block_starts_.back());
    graph_.lengths.resize(lengths.empty() ? 0 : block_starts_.back());
    owners_ = std::make_unique_for_overwrite<std::uint16_t[]>(block_starts_.back());
    kernels::prefer_huge_pages(owners_.get(), block_starts_.back() * sizeof owners_[0]);
    for_each_arc([&](Index slot, Vertex from, Vertex to, Index e) {
      owners_[slot] = static_cast<std::uint16_t>(from & ((1U << block_bits_) - 1));
      graph_.targets[slot] = to;
      if (!lengths.empty()) graph_.lengths[slot] = relative_length(lengths[e], graph_.unit);
    });
  }

  void finish() {
    parallel_for(
        blocks_, [&](Index block) { sort_block(block); }, 1);
    owners_.reset();
    std::partial_sum(graph_.offsets.begin(), graph_.offsets.end(), graph_.offsets.begin());
    close_gaps(graph_.targets);
    if (graph_.has_lengths()) close_gaps(graph_.lengths);
  }

 private:
  static constexpr int kBitsOfBlockCount = 9;
  static constexpr int kFewestBlockBits = 10;

  /// Keeps the shortest of repeated arcs, which leaves a gap at the block's end. The offsets get the degrees.
  void sort_block(Index block) const {
    const Index first = block_starts_[block];
    const Index last = block_starts_[block + 1];
    const Index base = block << block_bits_;
    std::vector<Index> starts(std::min<Index>(Index{1} << block_bits_, graph_.size() - base) + 2);
    for (Index arc = first; arc < last; ++arc) ++starts[owners_[arc] + 2];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    // The target, and then the length, whose bits are in its own order since it is not negative.
    std::vector<std::uint64_t> keys(last - first);
    for (Index arc = first; arc < last; ++arc)
      keys[starts[owners_[arc] + 1]++] = (std::uint64_t{graph_.targets[arc]} << 32U) |
                                         (graph_.has_lengths() ? std::bit_cast<std::uint32_t>(graph_.lengths[arc]) : 0);
    for (Index owner = 0, arc = first; owner + 2 < std::ssize(starts); ++owner) {
      const std::span row(keys.data() + starts[owner], keys.data() + starts[owner + 1]);
      sort_row(row);
      for (Vertex previous = kNoVertex; const std::uint64_t key : row) {
        if (key >> 32U == previous) continue;
        if (graph_.has_lengths()) graph_.lengths[arc] = std::bit_cast<float>(static_cast<std::uint32_t>(key));
        previous = graph_.targets[arc++] = static_cast<Vertex>(key >> 32U);
        ++graph_.offsets[base + owner + 1];
      }
    }
  }

  template <class T>
  void close_gaps(std::vector<T>& arcs) const {
    const auto start = [&](Index block) {
      return graph_.offsets[std::min<Index>(block << block_bits_, graph_.size())];
    };
    for (Index block = 1; block < blocks_; ++block) {
      const auto from = arcs.begin() + block_starts_[block];
      if (start(block) < block_starts_[block])
        std::copy(from, from + (start(block + 1) - start(block)), arcs.begin() + start(block));
    }
    arcs.resize(graph_.offsets.back());
    // A few repeats are not worth a copy.
    if (arcs.capacity() > arcs.size() + arcs.size() / 16) arcs.shrink_to_fit();
  }

  Graph& graph_;
  int block_bits_;
  Index blocks_;
  std::vector<Index> block_starts_{0};
  std::unique_ptr<std::uint16_t[]> owners_;  ///< Each arc's vertex, within its block.
};

}  // namespace

std::vector<Edge> Graph::edges() const {
  constexpr Index kChunk = 8192;
  std::vector<Index> starts(chunk_count(size(), kChunk) + 1);
  const auto for_each_arc = [&](auto use) {
    parallel_chunks(size(), kChunk, [&](Index first, Index last) {
      Index slot = starts[first / kChunk];
      for (auto u = static_cast<Vertex>(first); u < last; ++u)
        for (const Vertex v : neighbours(u)) use(slot, Edge{u, v});
      starts[first / kChunk] = slot;
    });
  };
  for_each_arc([](Index& slot, const Edge& arc) { slot += arc.u < arc.v ? 1 : 0; });
  std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), Index{0});
  std::vector<Edge> list = large_vector<Edge>(edge_count());
  for_each_arc([&](Index& slot, const Edge& arc) {
    if (arc.u < arc.v) list[slot++] = arc;
  });
  return list;
}

Graph build_graph(Vertex vertices, std::span<const Edge> edges, std::span<const double> lengths) {
  Graph graph;
  graph.unit = median_positive(lengths);
  RowBuilder rows(graph, vertices);
  rows.deal(edges, lengths);
  rows.finish();
  return graph;
}

void set_weights(Graph& graph, std::span<const Edge> edges, std::span<const double> weights) {
  constexpr double kWidestRatio = 100;
  std::vector<double> magnitudes(weights.size());
  std::ranges::transform(weights, magnitudes.begin(), [](double weight) { return std::abs(weight); });
  const double median = median_positive(magnitudes);
  graph.weights.assign(graph.targets.size(), 0);
  for (std::size_t e = 0; e < edges.size(); ++e) {
    const auto [u, v] = edges[e];
    if (u == v) continue;
    const double weight = graph.weights[graph.arc(u, v)] + (std::isnan(weights[e]) ? 1 : weights[e] / median);
    graph.weights[graph.arc(u, v)] = graph.weights[graph.arc(v, u)] =
        static_cast<float>(std::clamp(weight, -kWidestRatio, kWidestRatio));
  }
  for (float& weight : graph.weights)
    if (std::abs(weight) < 1 / kWidestRatio) weight = (weight < 0 ? -1 : 1) / static_cast<float>(kWidestRatio);
  scale_to_mean_of_one(graph.weights);
}

void scale_to_mean_of_one(std::vector<float>& weights) {
  double total = 0;
  for (const float weight : weights) total += std::abs(weight);
  for (float& weight : weights) weight *= static_cast<float>(static_cast<double>(weights.size()) / total);
}

double mean_drawn_length(const Graph& graph, const Positions& positions) {
  double total = 0;
  graph.for_each_edge([&](Vertex u, Vertex v, Index /*arc*/) { total += norm(positions[u] - positions[v]); });
  return total / static_cast<double>(std::max<Index>(graph.edge_count(), 1));
}

}  // namespace isogon::host
