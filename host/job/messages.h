// What the user is told of a finished layout.
#pragma once

#include "host/job/job.h"

namespace isogon::host {

/// Tells what was asked for and could not be had: lengths, a planar drawing, groups, a flow, or no overlaps.
void tell_shortfalls(const Subject& subject, const LayoutResult& result, const FrontEnd& front_end);

/// What drew it, in a few words.
std::string model_of(const Subject& subject, const LayoutResult& result);

}  // namespace isogon::host
