#pragma once

#include "host/job/job.h"

namespace isogon::host {

/// The room that Options::size or Options::radii asks for.
struct Sizes {
  std::vector<Shape> shapes;  ///< In the drawing's units. Empty if none is asked for.
  double type_size = 0;       ///< As in Drawing.
};

/// Throws Error where the document does not have what is asked for.
Sizes sizes_for(const Subject& subject);

/// What the sizes are made from, as text. Unlike the sizes, it does not depend on fonts or on the release.
std::string given_sizes(const Subject& subject);

}  // namespace isogon::host
