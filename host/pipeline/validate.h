#pragma once

#include "isogon/options.h"

namespace isogon::host {

/// Throws Error for a value out of range.
void validate(const Options& options);

}  // namespace isogon::host
