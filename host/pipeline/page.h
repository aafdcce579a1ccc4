// The one drawing that is made of the drawings of all the parts.
#pragma once

#include "host/graph/drawing.h"
#include "host/pipeline/stages.h"

namespace isogon::host {

/// Between the boxes of two components. It is more than an edge, or a row of single edges would read as one chain.
inline constexpr double kGapOnPage = 1.8;

/// Scales the components beside a network so that each of their vertices takes about as much of the page as one of its
/// own, where their edges would otherwise dwarf its clusters. Returns the factor for the gaps between them.
double scale_to_largest(std::span<const Part> parts, std::vector<PartDrawing>& drawings);

/// Packs the parts' components, and returns the whole in the input's order and units. `gap_scale` is a factor on the
/// gap.
Drawing put_together(const Graph& input, std::span<const Part> parts, std::vector<PartDrawing> drawings, int bends,
                     double gap_scale = 1);

}  // namespace isogon::host
