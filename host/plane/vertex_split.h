#pragma once

#include "host/plane/plane_relax.h"

namespace isogon::host {

/// Undoes a merge in a plane drawing. The vertex that comes back, which has this `charge`, is the mesh's next. It goes
/// up to `hop` a hop from `kept`, as far as there is room. False if there is too little for a double to show.
bool split_vertex(const Merge& merge, Vertex kept, float charge, double hop, PlaneLevel& level);

}  // namespace isogon::host
