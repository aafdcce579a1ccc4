#pragma once

#include <algorithm>

namespace isogon::host {

/// Accumulates ratios of drawn to wanted length, to judge them at the scale that suits them best.
struct RatioSpread {
  double count = 0;
  double sum = 0;
  double squares = 0;

  void add(double ratio) { add(RatioSpread{1, ratio, ratio * ratio}); }
  void add(const RatioSpread& other) { *this = {count + other.count, sum + other.sum, squares + other.squares}; }

  double mean_square_error() const {
    if (count == 0) return 0;
    return squares == 0 ? 1 : std::max(1 - (sum / count) * (sum / squares), 0.0);
  }
};

}  // namespace isogon::host
