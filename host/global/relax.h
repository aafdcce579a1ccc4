#pragma once

#include "host/global/level.h"
#include "host/stage/run.h"

namespace isogon::host {

/// How a level cools, when this share of its iterations is `left`. Momentum fades over the last quarter.
inline float momentum_at(float most, float left) { return most * std::min(1.0F, 4 * left); }
inline float step_limit_at(float longest, float left) {
  constexpr float kLastShare = 0.05F;
  return longest * (left + kLastShare);
}

struct Relaxation {
  int iterations;
  float decay;         ///< Repulsion falls as distance^-decay.
  float longest_step;  ///< At the start, in edge lengths.
};

/// The `opening` of kernels::BuildCharges.
float opening_for(Index size, Level::Kind kind);

/// A level is drawn in floats.
Buffer<kernels::Vec2f> narrowed(kernels::Backend& backend, std::span<const Vec2d> positions);
/// Leaves the `fixed` vertices as they are. That may be empty.
void widen_into(const Buffer<kernels::Vec2f>& drawing, std::span<const std::uint8_t> fixed, Vec2d* positions);

/// Lets one level settle under springs and repulsion, at the scale where the two balance. `fixed` may be null.
void relax(Run& run, const DeviceLevel& level, const Relaxation& relaxation, const std::uint8_t* fixed,
           Buffer<kernels::Vec2f>& positions);
/// The same from the host's memory. `fixed` may be empty.
void relax(Run& run, const Graph& graph, const Level& level, const Relaxation& relaxation,
           std::span<const std::uint8_t> fixed, Positions& positions);

/// Centres each component at the origin, and scales it so that a hop is about one unit long.
void normalise(kernels::Backend& backend, const DeviceLevel& level, const Buffer<kernels::Vec2f>& positions);

}  // namespace isogon::host
