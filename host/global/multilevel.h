#pragma once

#include "host/stage/run.h"

namespace isogon::host {

/// Repulsion falls as distance^-decay, at the finest level and at those above it.
float decay_for(const Graph& graph);
float coarse_decay_for(float decay);

/// Lays out components of like size together by the multilevel spring-electrical method (Walshaw; Hu), each centred at
/// the origin with a mean edge length of 1. `starts` bounds the components, which follow one another in `graph`.
/// Each level is a step of the run, and leaves its drawing at the front of their range of the snapshot's positions.
void multilevel_layout(Run& run, const Graph& graph, std::span<const Vertex> starts, double effort, std::uint64_t seed);

}  // namespace isogon::host
