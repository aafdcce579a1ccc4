#pragma once

#include "host/stage/run.h"

namespace isogon::host {

/// Repulsion falls as distance^-decay, at the finest level and at those above it.
float decay_for(const Graph& graph);
float coarse_decay_for(float decay);

/// Lays out components of like size together by the multilevel spring-electrical method (Walshaw; Hu), each centred at
/// the origin with a mean edge length of 1. `starts` bounds the components.
Positions multilevel_layout(Run& run, const Graph& finest, std::span<const Vertex> starts, double effort,
                            std::uint64_t seed);

}  // namespace isogon::host
