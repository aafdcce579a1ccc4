#pragma once

#include <cstdint>
#include <optional>

namespace isogon {

/// The quality of a straight-line drawing. docs/quality.md defines each figure. New fields go at the end.
struct Metrics {
  double angle = 1;
  double angle_p05 = 1;
  double min_angle = 360;
  double length_error = 0;
  double stress = 0;
  std::int64_t crossings = 0;
  bool crossings_exact = true;  ///< False where they are too many to count, and are estimated from a sample.
  double neighbourhood = 0;
  double crowding = 0;
  double clearance = 1;
  double clearance_p01 = 1;
  /// Both are taken from the same sample as `crossings`, where that is not exact.
  double crossing_angle = 1;
  double min_crossing_angle = 90;
  /// Each is set only where there are groups, or a flow.
  std::optional<std::int64_t> overlapping_groups = std::nullopt;
  std::optional<std::int64_t> arcs_against_flow = std::nullopt;
};

}  // namespace isogon
