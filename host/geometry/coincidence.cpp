#include "host/geometry/coincidence.h"

#include <atomic>
#include <bit>
#include <tuple>

#include "host/graph/parallel.h"
#include "kernels/core/random.h"

namespace isogon::host {
namespace {

/// A Bloom filter with all of an item's bits in one word. It is small enough to stay in the cache.
class HashFilter {
 public:
  explicit HashFilter(std::size_t words) : words_(std::bit_ceil(words)) {}

  /// Returns whether it may have been there. Of two threads that add the same, one is told so.
  bool add(std::uint64_t hash) {
    return (~words_[hash & (words_.size() - 1)].fetch_or(bits_of(hash)) & bits_of(hash)) == 0;
  }
  bool may_have(std::uint64_t hash) const { return (~words_[hash & (words_.size() - 1)] & bits_of(hash)) == 0; }

 private:
  static std::uint64_t bits_of(std::uint64_t hash) {
    const auto bit = [&](unsigned from) { return std::uint64_t{1} << ((hash >> from) & 63U); };
    return bit(40) | bit(46) | bit(52) | bit(58);
  }

  std::vector<std::atomic<std::uint64_t>> words_;
};

/// All the known vertices that share a place, and a few others, with the hashes of their places.
std::vector<std::pair<std::uint64_t, Vertex>> suspects(const Positions& positions) {
  constexpr std::size_t kVerticesAWord = 4;
  constexpr std::size_t kVerticesARepeatedWord = 32;
  const auto hash_of = [&](Index v) {
    const auto word = [](double x) { return std::bit_cast<std::uint64_t>(x + 0.0); };
    return kernels::mix(kernels::mix(word(positions[v].x), 0), word(positions[v].y));
  };
  HashFilter seen(positions.size() / kVerticesAWord);
  HashFilter repeated(positions.size() / kVerticesARepeatedWord);
  parallel_for(std::ssize(positions), [&](Index v) {
    if (seen.add(hash_of(v))) repeated.add(hash_of(v));
  });
  return parallel_gather<std::pair<std::uint64_t, Vertex>>(std::ssize(positions), [&](Index v, auto& found) {
    if (repeated.may_have(hash_of(v)) && is_known(positions[v])) found.emplace_back(hash_of(v), v);
  });
}

}  // namespace

std::vector<Vertex> coincident_vertices(const Positions& positions, std::span<const std::uint8_t> preferred) {
  std::vector<std::pair<std::uint64_t, Vertex>> found = suspects(positions);
  const auto rank = [&](Vertex v) {
    return std::tuple(positions[v].x, positions[v].y, preferred.empty() || preferred[v] == 0, v);
  };
  std::ranges::sort(found, [&](const auto& a, const auto& b) {
    return a.first != b.first ? a.first < b.first : rank(a.second) < rank(b.second);
  });
  std::vector<Vertex> repeats;
  for (std::size_t i = 1; i < found.size(); ++i)
    if (found[i].first == found[i - 1].first && positions[found[i].second] == positions[found[i - 1].second])
      repeats.push_back(found[i].second);
  return repeats;
}

void separate(Positions& positions, std::span<const std::uint8_t> pinned, double distance) {
  for (std::uint64_t round = 0;; ++round) {
    std::vector<Vertex> repeats = coincident_vertices(positions, pinned);
    std::erase_if(repeats, [&](Vertex v) { return !pinned.empty() && pinned[v] != 0; });
    if (repeats.empty()) return;
    for (const Vertex v : repeats) {
      const double representable = 1e-14 * static_cast<double>(1 + round * round) * norm(positions[v]);
      positions[v] += widen(kernels::random_offset(kernels::mix(round, v))) * std::max(distance, representable);
    }
  }
}

}  // namespace isogon::host
