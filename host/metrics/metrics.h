#pragma once

#include "host/graph/drawing.h"
#include "isogon/metrics.h"

namespace isogon::host {

/// The smallest angle at each vertex over 360 degrees / degree; 1 below degree 2.
std::vector<double> angle_ratios(const Graph& graph, const Drawing& drawing);

/// From a sample of the sources of shortest paths.
double measure_stress(const Graph& graph, const Positions& positions);

/// How much to measure. Each includes those before it.
enum class Extent {
  local,  ///< The angles and `length_error`, which take one pass over the edges.
  brief,  ///< The crossings, estimated if they are very many.
  full,
};

Metrics measure(const Graph& graph, const Positions& positions, Extent extent = Extent::full);

/// Bends count as vertices, except that their own angles are left out.
Metrics measure(const Graph& graph, const Drawing& drawing, Extent extent = Extent::full);

}  // namespace isogon::host
