// What GraphML's reader and writer agree on.
#pragma once

#include <string_view>

namespace isogon::io {

/// Describes the keys x and y in a file that isogon wrote, so that they are not kept again as the user's own data.
inline constexpr std::string_view kOwnDrawingNote = "Drawn by isogon";

/// In kept markup, "width,height" between two of these stands for a box's x and y. No XML can hold the character.
inline constexpr char kGeometryMark = '\x01';

}  // namespace isogon::io
