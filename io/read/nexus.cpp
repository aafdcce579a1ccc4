// NEXUS: SplitsTree's Network block if there is one, or else the network of a Splits block, or else the first tree
// of a Trees block.
#include <fmt/format.h>

#include <set>

#include "io/read/nexus_commands.h"
#include "io/read/readers.h"

namespace isogon::io {
namespace {

class NexusReader : NexusCommands {
 public:
  NexusReader(Builder& builder, PhyloScanner& scanner) : NexusCommands(builder, scanner) {}

  void read() {
    if (!equals_ignoring_case(word(), "#nexus")) builder_.fail("a NEXUS file starts with #NEXUS");
    std::optional<PhyloScanner> first_tree;
    std::optional<PhyloScanner> first_splits;
    Index trees = 0;
    std::set<std::string> blocks;
    for (std::string block; scanner_.peek() != '\0';) {
      const std::string command = lowercase(word());
      if (command == "begin") blocks.insert(block = lowercase(word()));
      if (command == "end" || command == "endblock") block.clear();
      if (command == "begin" && (block == "network" || block == "st_graph")) return read_network();
      if (command == "begin" && (block == "splits" || block == "st_splits") && ++splits_blocks_ == 1)
        first_splits.emplace(scanner_);
      // SplitsTree 6 lists the taxa again after filtering them, and its splits are of the last list before them.
      if (block == "taxa" && command == "taxlabels" && !first_splits) {
        for_each_record([&](const Record& record) { taxa_ = record.words; });
        continue;
      }
      if (block == "trees" && command == "translate" && trees == 0) {
        for_each_record([&](const Record& record) { translation_[record.word(0)] = record.word(1); });
        continue;
      }
      if (block == "trees" && (command == "tree" || command == "utree") && ++trees == 1) first_tree.emplace(scanner_);
      skip_command();
    }
    if (first_splits) {
      read_splits_block(builder_, *first_splits, taxa_);
      builder_.at(nullptr);
      if (splits_blocks_ > 1 || trees > 0)
        builder_.notice("the file holds several results; its first Splits block is used");
      return;
    }
    if (!first_tree) {
      const bool has_alignment = blocks.contains("data") || blocks.contains("characters");
      builder_.source().fail(
          nullptr, has_alignment ? "this NEXUS file holds only an alignment, with no Trees, Splits or Network block; "
                                   "build a tree or a network from it first, with SplitsTree for example"
                                 : "this NEXUS file has no Trees, Splits or Network block");
    }
    while (!first_tree->accept('='))
      if (first_tree->word("=;").empty()) builder_.fail("expected '=' after the tree's name");
    read_tree(builder_, *first_tree, translation_);
    if (trees > 1) builder_.notice(fmt::format("the file holds {} trees; the first is used", trees));
  }

 private:
  void read_network_vertex(const Record& record) {
    const bool is_named = record.settings.contains("id");
    const Vertex v = builder_.declare_vertex(is_named ? record.setting("id") : record.word(0));
    const std::string x = is_named ? record.setting("x") : record.word(1);
    if (!x.empty()) {
      builder_.set_coordinate(v, true, x);
      builder_.set_coordinate(v, false, is_named ? record.setting("y") : record.word(2));
    }
    if (record.settings.contains("label")) labels_[record.setting("id")] = record.setting("label");
  }

  void read_network_edge(const Record& record) {
    const bool is_named = record.settings.contains("sid");
    const std::string from = is_named ? record.setting("sid") : record.word(1);
    const std::string to = is_named ? record.setting("tid") : record.word(2);
    if (to.empty()) builder_.fail("an edge needs its number and two vertices");
    const Vertex u = builder_.vertex(from);
    const Index edge = builder_.add_edge(u, builder_.vertex(to), false);
    std::string storage;
    if (record.settings.contains("w"))
      builder_.set_edge_value(edge, "length", number_value(record.setting("w"), storage));
    if (!record.settings.contains("s")) return;
    builder_.set_edge_value(edge, "split", infer_value(record.setting("s")));
    builder_.document().splits.resize(edge + 1);
    builder_.document().splits[edge] = static_cast<std::uint32_t>(parse_integer(record.setting("s")).value_or(0));
  }

  void read_network() {
    Record dimensions;
    for_each_command("Network", [&](const std::string& command) {
      if (command == "dimensions") {
        for_each_record([&](const Record& record) { dimensions = record; });
      } else if (command == "translate") {
        for_each_record([&](const Record& record) {
          if (record.words.size() > 1)
            labels_[record.word(0)] = fmt::format("{}", fmt::join(record.words.begin() + 1, record.words.end(), ", "));
        });
      } else if (command == "vlabels") {
        for_each_record([&](const Record& record) { labels_.emplace(record.word(0), record.word(1)); });
      } else if (command == "vertices") {
        for_each_record([&](const Record& record) { read_network_vertex(record); });
      } else if (command == "edges") {
        for_each_record([&](const Record& record) { read_network_edge(record); });
      } else {
        return false;
      }
      return true;
    });
    Document& document = builder_.document();
    for (const auto& [what, found] :
         {std::pair<std::string, Index>{"vertices", document.size()}, {"edges", std::ssize(document.edges)}}) {
      const std::string promised = dimensions.setting("n" + what);
      if (!promised.empty() && builder_.count(promised, what) != found)
        builder_.fail(fmt::format("the Network block promises {} {}, but lists {}", promised, what, found));
    }
    builder_.require_declared();
    if (!document.splits.empty()) document.splits.resize(document.edges.size());
    for (const auto& [id, label] : labels_)
      if (const Vertex v = builder_.find_vertex(id); v != host::kNoVertex)
        builder_.set_vertex_value(v, "label", {label});
    document.starts_from_positions = true;
  }

  Translation translation_;
  std::vector<std::string> taxa_;
  int splits_blocks_ = 0;
  std::map<std::string, std::string> labels_;
};

}  // namespace

void read_nexus(Builder& builder) {
  PhyloScanner scanner(builder);
  NexusReader(builder, scanner).read();
}

}  // namespace isogon::io
