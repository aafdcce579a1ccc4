#pragma once

#include "io/text/source.h"

namespace isogon::io {

/// Of a length, a weight or a coordinate, so that it can be squared.
inline constexpr double kLargestMagnitude = 1e100;

inline bool is_within_limits(const Vec2d& at) {
  return std::abs(at.x) <= kLargestMagnitude && std::abs(at.y) <= kLargestMagnitude;
}

/// Fails unless the value is finite and within that limit.
double checked_coordinate(const Source& source, const char* where, std::string_view text, std::optional<double> value);

/// Such as "1,2" or "[1, 2]". A coordinate that is not there is NaN.
Vec2d point_in(std::string_view text);

/// The text of a number in any spelling, as a value of the right kind. `storage` may be used to hold it.
Value number_value(std::string_view text, std::string& storage);

/// A value of a type that GraphML or GEXF declares. `storage` may be used to hold it.
Value typed_value(std::string_view text, std::string_view type, std::string& storage);

}  // namespace isogon::io
