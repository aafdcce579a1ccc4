#pragma once

#include "io/read/builder.h"

namespace isogon::io {

struct NamedValue {
  std::string name;
  std::string text;
  Kind kind = Kind::text;
  bool is_of_branch = false;  ///< The one that leads to the node.
};

/// A node of a phylogeny, as a file gives it. Parents come before their children.
struct TreeNode {
  Index parent;
  bool is_leaf = true;
  const char* where = nullptr;
  std::string label = {};
  std::string hybrid = {};  ///< Nodes with the same one are one vertex.
  std::vector<NamedValue> values = {};
  bool is_label_a_name = false;  ///< Even if it is a number, which in Newick is a support value.

  void add_number(std::string_view name, std::string_view text, bool is_of_branch);
};

/// Returns its place.
Index add_tree_node(const Builder& builder, std::vector<TreeNode>& nodes, Index parent);

/// A name is the id if it is free. Support values, and nodes without a name, get their number in the file.
void add_tree(Builder& builder, const std::vector<TreeNode>& nodes);

}  // namespace isogon::io
