#pragma once

#include "io/read/builder.h"

namespace isogon::io {

/// Decides what the file's own positions are, once its attributes are sealed: those that its format defines, or else
/// the attributes x and y, pos, or longitude and latitude. Degrees are projected.
void settle_own_positions(Builder& builder);

}  // namespace isogon::io
