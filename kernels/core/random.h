// Random numbers from a counter, so that no result depends on the order of work.
#pragma once

#include "kernels/core/vec2.h"

namespace isogon::kernels {

/// The SplitMix64 finaliser over a seed and a counter.
ISOGON_HD std::uint64_t mix(std::uint64_t seed, std::uint64_t counter) {
  std::uint64_t z = seed + (counter + 1) * 0x9e3779b97f4a7c15ULL;
  z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9ULL;
  z = (z ^ (z >> 27U)) * 0x94d049bb133111ebULL;
  return z ^ (z >> 31U);
}

/// Uniform in [0, 1), from the low 24 bits.
ISOGON_HD float unit_interval(std::uint64_t random) { return static_cast<float>(random & 0xffffffU) / 16777216.0F; }

/// Uniform in the square from (-1, -1) to (1, 1).
ISOGON_HD Vec2f random_offset(std::uint64_t random) {
  return {2 * unit_interval(random) - 1, 2 * unit_interval(random >> 24U) - 1};
}

/// A unit vector, by the rational parametrisation of the circle.
ISOGON_HD Vec2f random_direction(std::uint64_t random) {
  const float t = 2 * unit_interval(random) - 1;
  const float scale = ((random >> 63U) != 0 ? -1.0F : 1.0F) / (1 + t * t);
  return {(1 - t * t) * scale, 2 * t * scale};
}

}  // namespace isogon::kernels
