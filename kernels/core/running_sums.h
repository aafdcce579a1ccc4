// Running sums of rows of doubles, taken in fixed chunks so that they do not depend on who adds them up.
#pragma once

#include "kernels/core/scalar_math.h"

namespace isogon::kernels {

inline constexpr Index kRowsAChunk = 256;

/// Replaces each row by its sum with those before it in its chunk.
struct SumChunks {
  static constexpr const char* kName = "sum_chunks";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 800;
  double* values;
  Index rows;
  Index width;
  double* totals;  ///< Gets a row for each chunk.

  ISOGON_HD void operator()(Index chunk) const {
    const Index first = chunk * kRowsAChunk;
    const Index last = min(first + kRowsAChunk, rows);
    for (Index column = 0; column < width; ++column) {
      double sum = 0;
      for (Index row = first; row < last; ++row) values[row * width + column] = sum += values[row * width + column];
      totals[chunk * width + column] = sum;
    }
  }
};

/// Adds to each row the sum of the chunks before its own.
struct CarrySums {
  static constexpr const char* kName = "carry_sums";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 5;

  double* values;
  Index width;
  const double* totals;  ///< The running sums of the chunks.

  ISOGON_HD void operator()(Index row) const {
    for (Index column = 0; column < width && row >= kRowsAChunk; ++column)
      values[row * width + column] += totals[(row / kRowsAChunk - 1) * width + column];
  }
};

/// Rows that are summed within their chunks, and the running sums of those chunks.
struct RunningSums {
  double* values;
  const double* totals;
  Index width;

  ISOGON_HD double through(Index row, Index column) const {
    return values[row * width + column] + before_chunk(row, column);
  }
  /// The sum of the rows from `first`, which is not 0, up to `last`. Within one chunk, the rest adds no rounding.
  ISOGON_HD double between(Index first, Index last, Index column) const {
    return (values[(last - 1) * width + column] - values[(first - 1) * width + column]) +
           (before_chunk(last - 1, column) - before_chunk(first - 1, column));
  }
  ISOGON_HD double before_chunk(Index row, Index column) const {
    return row < kRowsAChunk ? 0 : totals[(row / kRowsAChunk - 1) * width + column];
  }
};

}  // namespace isogon::kernels
