#pragma once

#include "io/read/builder.h"

namespace isogon::io {

/// Fails, at the statement that goes past it, if the edges of a DOT file would not fit the memory limit. An edge
/// between two lists or subgraphs stands for every pair, and Graphviz's parser cannot be stopped once it is making
/// them.
void check_dot_size(Builder& builder);

}  // namespace isogon::io
