#include "host/geometry/coincidence.h"

#include <bit>
#include <tuple>

#include "host/graph/parallel.h"
#include "kernels/core/random.h"
#include "kernels/cpu/radix_sort.h"

namespace isogon::host {

std::vector<Vertex> coincident_vertices(const Positions& positions, std::span<const std::uint8_t> preferred) {
  std::vector<std::uint64_t> hashes(positions.size());
  std::vector<Vertex> order(positions.size());
  const int bits = static_cast<int>(std::bit_width(positions.size())) + 2;
  parallel_for(static_cast<Vertex>(positions.size()), [&](Vertex v) {
    const auto word = [](double x) { return std::bit_cast<std::uint64_t>(x + 0.0); };
    hashes[v] = kernels::mix(kernels::mix(word(positions[v].x), 0), word(positions[v].y)) >> (64 - bits);
    order[v] = v;
  });
  kernels::radix_sort(hashes.data(), order.data(), std::ssize(order), bits);
  const auto rank = [&](Vertex v) {
    return std::tuple(positions[v].x, positions[v].y, preferred.empty() || preferred[v] == 0, v);
  };
  std::vector<Vertex> repeats;
  std::vector<Vertex> bucket;
  for (std::size_t first = 0, last = 1; first < order.size(); first = last++) {
    while (last < order.size() && hashes[last] == hashes[first]) ++last;
    if (last - first == 1) continue;
    bucket.clear();
    std::copy_if(&order[first], order.data() + last, std::back_inserter(bucket),
                 [&](Vertex v) { return is_known(positions[v]); });
    std::sort(bucket.begin(), bucket.end(), [&](Vertex a, Vertex b) { return rank(a) < rank(b); });
    for (std::size_t i = 1; i < bucket.size(); ++i)
      if (positions[bucket[i]] == positions[bucket[i - 1]]) repeats.push_back(bucket[i]);
  }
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
