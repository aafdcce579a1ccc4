#pragma once

#include "host/pipeline/recipe.h"

namespace isogon::host {

/// Opens the snapshot's drawing by turning branches and splits. `graph` is the problem's, or that with bends.
/// `is_equal_angle` says that it is a forest that has just been drawn so.
void turn_at_fixed_lengths(Run& run, const Problem& problem, const Recipe& recipe, const Graph& graph,
                           std::span<const std::uint8_t> fixed, bool is_equal_angle);

/// Marks the vertices that the angle phase must leave alone, since it moves them one by one: those of splits, which it
/// would skew, and those of trees and split networks, unless the tolerance has been widened to let it stretch them.
void fix_turned_vertices(const Problem& problem, const Options& options, const Positions& positions,
                         std::vector<std::uint8_t>& fixed);

/// False for a drawing of a forest whose lowest clearances have fallen below those of its start.
bool keeps_clearance(const Snapshot& state, const Graph& graph, const Positions& positions);

}  // namespace isogon::host
