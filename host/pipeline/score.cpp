#include "host/pipeline/score.h"

#include <algorithm>

#include "host/graph/derived.h"
#include "host/metrics/clearance.h"
#include "host/metrics/metrics.h"

namespace isogon::host {

double score_of(const Graph& graph, const Positions& positions, const Options& options) {
  constexpr double kAngleWeight = 2;
  constexpr double kCrossingAngleWeight = 0.5;
  constexpr double kMissedLengthsWeight = 3;
  constexpr double kNoticeableMiss = 1.0 / 300;
  const Metrics metrics = graph.weights.empty() ? measure(graph, positions, Extent::brief)
                                                : measure(with_lengths_of_weights(graph), positions, Extent::brief);
  const double missed = graph.has_lengths() ? std::max(metrics.length_error - options.length_tolerance, 0.0) : 0;
  // Where lengths leave little freedom, the widest angles come from branches that rest on one another.
  constexpr double kClearanceWeight = 4;
  const double clearance = graph.has_lengths() ? measure_clearance(graph, positions).mean : 0;
  return std::log1p(metrics.crossings) - kClearanceWeight * clearance - kAngleWeight * metrics.angle -
         kCrossingAngleWeight * metrics.min_crossing_angle / 90 + metrics.length_error +
         kMissedLengthsWeight * std::log1p(missed / kNoticeableMiss);
}

}  // namespace isogon::host
