// Newick, and extended Newick, in which nodes with the same #tag are one hybrid node.
#include <fmt/format.h>

#include "io/read/phylo_scanner.h"
#include "io/read/readers.h"

namespace isogon::io {
namespace {

constexpr std::string_view kTreePunctuation = "(),:;\n";

class TreeReader {
 public:
  TreeReader(Builder& builder, PhyloScanner& scanner, const Translation& translation)
      : builder_(builder), scanner_(scanner), translation_(translation) {}

  /// The open nodes are found through their parents, so depth costs no stack.
  void read() {
    Index open = -1;
    do {
      while (scanner_.accept('(')) open = add_node(open);
      read_annotations(add_node(open));
      while (open >= 0 && scanner_.accept(')')) {
        read_annotations(open);
        open = nodes_[open].parent;
      }
    } while (open >= 0 && scanner_.accept(','));
    const char next = scanner_.peek();
    if (open >= 0 && (next == ';' || next == '\0')) builder_.fail("the tree ends with a '(' still open");
    if (next != '\0' && !scanner_.accept(';'))
      builder_.fail(open >= 0 ? "expected ',' or ')'"
                              : "expected the ';' that ends the tree; are the brackets balanced?");
    add_vertices();
    add_edges();
  }

 private:
  struct Node {
    Index parent;
    bool is_leaf = true;
    Vertex vertex = 0;
    const char* where = nullptr;
    std::string label = {};
    std::string tag = {};
    std::vector<std::string> values = {};
  };

  Index add_node(Index parent) {
    if (parent >= 0) nodes_[parent].is_leaf = false;
    if (nodes_.size() % 4096 == 0) builder_.check_size(2 * std::ssize(nodes_), std::ssize(nodes_));
    nodes_.push_back({parent});
    return std::ssize(nodes_) - 1;
  }

  void read_annotations(Index index) {
    Node& node = nodes_[index];
    const bool is_quoted = scanner_.peek() == '\'';
    node.label = scanner_.word(kTreePunctuation);
    const std::size_t hash = is_quoted ? std::string::npos : node.label.rfind('#');
    if (hash != std::string::npos && is_digit(node.label.back())) {
      node.tag = node.label.substr(hash);
      node.label.resize(hash);
    } else if (is_quoted && scanner_.peek() == '#') {
      node.tag = scanner_.word(kTreePunctuation);
    }
    if (const auto found = translation_.find(node.label); node.is_leaf && found != translation_.end())
      node.label = found->second;
    while (scanner_.accept(':')) {
      scanner_.peek();
      if (node.values.empty()) node.where = scanner_.where();
      node.values.push_back(scanner_.word(kTreePunctuation));
      if (!node.values.back().empty() && !parse_real(node.values.back()))
        builder_.fail(fmt::format("the branch length {} is not a number", excerpt(node.values.back())));
    }
  }

  /// A name is the id if it is free. Support values, and nodes without a name, get their number in the file.
  void add_vertices() {
    std::map<std::string_view, Index> tag_uses;
    for (const Node& node : nodes_) ++tag_uses[node.tag];
    std::map<std::string_view, Vertex> hybrids;
    Index number = 0;
    for (Node& node : nodes_) {
      // A tag that stands once is part of a name, such as "isolate#3".
      if (!node.tag.empty() && tag_uses[node.tag] == 1) node.label += node.tag;
      const bool is_hybrid = !node.tag.empty() && tag_uses[node.tag] > 1;
      if (const auto known = hybrids.find(node.tag); is_hybrid && known != hybrids.end()) {
        node.vertex = known->second;
      } else {
        const bool is_named = !node.label.empty() && (node.is_leaf || !is_digit(node.label[0]));
        std::string id = is_named ? node.label : (is_hybrid ? node.tag.substr(1) : fmt::format("node{}", number));
        while (builder_.find_vertex(id) != host::kNoVertex) id += fmt::format("_{}", number);
        node.vertex = builder_.vertex(id);
        if (is_hybrid) hybrids[node.tag] = node.vertex;
      }
      const bool is_support = !node.is_leaf && parse_real(node.label);
      if (!node.label.empty())
        builder_.set_vertex_value(node.vertex, is_support ? "support" : "label",
                                  is_support ? infer_value(node.label) : Value{node.label});
      ++number;
    }
  }

  void add_edges() {
    constexpr std::array<std::string_view, 3> kFields{"length", "support", "probability"};
    std::string storage;
    for (const Node& node : nodes_) {
      if (node.parent < 0) continue;
      builder_.at(node.where);
      const Index edge = builder_.add_edge(nodes_[node.parent].vertex, node.vertex, true);
      for (std::size_t i = 0; i < std::min(node.values.size(), kFields.size()); ++i)
        if (!node.values[i].empty()) builder_.set_edge_value(edge, kFields[i], number_value(node.values[i], storage));
    }
  }

  Builder& builder_;
  PhyloScanner& scanner_;
  const Translation& translation_;
  std::vector<Node> nodes_;
};

}  // namespace

void read_tree(Builder& builder, PhyloScanner& scanner, const Translation& translation) {
  TreeReader(builder, scanner, translation).read();
}

void read_newick(Builder& builder) {
  PhyloScanner scanner(builder);
  if (scanner.peek() != '(' && !trimmed(builder.source().text).ends_with(';'))
    builder.fail("a Newick tree starts with '(' and ends with ';'");
  read_tree(builder, scanner, {});
  if (scanner.peek() != '\0') builder.notice("the file holds several trees; the first is used");
}

}  // namespace isogon::io
