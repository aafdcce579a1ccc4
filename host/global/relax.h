#pragma once

#include "host/global/coarsen.h"
#include "host/graph/parallel.h"
#include "host/stage/run.h"

namespace isogon::host {

/// Springs get this share of the stiffness that would balance the repulsion.
inline constexpr double kSpringSlack = 0.6;

struct Relaxation {
  int iterations;
  float decay;         ///< Repulsion falls as distance^-decay.
  float longest_step;  ///< At the start, in edge lengths.
};

/// The sum of `term(v)` over a range, in an order that does not depend on the thread count.
template <class Term>
Vec2d sum_over(Vertex first, Vertex last, const Term& term) {
  constexpr Index kChunk = 4096;
  std::vector<Vec2d> parts(chunk_count(last - first, kChunk));
  parallel_chunks(last - first, kChunk, [&](Index from, Index to) {
    Vec2d part{0, 0};
    for (Index i = from; i < to; ++i) part += term(static_cast<Vertex>(first + i));
    parts[from / kChunk] = part;
  });
  Vec2d sum{0, 0};
  for (const Vec2d& part : parts) sum += part;
  return sum;
}

/// The `opening` of kernels::Repel.
float opening_for(const Level& level);

/// Lets one level settle under springs and repulsion, at the scale where the two balance. `fixed` may be empty.
void relax(Run& run, const Graph& graph, const Level& level, const Relaxation& relaxation,
           std::span<const std::uint8_t> fixed, Positions& positions);

/// Centres each component at the origin, and scales it so that a hop is about one unit long.
void normalise(const Graph& graph, const Level& level, Positions& positions);

}  // namespace isogon::host
