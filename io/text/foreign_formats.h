// Formats that people bring and that isogon does not read. Each is refused by its name, with a way to convert it.
#pragma once

#include "io/text/source.h"

namespace isogon::io {

void refuse_foreign_binary(const Source& source);

/// For a text that no reader has claimed by its signature.
void refuse_foreign_text(const Source& source);

/// For XML whose root element no reader knows.
[[noreturn]] void refuse_foreign_xml(const Source& source);

inline constexpr std::string_view kAdviceOnAlignments =
    "build a tree or a network from it first, with IQ-TREE or SplitsTree for example";

}  // namespace isogon::io
