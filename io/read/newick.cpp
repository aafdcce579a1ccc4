// Newick, and extended Newick, in which nodes with the same #tag are one hybrid node.
#include <fmt/format.h>

#include <array>

#include "io/read/phylo_scanner.h"
#include "io/read/readers.h"
#include "io/read/tree_comments.h"

namespace isogon::io {
namespace {

constexpr std::string_view kTreePunctuation = "(),:;\n";

/// Whether nodes whose names end in the same #tag are one. Samples such as lane#1 and PAML's marks end so too, but
/// their names differ, or several of them have children.
bool is_hybrid(std::string_view tag, const std::vector<TreeNode*>& nodes) {
  std::set<std::string_view> names;
  std::size_t parents = 0;
  bool has_unnamed_parent = false;
  for (const TreeNode* node : nodes) {
    const bool is_named = !trimmed(node->label).empty() && (node->is_leaf || !parse_real(node->label));
    if (is_named) names.insert(trimmed(node->label));
    parents += node->is_leaf ? 0 : 1;
    has_unnamed_parent = has_unnamed_parent || (!node->is_leaf && !is_named);
  }
  if (nodes.size() < 2 || names.size() > 1) return false;
  return !is_digit(tag[0]) || (parents <= 1 && (names.empty() || !has_unnamed_parent));
}

class TreeReader {
 public:
  TreeReader(Builder& builder, PhyloScanner& scanner, const Translation& translation)
      : builder_(builder), scanner_(scanner), translation_(translation) {}

  /// The open nodes are found through their parents, so depth costs no stack.
  void read() {
    scanner_.peek();
    scanner_.collect_comments(&comments_);
    Index open = -1;
    do {
      while (scanner_.accept('(')) open = add_tree_node(builder_, nodes_, open);
      read_node(add_tree_node(builder_, nodes_, open));
      while (open >= 0 && scanner_.accept(')')) {
        read_node(open);
        open = nodes_[open].parent;
      }
    } while (open >= 0 && scanner_.accept(','));
    const char next = scanner_.peek();
    scanner_.collect_comments(nullptr);
    if (open >= 0 && (next == ';' || next == '\0')) builder_.fail("the tree ends with a '(' still open");
    if (next != '\0' && !scanner_.accept(';'))
      builder_.fail(open >= 0 ? "expected ',' or ')'"
                              : "expected the ';' that ends the tree; are the brackets balanced?");
    settle_tags();
    add_tree(builder_, nodes_);
  }

 private:
  void read_node(Index index) {
    TreeNode& node = nodes_[index];
    const bool is_quoted = scanner_.peek() == '\'';
    node.label = scanner_.word(kTreePunctuation);
    const std::size_t hash = is_quoted ? std::string::npos : node.label.rfind('#');
    if (hash != std::string::npos && is_digit(node.label.back())) {
      node.hybrid = node.label.substr(hash + 1);
      node.label.resize(hash);
    } else if (is_quoted && scanner_.accept('#')) {
      node.hybrid = scanner_.word(kTreePunctuation);
    }
    if (const auto found = translation_.find(node.label); node.is_leaf && found != translation_.end())
      node.label = found->second;
    for (std::size_t field = 0; scanner_.accept(':'); ++field) read_branch_field(node, field);
    for (const std::string_view comment : comments_) read_tree_comment(comment, node);
    comments_.clear();
  }

  void read_branch_field(TreeNode& node, std::size_t field) {
    constexpr std::array<std::string_view, 3> kFields{"length", "support", "probability"};
    scanner_.peek();
    if (field == 0) node.where = scanner_.where();
    const std::string word = scanner_.word(kTreePunctuation);
    // PAML's marks, and the numbers that placement tools give to branches, may follow.
    const std::size_t mark = std::min(word.find_first_of("#${"), word.size());
    const std::string_view number = trimmed(std::string_view(word).substr(0, mark));
    if (!number.empty() && !parse_real(number) && !marks_missing(number))
      builder_.fail(fmt::format("the branch length {} is not a number", excerpt(word)));
    if (!number.empty() && field < kFields.size()) node.add_number(kFields[field], number, true);
    if (mark < word.size()) node.values.push_back({"mark", word.substr(mark)});
  }

  /// A tag that makes no hybrid is a mark if it stands apart from the name, and otherwise a part of it.
  void settle_tags() {
    std::map<std::string, std::vector<TreeNode*>> tagged;
    for (TreeNode& node : nodes_)
      if (!node.hybrid.empty()) tagged[node.hybrid].push_back(&node);
    for (const auto& [tag, nodes] : tagged) {
      if (is_hybrid(tag, nodes)) continue;
      for (TreeNode* node : nodes) {
        const bool is_mark = node->label.empty() ? !node->is_leaf : node->label.ends_with(' ') && nodes.size() > 1;
        if (is_mark) node->values.push_back({"mark", "#" + tag});
        node->label = is_mark ? std::string(trimmed(node->label)) : fmt::format("{}#{}", node->label, tag);
        node->hybrid.clear();
      }
    }
  }

  Builder& builder_;
  PhyloScanner& scanner_;
  const Translation& translation_;
  std::vector<TreeNode> nodes_;
  std::vector<std::string_view> comments_;
};

}  // namespace

void read_tree(Builder& builder, PhyloScanner& scanner, const Translation& translation) {
  TreeReader(builder, scanner, translation).read();
}

void read_newick(Builder& builder) {
  PhyloScanner scanner(builder);
  // PAML puts the numbers of taxa and of trees on the first line.
  std::string_view rest = trimmed(builder.source().text);
  std::string_view counts = take_line(rest);
  if (parse_integer(take_word(counts)) && trimmed(rest).starts_with('(')) scanner.skip_to(rest.data());
  if (scanner.peek() != '(' && !trimmed(builder.source().text).ends_with(';'))
    builder.fail("a Newick tree starts with '(' and ends with ';'");
  read_tree(builder, scanner, {});
  if (scanner.peek() != '\0') builder.notice("the file holds several trees; the first is used");
}

}  // namespace isogon::io
