#pragma once

#include <algorithm>
#include <span>

#include "kernels/core/scalar_math.h"

namespace isogon::host {

/// Most rows of a graph are short, and those are sorted with no branch on their values.
template <class Integer>
void sort_row(std::span<Integer> row) {
  constexpr std::size_t kShort = 20;
  if (row.size() > kShort) return std::sort(row.begin(), row.end());
  for (std::size_t sorted = 1; sorted < row.size(); ++sorted) {
    Integer rising = row[sorted];
    for (Integer& value : row.first(sorted)) {
      const Integer lesser = kernels::min(value, rising);
      rising ^= value ^ lesser;
      value = lesser;
    }
    row[sorted] = rising;
  }
}

}  // namespace isogon::host
