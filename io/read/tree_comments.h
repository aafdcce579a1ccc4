#pragma once

#include "io/read/tree_nodes.h"

namespace isogon::io {

/// Adds what a comment in a Newick tree says of its node: [&&NHX:S=mouse], BEAST's [&rate=0.1,set={1,2}], or the
/// support that RAxML writes as [95]. The text comes without its brackets. Any other comment adds nothing.
void read_tree_comment(std::string_view comment, TreeNode& node);

}  // namespace isogon::io
