#pragma once

#include "host/communities/pieces.h"
#include "host/stage/run.h"

namespace isogon::host {

/// The area that a coarse vertex takes, for each unit of its mass.
inline constexpr float kAreaOfMass = 0.7F;

/// The root mean square radius at which the finest level starts.
double first_radius(Vertex whole);

struct MapSchedule {
  int passes;
  /// The push is divided by an exaggeration, which falls from the one to the other in the first half of the passes.
  double first_exaggeration;
  double last_exaggeration;
};

/// Moves the vertices of one level under the forces of kernels/forces/map.h. The masses add up to `whole`, which is the
/// number of the input's vertices. A coarse level is held at a radius of the root of that.
void settle_map(Run& run, const Pieces& pieces, std::span<const float> masses, Vertex whole,
                const MapSchedule& schedule, std::vector<kernels::Vec2f>& positions);

}  // namespace isogon::host
