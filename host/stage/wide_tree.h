#pragma once

#include "host/graph/parallel.h"

namespace isogon::host {

/// Sets out the levels of a tree with a child for each lane, from the leaves up to the one root.
template <class Tree>
Tree plan_wide_tree(Index items) {
  Tree tree{};
  tree.levels = 1;
  for (Index size = chunk_count(items, kernels::kGroupLanes); size > 1;
       size = chunk_count(size, kernels::kGroupLanes)) {
    tree.starts[tree.levels] = tree.starts[tree.levels - 1] + size;
    ++tree.levels;
  }
  return tree;
}

template <class Tree>
Index nodes_in_level(const Tree& tree, int level) {
  return level + 1 < tree.levels ? tree.starts[level + 1] - tree.starts[level] : 1;
}

}  // namespace isogon::host
