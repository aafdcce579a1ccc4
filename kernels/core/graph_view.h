#pragma once

#include "kernels/core/portability.h"

namespace isogon::kernels {

/// A graph in compressed sparse rows, in the back end's memory. Each row is sorted.
struct GraphView {
  const Index* offsets;
  const Vertex* targets;
  const float* lengths;  ///< One an arc, or null where all are 1.

  ISOGON_HD Index begin(Vertex v) const { return offsets[v]; }
  ISOGON_HD Index end(Vertex v) const { return offsets[v + 1]; }
  ISOGON_HD Index degree(Vertex v) const { return end(v) - begin(v); }
  ISOGON_HD float length(Index arc) const { return lengths != nullptr ? lengths[arc] : 1.0F; }
};

/// The first place in sorted `values[first, last)` that holds `wanted` or more; `last - 1` if none does.
template <class Value>
ISOGON_HD Index find_sorted(const Value* values, Index first, Index last, Value wanted) {
  for (Index count = last - first; count > 1;) {
    const Index half = count / 2;
    first += values[first + half - 1] < wanted ? half : 0;
    count -= half;
  }
  return first;
}

struct Edge {
  Vertex u;
  Vertex v;
};

}  // namespace isogon::kernels
