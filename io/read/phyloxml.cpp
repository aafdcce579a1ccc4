// phyloXML. What a clade holds becomes attributes, named by the elements that lead to it, such as taxonomy.code.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/read/readers.h"
#include "io/read/tree_nodes.h"
#include "io/text/xml.h"

namespace isogon::io {
namespace {

class PhyloxmlReader final : public XmlHandler {
 public:
  explicit PhyloxmlReader(Builder& builder) : builder_(builder) {}

  void start(const XmlTag& tag) override {
    trees_ += tag.name() == "phylogeny" ? 1 : 0;
    if (trees_ != 1) return;
    if (tag.name() == "clade") {
      if (!path_.empty()) builder_.fail(fmt::format("a clade is inside <{}>", path_.back()));
      open_ = add_tree_node(builder_, nodes_, open_);
      if (tag.find("branch_length")) set_length(tag["branch_length"]);
    } else if (open_ >= 0) {
      const bool is_typed_support = tag.name() == "confidence" && has_value("support");
      path_.emplace_back(tag.name() == "property" ? tag["ref"] : (is_typed_support ? tag["type"] : tag.name()));
    }
  }

  void end(std::string_view name, std::string_view text) override {
    if (trees_ != 1 || open_ < 0) return;
    if (name == "clade") return close_clade();
    if (!trimmed(text).empty()) read_value(name, trimmed(text));
    path_.pop_back();
  }

  void finish() {
    builder_.at(nullptr);
    if (nodes_.empty()) builder_.fail("there is no <clade> in the first <phylogeny> of this phyloXML file");
    if (trees_ > 1) builder_.notice(fmt::format("the file holds {} trees; the first is used", trees_));
    add_tree(builder_, nodes_);
  }

 private:
  bool has_value(std::string_view name) const {
    return std::ranges::count(nodes_[open_].values, name, &NamedValue::name) > 0;
  }

  void set_length(std::string_view text) {
    if (!parse_real(trimmed(text))) builder_.fail(fmt::format("the branch length {} is not a number", excerpt(text)));
    nodes_[open_].where = builder_.where();
    nodes_[open_].add_number("length", trimmed(text), true);
  }

  void read_value(std::string_view element, std::string_view text) {
    const std::string name = fmt::format("{}", fmt::join(path_, "."));
    if (name == "name") {
      nodes_[open_].label = text;
      nodes_[open_].is_label_a_name = true;
    } else if (name == "branch_length") {
      set_length(text);
    } else if (element != "mol_seq") {
      nodes_[open_].values.push_back(
          {name == "confidence" ? "support" : name, std::string(text), infer_value(text).kind});
    }
  }

  /// A leaf with no name of its own goes by its sequence's or its species'.
  void close_clade() {
    TreeNode& node = nodes_[open_];
    for (const std::string_view name :
         {"taxonomy.scientific_name", "sequence.name", "taxonomy.common_name", "taxonomy.code"})
      if (const auto found = std::ranges::find(node.values, name, &NamedValue::name);
          node.is_leaf && node.label.empty() && found != node.values.end())
        node.label = found->text;
    open_ = node.parent;
  }

  Builder& builder_;
  std::vector<TreeNode> nodes_;
  Index open_ = -1;
  std::vector<std::string> path_;  ///< Of the open elements inside the open clade.
  int trees_ = 0;
};

}  // namespace

void read_phyloxml(Builder& builder) {
  PhyloxmlReader reader(builder);
  parse_xml(builder, "phyloxml", reader);
  reader.finish();
}

}  // namespace isogon::io
