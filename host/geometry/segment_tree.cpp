#include "host/geometry/segment_tree.h"

#include <atomic>
#include <mutex>
#include <numeric>

#include "host/graph/parallel.h"
#include "kernels/core/heading.h"
#include "kernels/core/random.h"
#include "kernels/cpu/radix_sort.h"

namespace isogon::host {

SegmentTree::SegmentTree(const Graph& graph, const Positions& positions)
    : graph_(graph),
      positions_(positions),
      edges_(graph.edge_count()),
      leaves_(
          static_cast<Index>(std::bit_ceil(static_cast<std::uint64_t>(chunk_count(graph.edge_count(), kLeafSize))))) {
  {
    const std::vector<Edge> unsorted = graph.edges();
    kernels::HilbertCurve curve = bounds_of(positions).curve(unsorted.size());
    curve.bits = 16;
    std::vector<std::uint64_t> keys(unsorted.size());
    std::vector<std::uint32_t> order(unsorted.size());
    parallel_for(std::ssize(unsorted), [&](Index e) {
      const auto [u, v] = unsorted[e];
      // The edges of a large hub go together, whatever else lies among them.
      constexpr Index kLargeHub = 1000;
      const Vertex hub = graph.degree(u) >= graph.degree(v) ? u : v;
      const std::uint64_t group = graph.degree(hub) >= kLargeHub ? hub + 1 : 0;
      keys[e] = (group << 32U) | curve.key((positions[u] + positions[v]) * 0.5);
      order[e] = static_cast<std::uint32_t>(e);
    });
    const std::uint64_t highest = std::accumulate(keys.begin(), keys.end(), std::uint64_t{0}, std::bit_or<>());
    kernels::radix_sort(keys.data(), order.data(), std::ssize(keys), static_cast<int>(std::bit_width(highest)));
    parallel_for(std::ssize(unsorted), [&](Index e) { edges_[e] = unsorted[order[e]]; });
  }
  nodes_.resize(2 * leaves_);
  for (Index width = leaves_; width > 0; width /= 2) parallel_for(width, [&](Index i) { fit(width + i); });
}

void SegmentTree::fit(Index node) {
  Node fitted;
  if (node < leaves_) {
    const Node& right = nodes_[2 * node + 1];
    fitted = nodes_[2 * node];
    fitted.box.add(right.box);
    fitted.end = std::max(fitted.end, right.end);
    if (!right.box.empty() && right.common != fitted.common) fitted.common = kNoVertex;
  } else {
    const Index first = (node - leaves_) * kLeafSize;
    for (Index e = first; e < std::min<Index>(first + kLeafSize, std::ssize(edges_)); ++e) {
      const auto [u, v] = edges_[e];
      if (e == first) fitted.common = graph_.degree(u) >= graph_.degree(v) ? u : v;
      if (fitted.common != u && fitted.common != v) fitted.common = kNoVertex;
      fitted.box.add(positions_[u]);
      fitted.box.add(positions_[v]);
      fitted.end = static_cast<std::uint32_t>(e + 1);
    }
  }
  nodes_[node] = fitted;
}

void SegmentTree::refit(Index edge) {
  for (Index node = leaves_ + edge / kLeafSize; node > 0; node /= 2) {
    const Bounds before = nodes_[node].box;
    fit(node);
    if (before.low == nodes_[node].box.low && before.high == nodes_[node].box.high) return;
  }
}

namespace {

/// Angles in whole units, whose sums do not depend on the order of the threads.
struct CrossingAngles {
  static constexpr Index kRightAngle = 1 << 20;
  Index sum = 0;
  Index least = kRightAngle;

  void add(const Vec2d& first, const Vec2d& second) {
    constexpr Index kHeadingsAUnit = kernels::kHalfTurn / 2 / kRightAngle;
    const Vec2d turn{std::abs(dot(first, second)), std::abs(cross(first, second))};
    const double size = turn.x + turn.y;
    const Index angle = size > 0 ? heading_of(narrow(Vec2d{turn.x / size, turn.y / size})) / kHeadingsAUnit : 0;
    *this += {angle, angle};
  }
  void operator+=(const CrossingAngles& more) { *this = {sum + more.sum, std::min(least, more.least)}; }
};

CrossingCount with_angles_of(const CrossingAngles& angles, Index seen, CrossingCount count) {
  constexpr double kDegreesAUnit = 90.0 / CrossingAngles::kRightAngle;
  if (seen == 0) return count;
  count.mean_angle = kDegreesAUnit * static_cast<double>(angles.sum) / static_cast<double>(seen);
  count.least_angle = kDegreesAUnit * static_cast<double>(angles.least);
  return count;
}

/// An estimate from `tests` pairs of edges. The edges are shuffled and each is paired with the next few, so all have an
/// equal part in it. Where many pairs cross, that is far more exact than all the crossings of a few edges.
CrossingCount count_among_pairs(std::span<const Edge> given, const Positions& positions, Index tests) {
  struct Line {
    Vec2d from;
    Vec2d to;
    Edge edge;
  };
  const Index count = std::ssize(given);
  const Index partners = std::min(tests / count + 1, (count - 1) / 2);
  std::vector<Line> lines(count);
  for (Index e = 0; e < count; ++e) {
    lines[e] = {positions[given[e].u], positions[given[e].v], given[e]};
    std::swap(lines[e], lines[kernels::mix(0, e) % (e + 1)]);
  }
  std::atomic<Index> found = 0;
  CrossingAngles angles;
  std::mutex angles_mutex;
  parallel_chunks(count, 256, [&](Index first, Index last) {
    Index own = 0;
    CrossingAngles own_angles;
    for (Index e = first; e < last; ++e) {
      const Line& a = lines[e];
      for (Index other = e + 1; other <= e + partners; ++other) {
        const Line& b = lines[other < count ? other : other - count];
        const double across_a = cross(a.to - a.from, b.from - a.from) * cross(a.to - a.from, b.to - a.from);
        const double across_b = cross(b.to - b.from, a.from - b.from) * cross(b.to - b.from, a.to - b.from);
        if (std::max(across_a, across_b) > 0 || share_an_end(a.edge, b.edge) ||
            !segments_cross(a.from, a.to, b.from, b.to))
          continue;
        ++own;
        own_angles.add(a.to - a.from, b.to - b.from);
      }
    }
    found += own;
    const std::lock_guard lock(angles_mutex);
    angles += own_angles;
  });
  const double stands_for = static_cast<double>(count - 1) / static_cast<double>(2 * partners);
  return with_angles_of(angles, found, {std::llround(static_cast<double>(found) * stands_for), false});
}

}  // namespace

CrossingCount count_crossings(const Graph& graph, const Positions& positions, Index work_limit, bool with_angles) {
  const SegmentTree tree(graph, positions);
  const Index edges = graph.edge_count();
  // Each pass takes every edge at one remainder of the stride, so that any number of passes is an even sample.
  const auto stride = static_cast<Index>(std::bit_ceil(static_cast<std::uint64_t>(edges / 512 + 1)));
  std::atomic<Index> crossings = 0;
  std::atomic<Index> work = 0;
  CrossingAngles angles;
  std::mutex angles_mutex;
  Index reached = 0;
  // Passes grow as the cost becomes known, since runs of neighbouring edges are kinder to the cache.
  for (Index done = 0, width = 1; done < stride; done += width, width = done) {
    // So many that cross give an error of 1%.
    constexpr double kLeastFoundAmongPairs = 10'000;
    constexpr Index kMostPairTests = 200'000'000;
    const Index pair_tests = std::min(work_limit / 2, kMostPairTests);
    const Index passes = stride / std::max<Index>(done, 1);
    const double share_crossing =
        2.0 * static_cast<double>(crossings * passes) / kernels::square(static_cast<double>(edges));
    if (work * passes > work_limit && share_crossing * static_cast<double>(pair_tests) > kLeastFoundAmongPairs)
      return count_among_pairs(tree.edges(), positions, pair_tests);
    if (done > 0 && work > work_limit / 2) break;
    parallel_chunks(chunk_count(edges, stride), 16, [&](Index first, Index last) {
      Index found = 0;
      Index spent = 0;
      CrossingAngles own_angles;
      for (Index row = first; row < last; ++row) {
        for (Index e = row * stride + done; e < std::min(row * stride + done + width, edges); ++e) {
          const Edge& edge = tree.edges()[e];
          spent += tree.for_each_crossing(edge, positions[edge.u], positions[edge.v], e + 1, [&](const Edge& other) {
            ++found;
            if (with_angles)
              own_angles.add(positions[edge.v] - positions[edge.u], positions[other.v] - positions[other.u]);
            return true;
          });
        }
      }
      crossings += found;
      work += spent;
      const std::lock_guard lock(angles_mutex);
      angles += own_angles;
    });
    reached = done + width;
  }
  return with_angles_of(angles, with_angles ? crossings.load() : 0,
                        {crossings * (stride / std::max<Index>(reached, 1)), reached == stride});
}

namespace {

template <class Counts>
bool any_crossing(const Graph& graph, const Positions& positions, const Counts& counts) {
  const SegmentTree tree(graph, positions);
  std::atomic<bool> found = false;
  parallel_for(graph.edge_count(), [&](Index e) {
    if (found) return;
    const Edge& edge = tree.edges()[e];
    tree.for_each_crossing(edge, positions[edge.u], positions[edge.v], e + 1, [&](const Edge& other) {
      if (counts(edge, other)) found = true;
      return !found;
    });
  });
  return found;
}

}  // namespace

bool adds_crossings(const Graph& graph, const Positions& before, const Positions& after) {
  return any_crossing(graph, after, [&](const Edge& a, const Edge& b) {
    return !cross_exactly(before[a.u], before[a.v], before[b.u], before[b.v]);
  });
}

bool is_plane(const Graph& graph, const Positions& positions) {
  return !any_crossing(graph, positions, [](const Edge& /*a*/, const Edge& /*b*/) { return true; });
}

}  // namespace isogon::host
