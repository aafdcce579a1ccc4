#pragma once

#include "host/pipeline/recipe.h"

namespace isogon::host {

/// Takes the snapshot's drawing to the lengths of `graph`, which is the problem's, or that with bends. Where a given
/// start would lose its planarity, or gain crossings that are ruled out, the lengths give way. The angle phase then
/// brings them as near as it can.
void meet_lengths(Run& run, const Problem& problem, const Options& options, const Recipe& recipe, const Graph& graph,
                  std::span<const std::uint8_t> fixed);

/// Takes a drawing that has been made plane as near to the lengths as a fit can without a crossing.
void meet_lengths_in_plane(Run& run, const Problem& problem, const Options& options, const Recipe& recipe,
                           std::span<const std::uint8_t> fixed);

}  // namespace isogon::host
