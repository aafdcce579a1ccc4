#include "host/global/stress.h"

// Eigen's own threads would split sums by the thread count.
#define EIGEN_DONT_PARALLELIZE
#include <Eigen/Eigenvalues>
#include <algorithm>

#include <numeric>
#include "host/graph/parallel.h"
#include "host/graph/paths.h"
#include "host/stage/thresholds.h"
#include "kernels/core/random.h"

namespace isogon::host {
namespace {

constexpr Index kRowsAChunk = 1024;
constexpr Index kManyPivots = 64;
constexpr Index kFewPivots = 20;
constexpr Index kSearchesAtOnce = 4;

Eigen::Map<const Eigen::MatrixXf> distances_of(const Pivots& pivots) {
  return {pivots.columns.data(), std::ssize(pivots.nearest), std::ssize(pivots.vertices)};
}

Vertex next_pivot(const std::vector<float>& nearest, PivotChoice choice, std::uint64_t random) {
  if (choice == PivotChoice::by_chance) {
    double left = std::accumulate(nearest.begin(), nearest.end(), 0.0) * kernels::unit_interval(random);
    for (Vertex v = 0; v < nearest.size(); ++v) {
      left -= nearest[v];
      if (left < 0) return v;
    }
  }
  return static_cast<Vertex>(std::ranges::max_element(nearest) - nearest.begin());
}

/// The sum of `term(first, count)` over chunks of rows, in an order that does not depend on the thread count. For many
/// rows it is estimated from chunks that are evenly spread among them.
template <class Term>
Eigen::MatrixXd sum_over_rows(Index rows, const Term& term) {
  constexpr Index kMostChunks = 128;
  const Index chunks = chunk_count(rows, kRowsAChunk);
  std::vector<Eigen::MatrixXd> parts(std::min(chunks, kMostChunks));
  const auto first_of = [&](Index part) { return part * chunks / std::ssize(parts) * kRowsAChunk; };
  parallel_for(
      std::ssize(parts),
      [&](Index part) { parts[part] = term(first_of(part), std::min(kRowsAChunk, rows - first_of(part))); }, 1);
  for (std::size_t i = 1; i < parts.size(); ++i) parts[0] += parts[i];
  return parts[0] * (chunks > kMostChunks ? static_cast<double>(rows) / (kMostChunks * kRowsAChunk) : 1);
}

Positions pivot_mds(const Pivots& pivots, std::uint64_t seed) {
  const Index size = distances_of(pivots).rows();
  const auto squares = [&](Index first, Index count) -> Eigen::MatrixXd {
    return distances_of(pivots).middleRows(first, count).cast<double>().array().square();
  };
  const Eigen::RowVectorXd mean =
      sum_over_rows(
          size, [&](Index first, Index count) -> Eigen::MatrixXd { return squares(first, count).colwise().sum(); }) /
      static_cast<double>(size);
  const auto centred = [&](Index first, Index count) {
    Eigen::MatrixXd rows = squares(first, count);
    rows.rowwise() -= mean;
    rows.colwise() -= rows.rowwise().mean().eval();
    return rows;
  };
  // Eigen's fast products split their sums by the size of the processor's cache.
  const Eigen::MatrixXd scatter = sum_over_rows(size, [&](Index first, Index count) {
    const Eigen::MatrixXd rows = centred(first, count);
    Eigen::MatrixXd lower = Eigen::MatrixXd::Zero(mean.size(), mean.size());
    lower.triangularView<Eigen::Lower>() = rows.transpose().lazyProduct(rows);
    return lower;
  });
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(scatter);
  const auto scaled_axis = [&](Index rank) {
    const Index column = scatter.cols() - 1 - rank;
    // The eigenvalues of the scatter are the fourth powers of the drawing's extents. A path has only one.
    constexpr double kRoundingError = 1e-12;
    const double least = std::max(kRoundingError * solver.eigenvalues().maxCoeff(), 1e-300);
    // An eigenvector's sign is the library's whim, so the seed decides it.
    double toward_seed = 0;
    for (Index i = 0; i < scatter.rows(); ++i)
      toward_seed += solver.eigenvectors()(i, column) * kernels::random_offset(kernels::mix(seed + rank, i)).x;
    return Eigen::VectorXd(solver.eigenvectors().col(column) * std::copysign(1.0, toward_seed) /
                           std::sqrt(std::sqrt(std::max(solver.eigenvalues()[column], least))));
  };
  const Eigen::VectorXd x_axis = scaled_axis(0);
  const Eigen::VectorXd y_axis = scaled_axis(1);
  Positions positions = large_vector<Vec2d>(size);
  parallel_chunks(size, kRowsAChunk, [&](Index first, Index last) {
    const Eigen::MatrixXd rows = centred(first, last - first);
    for (Index v = first; v < last; ++v)
      positions[v] = {rows.row(v - first).dot(x_axis), rows.row(v - first).dot(y_axis)};
  });
  return positions;
}

void scale_to_distances(const Pivots& pivots, Positions& positions) {
  double drawn = 0;
  double wanted = 0;
  for (Index v = 0; v < std::ssize(positions); ++v) {
    drawn += norm(positions[v] - positions[pivots.vertices[0]]);
    wanted += distances_of(pivots)(v, 0);
  }
  for (Vec2d& position : positions) position = position * (drawn > 0 ? wanted / drawn : 0);
}

void descend(Run& run, const Graph& graph, const Pivots& pivots, int epochs, std::uint64_t seed, Positions& positions) {
  if (epochs == 0) return;
  const Eigen::Map<const Eigen::MatrixXf> distances = distances_of(pivots);
  const Index count = std::ssize(pivots.vertices);
  const double stands_for = static_cast<double>(graph.size()) / static_cast<double>(count);
  double rate = 0.25 * kernels::square<double>(distances_of(pivots).maxCoeff()) / stands_for;
  const auto pull = [&](Vertex v, Vertex other, double wanted, double weight) {
    const Vec2d toward = positions[other] - positions[v];
    const double drawn = norm(toward);
    if (drawn > 0)
      positions[v] += toward * (std::min(weight * rate / (wanted * wanted), 0.5) * (drawn - wanted) / drawn);
  };
  run.rounds(run.keep_going() ? epochs : 0, std::tie(rate), [&](Index epoch) {
    for (Vertex v = 0; v < graph.size(); ++v) {
      const auto first = static_cast<Index>(kernels::mix(seed + epoch, v) % count);
      for (Index turn = 0; turn < count; ++turn) {
        const Index p = turn + first < count ? turn + first : turn + first - count;
        if (distances(v, p) > 0) pull(v, pivots.vertices[p], distances(v, p), stands_for);
      }
      for (Index arc = graph.begin(v); arc < graph.end(v); ++arc)
        pull(v, graph.targets[arc], graph.length(arc), stands_for);
    }
    rate *= 1 - 6.0 / (epochs + 6);
    return run.keep_going();
  });
}

}  // namespace

void choose_pivots(Run& run, const Graph& graph, PivotChoice choice, std::uint64_t seed, Pivots& pivots) {
  constexpr Index kFewestPivots = 3;
  const Index count = std::min<Index>(graph.size(), graph.size() <= kLargestWithManyPivots ? kManyPivots : kFewPivots);
  pivots.columns.reserve(count * graph.size());
  // Those that are chosen by chance seldom fall near each other, so several can be searched from at once.
  const Index at_once = choice == PivotChoice::by_chance && graph.size() > kLargestWithManyPivots ? kSearchesAtOnce : 1;
  run.rounds(count / at_once, {}, [&](Index round) {
    pivots.nearest.resize(graph.size(), HUGE_VALF);
    const Index first = round * at_once;
    for (Index p = first; p < first + at_once; ++p)
      pivots.vertices.push_back(round == 0 ? (p == 0 ? seed : kernels::mix(seed, p)) % graph.size()
                                           : next_pivot(pivots.nearest, choice, kernels::mix(seed, p)));
    pivots.columns.resize(pivots.vertices.size() * graph.size());
    const auto search = [&](Index i) {
      std::vector<double> distances;
      shortest_paths(graph, pivots.vertices[first + i], distances);
      std::ranges::copy(distances, pivots.columns.begin() + (first + i) * graph.size());
    };
    parallel_for(at_once, search, 1);
    parallel_for(graph.size(), [&](Vertex v) {
      for (Index p = first; p < first + at_once; ++p)
        pivots.nearest[v] = std::min(pivots.nearest[v], pivots.columns[p * graph.size() + v]);
    });
    return first + at_once < kFewestPivots || run.keep_going();
  });
}

Positions projection(const Graph& graph, const Pivots& pivots, std::uint64_t seed) {
  Positions positions = pivot_mds(pivots, seed);
  scale_to_distances(pivots, positions);
  // Twins have the same distances to everything, and so far the same place.
  parallel_for(graph.size(), [&](Vertex v) {
    positions[v] += widen(kernels::random_offset(kernels::mix(seed, v))) * (0.1 * graph.length(graph.begin(v)));
  });
  return positions;
}

Positions stress_layout(Run& run, const Graph& graph, int epochs, std::uint64_t seed) {
  if (graph.size() < 2) return Positions(graph.size(), {0, 0});
  Pivots pivots;
  Positions positions;
  run.in_turn(
      std::tie(pivots, positions), [&] { choose_pivots(run, graph, PivotChoice::furthest, seed, pivots); },
      [&] { positions = projection(graph, pivots, seed); },
      [&] { descend(run, graph, pivots, epochs, seed, positions); });
  return positions;
}

}  // namespace isogon::host
