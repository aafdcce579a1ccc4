#include "io/read/tree_nodes.h"

#include <fmt/format.h>

namespace isogon::io {
namespace {

std::string free_id(Builder& builder, const TreeNode& node, std::size_t place) {
  const bool is_named = !node.label.empty() && (node.is_leaf || !is_digit(node.label[0]));
  std::string id = is_named ? node.label : (node.hybrid.empty() ? fmt::format("node{}", place) : node.hybrid);
  while (builder.find_vertex(id) != host::kNoVertex) id += fmt::format("_{}", place);
  return id;
}

}  // namespace

void TreeNode::add_number(std::string_view name, std::string_view text, bool is_of_branch) {
  std::string storage;
  const Value value = number_value(text, storage);
  values.push_back({std::string(name), std::string(value.text), value.kind, is_of_branch});
}

Index add_tree_node(const Builder& builder, std::vector<TreeNode>& nodes, Index parent) {
  if (parent >= 0) nodes[parent].is_leaf = false;
  if (nodes.size() % 4096 == 0) builder.check_size(2 * std::ssize(nodes), std::ssize(nodes));
  nodes.push_back({parent});
  return std::ssize(nodes) - 1;
}

void add_tree(Builder& builder, const std::vector<TreeNode>& nodes) {
  builder.conventions().negative_length_is_zero = true;
  std::map<std::string_view, Vertex> hybrids;
  std::vector<Vertex> vertices;
  for (const TreeNode& node : nodes) {
    if (const auto known = hybrids.find(node.hybrid); known != hybrids.end()) {
      vertices.push_back(known->second);
    } else {
      vertices.push_back(builder.vertex(free_id(builder, node, vertices.size())));
      if (!node.hybrid.empty()) hybrids[node.hybrid] = vertices.back();
    }
    const bool is_support = !node.is_leaf && !node.is_label_a_name && parse_real(node.label);
    if (!node.label.empty())
      builder.set_vertex_value(vertices.back(), is_support ? "support" : "label",
                               is_support ? infer_value(node.label) : Value{node.label});
    builder.at(node.where);
    const Index edge = node.parent < 0 ? -1 : builder.add_edge(vertices[node.parent], vertices.back(), true);
    for (const NamedValue& value : node.values) {
      if (!value.is_of_branch) builder.set_vertex_value(vertices.back(), value.name, {value.text, value.kind});
      if (value.is_of_branch && edge >= 0) builder.set_edge_value(edge, value.name, {value.text, value.kind});
    }
  }
}

}  // namespace isogon::io
