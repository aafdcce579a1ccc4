// The presets, and the weights that they share.
#pragma once

#include <array>

#include "host/angle/angle_phase.h"
#include "host/angle/annealing.h"
#include "isogon/options.h"

namespace isogon::host {

/// A count that falls with the square root of a component's vertices and edges, between two bounds: a small graph can
/// be polished for less than it costs to start a process.
struct ScaledCount {
  double at_one_edge;
  double least;
  double most;
};

/// The default preset's counts.
inline constexpr ScaledCount kSweeps{2300, 10, 72};
inline constexpr ScaledCount kSweepsInGroups{3700, 7, 72};  ///< Each takes longer, among more crossings.
inline constexpr ScaledCount kSweepsInPlane{2250, 3, 21};
inline constexpr ScaledCount kSweepsInCommunities{2500, 3, 24};
inline constexpr ScaledCount kSweepsAmongSizes{3000, 4, 36};
inline constexpr ScaledCount kSearchBudget{30'000, 60, 400};
inline constexpr ScaledCount kFitIterations{600'000, 300, 6000};
inline constexpr ScaledCount kUntanglingRounds{600, 1, 15};
inline constexpr ScaledCount kTurningIterations{11'000, 20, 200};
inline constexpr ScaledCount kPartingIterations{20'000, 18, 300};

/// The first fields are factors on the default's counts.
struct PresetValues {
  double initial_layout = 1;
  double fit = 1;
  double untangling = 1;
  double turning = 1;
  double sweeps = 1;
  double sweeps_among_sizes = 1;
  double search_budget = 1;
  double longest_move = 1.4;  ///< In edge lengths.
  double heat = 0;
  float least_gain = 0.0007F;
  /// A component gets fewer sweeps where they would visit more pairs of a vertex and an edge than `annealing_budget`.
  int annealing_sweeps = 100;
  double annealing_budget = 2e6;
  int chains = 1;
  /// One crossing stands out in a graph with fewer vertices than this, so annealing gives up more to remove it.
  float few_vertices = 0;
};

/// In the order of Preset.
inline constexpr std::array<PresetValues, 4> kPresets{{
    {.initial_layout = 0.35,
     .fit = 1.0 / 3,
     .untangling = 1.0 / 3,
     .turning = 1.0 / 3,
     .sweeps = 0.25,
     .sweeps_among_sizes = 0.5,
     .search_budget = 0.5,
     .longest_move = 1},
    {},
    {.initial_layout = 3,
     .fit = 4,
     .untangling = 8,
     .turning = 5,
     .sweeps = 6,
     .search_budget = 2,
     .heat = 3,
     .least_gain = 0.0007F / 3,
     .annealing_sweeps = 420,
     .annealing_budget = 8e6,
     .chains = 8,
     .few_vertices = 34},
    {},
}};

inline constexpr kernels::AngleCost kAngleCost{
    .evenness = 3, .needle = 0.12F, .needle_width = 0.025F, .fairness = 1.1F};

inline constexpr kernels::MoveWeights kMoveWeights{.angles = kAngleCost,
                                                   .in_the_open = {.length = 0.55F, .ink = 0, .anchor = 0.002F},
                                                   .in_a_tangle = {.length = 0.6F, .ink = 0.8F, .anchor = 3},
                                                   .at_own_scale = {.length = 0, .ink = 0.2F, .anchor = 0.12F},
                                                   .length_slack = kernels::kHuge,
                                                   .crossing = 0.35F,
                                                   .sharp_crossing = 0.1F,
                                                   .near_edge = 0.3F,
                                                   .near_vertex = 1.2F,
                                                   .clear_distance = 0.25F,
                                                   .least_gain = 0,
                                                   .search_budget = 0,
                                                   .clearance = 0.8F,
                                                   .pierced = 0.3F};

/// The same as in the angle phase, with a barrier against angles under 30 degrees.
inline constexpr kernels::AngleCost kAngleCostInAnnealing = [] {
  kernels::AngleCost cost = kAngleCost;
  cost.sharp_angle = 30.0F / 360;
  return cost;
}();

inline constexpr AnnealSettings kAnnealing{.sweeps = 0,
                                           .chains = 1,
                                           .first_temperature = 0.8,
                                           .last_temperature = 0.08,
                                           .first_reach = 4,
                                           .last_reach = 0.6,
                                           .weights = {.at_vertices = kAngleCostInAnnealing,
                                                       .angles = 0.35F,
                                                       .sharp_crossing = 0.9F,
                                                       .stress = 4,
                                                       .near_edge = 0.1F,
                                                       .clear_distance = 0.25F},
                                           .seed = 0};

}  // namespace isogon::host
