// What a format's reader and its writer agree on.
#pragma once

#include <string_view>

namespace isogon::io {

/// Describes the keys x and y in a file that isogon wrote, so that they are not kept again as the user's own data.
inline constexpr std::string_view kOwnDrawingNote = "Drawn by isogon";

/// In kept markup, "width,height" between two of these stands for a box's x and y. No XML can hold the character.
inline constexpr char kGeometryMark = '\x01';

/// In the kept subgraphs of DOT, a group's number between two of these stands for its box. No DOT can hold the
/// character.
inline constexpr char kClusterMark = '\0';

}  // namespace isogon::io
