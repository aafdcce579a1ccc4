#include "host/lengths/unfold.h"

#include "host/global/relax.h"
#include "host/global/stress.h"
#include "host/graph/parallel.h"
#include "host/lengths/smooth_strain.h"
#include "host/stage/thresholds.h"
#include "kernels/lengths/unfold.h"

namespace isogon::host {
namespace {

using kernels::kGroupLanes;

/// The arrays of kernels::FarTerms.
struct FarArrays {
  std::vector<float> members;
  std::vector<float> distances;
  float least_distance;

  explicit FarArrays(const Pivots& pivots) : members(pivots.vertices.size()) {
    constexpr float kLeastOverMean = 2;
    const Index size = std::ssize(pivots.nearest);
    const Index count = std::ssize(members);
    distances = large_vector<float>(chunk_count(size, kGroupLanes) * kGroupLanes * count);
    const auto gather = [&](Index p) {
      Index nearest = 0;
      for (Index v = 0; v < size; ++v) {
        const float distance = pivots.columns[p * size + v];
        distances[(v / kGroupLanes * count + p) * kGroupLanes + v % kGroupLanes] = distance;
        nearest += distance == pivots.nearest[v] ? 1 : 0;
      }
      members[p] = static_cast<float>(nearest);
    };
    parallel_for(count, gather, 1);
    const double sum = sum_over(0, size, [&](Index v) { return 1.0 * pivots.nearest[v]; });
    // In a small graph every vertex is a pivot, and the usual edge is 1 long.
    least_distance = size > count ? kLeastOverMean * static_cast<float>(sum / static_cast<double>(size))
                                  : kernels::SumStress::kSpacingOverReach;
  }
};

/// The terms of the stress and the drawing, in a back end's memory.
class Unfolding {
 public:
  Unfolding(kernels::Backend& backend, const Graph& graph, const Pivots& pivots, std::span<const std::uint8_t> fixed,
            const Positions& start)
      : backend_(backend),
        positions_(narrowed(backend, start)),
        next_(backend, graph.size()),
        groups_(backend, chunk_count(graph.size(), kGroupLanes)),
        edge_starts_(backend, groups_.size() + 1),
        edges_(backend, 0),
        near_(backend, groups_.size() * kernels::kNearTerms),
        far_(pivots),
        pivots_(backend, pivots.vertices),
        members_(backend, far_.members),
        far_distances_(backend, far_.distances) {
    std::vector<kernels::UnfoldingGroup> groups(groups_.size());
    for (std::size_t v = 0; v < fixed.size(); ++v) groups[v / kGroupLanes].held[v % kGroupLanes] = fixed[v];
    groups_.upload(groups);
    const DeviceGraph device(backend, graph);
    backend.launch(groups_.size(), kernels::CountEdgeRows{device.view(), graph.size(), edge_starts_.data()});
    edges_ = Buffer<kernels::TermRow>(backend, backend.exclusive_sum(edge_starts_.data(), edge_starts_.size()));
    backend.launch(groups_.size() * kGroupLanes,
                   kernels::ListTerms{device.view(), graph.size(), edge_starts_.data(), edges_.data(), near_.data()});
  }

  /// The stiffer the edges, the more steps the drawing needs to follow its other terms, and the less it is damped.
  void settle(double stiffness, double far_weight, double slack) {
    constexpr double kStepsAtUnitStiffness = 0.7;
    constexpr double kDragAtUnitStiffness = 0.25;
    constexpr double kLeastMomentum = 0.93;
    const double root = std::sqrt(stiffness);
    const auto steps = static_cast<int>(std::ceil(kStepsAtUnitStiffness * root));
    const kernels::FarTerms far{.count = std::ssize(far_.members),
                                .pivots = pivots_.data(),
                                .members = members_.data(),
                                .distances = far_distances_.data(),
                                .weight = static_cast<float>(far_weight),
                                .slack = static_cast<float>(slack),
                                .least_distance = far_.least_distance};
    backend_.launch(groups_.size(),
                    kernels::SumStress{next_.size(), near_.data(), far, positions_.data(), groups_.data()});
    for (int step = 0; step < steps; ++step) {
      backend_.launch(
          groups_.size(),
          kernels::Unfold{.size = next_.size(),
                          .edge_starts = edge_starts_.data(),
                          .edges = edges_.data(),
                          .give = static_cast<float>(1 / stiffness),
                          .momentum = static_cast<float>(std::max(1 - kDragAtUnitStiffness / root, kLeastMomentum)),
                          .inertia = static_cast<float>(steps * steps - 1),
                          .positions = positions_.data(),
                          .groups = groups_.data(),
                          .next = next_.data()});
      positions_.swap(next_);
    }
  }

  void remove_smooth_strain(const Graph& graph) {
    Positions positions = large_vector<Vec2d>(graph.size());
    download({}, positions);
    host::remove_smooth_strain(graph, positions);
    positions_ = narrowed(backend_, positions);
  }

  void download(std::span<const std::uint8_t> fixed, Positions& positions) const {
    widen_into(positions_, fixed, positions.data());
  }
  void archive_state(StateArchive& archive) { archive(positions_, groups_); }

 private:
  kernels::Backend& backend_;
  Buffer<kernels::Vec2f> positions_;
  Buffer<kernels::Vec2f> next_;
  Buffer<kernels::UnfoldingGroup> groups_;
  Buffer<Index> edge_starts_;
  Buffer<kernels::TermRow> edges_;
  Buffer<kernels::TermRow> near_;
  FarArrays far_;
  Mirror<Vertex> pivots_;
  Mirror<float> members_;
  Mirror<float> far_distances_;
};

void stiffen(Run& run, const Graph& graph, const Pivots& pivots, std::span<const std::uint8_t> fixed, double effort,
             Positions& positions) {
  constexpr double kFirstStiffness = 4;
  constexpr double kMostStiffness = 2e4;
  // The pull of the pivots adds up across the drawing, so it takes a stiffness in proportion to the vertices to bear
  // it.
  constexpr double kStiffnessAVertex = 3;
  constexpr double kLeastStiffness = 300;
  constexpr double kMostDegreeInPlane = 6;  // With more edges than that, each need be less stiff.
  constexpr double kSparseDegree = 3;
  constexpr double kMeshDegree = 5;
  constexpr double kSlack = 0.9;  // A shortest path is longer than the straight line.
  constexpr double kSparseFarWeight = 0.04;
  constexpr double kMeshFarWeight = 0.12;
  constexpr double kRoundsAtOneVertex = 25'000;
  constexpr double kShareBeforeCorrections = 0.55;
  constexpr Index kRoundsACorrection = 8;
  constexpr double kFewestRounds = 80;
  constexpr double kMostRounds = 250;
  const double mean_degree = static_cast<double>(graph.targets.size()) / graph.size();
  const double meshness = std::clamp((mean_degree - kSparseDegree) / (kMeshDegree - kSparseDegree), 0.0, 1.0);
  const double far_weight = std::lerp(kSparseFarWeight, kMeshFarWeight, meshness);
  const double needed =
      (kLeastStiffness + kStiffnessAVertex * graph.size()) / std::max(mean_degree / kMostDegreeInPlane, 1.0);
  const double last = std::min(needed, kMostStiffness);
  const auto half =
      static_cast<Index>(effort * std::clamp(kRoundsAtOneVertex / std::sqrt(graph.size()), kFewestRounds, kMostRounds));
  Unfolding unfolding(run.backend(), graph, pivots, fixed, positions);
  run.short_steps(2 * half, std::tie(unfolding), [&](Index round) {
    if (round < half) return unfolding.settle(1, far_weight, 1);
    const double done = static_cast<double>(round - half + 1) / static_cast<double>(half);
    if (graph.size() > kLargestWithManyPivots && fixed.empty() && done > kShareBeforeCorrections &&
        (2 * half - round) % kRoundsACorrection == 0)
      unfolding.remove_smooth_strain(graph);
    // Stiffer edges would take more steps, so in a large graph the pivots let go instead.
    unfolding.settle(kFirstStiffness * std::pow(last / kFirstStiffness, done),
                     far_weight * std::pow(last / needed, done), kSlack);
  });
  unfolding.download(fixed, positions);
}

}  // namespace

Positions unfold(Run& run, const Graph& graph, double effort, std::uint64_t seed, std::span<const std::uint8_t> fixed,
                 std::span<const Vec2d> start) {
  // The drawing is in floats. What lies beyond this range of lengths is left to the fit.
  constexpr float kWidestRatio = 1000;
  Graph clamped{graph.offsets, graph.targets, graph.lengths};
  for (float& length : clamped.lengths) length = std::clamp(length, 1 / kWidestRatio, kWidestRatio);
  Pivots pivots;
  Positions positions;
  run.in_turn(
      std::tie(pivots, positions), [&] { choose_pivots(run, clamped, PivotChoice::by_chance, seed, pivots); },
      [&] { positions = start.empty() ? projection(clamped, pivots, seed) : Positions(start.begin(), start.end()); },
      [&] { stiffen(run, clamped, pivots, fixed, effort, positions); });
  return positions;
}

}  // namespace isogon::host
