// NEXUS: SplitsTree's Network block if there is one, and otherwise the first tree of a Trees block.
#include <fmt/format.h>

#include <set>

#include "io/read/phylo_scanner.h"
#include "io/read/readers.h"

namespace isogon::io {
namespace {

class NexusReader {
 public:
  explicit NexusReader(Builder& builder) : builder_(builder), scanner_(builder) {}

  void read() {
    if (!equals_ignoring_case(word(), "#nexus")) builder_.fail("a NEXUS file starts with #NEXUS");
    std::optional<PhyloScanner> first_tree;
    Index trees = 0;
    std::set<std::string> blocks;
    for (std::string block; scanner_.peek() != '\0';) {
      const std::string command = lowercase(word());
      if (command == "begin") blocks.insert(block = lowercase(word()));
      if (command == "end" || command == "endblock") block.clear();
      if (command == "begin" && (block == "network" || block == "st_graph")) return read_network();
      if (block == "trees" && command == "translate" && trees == 0) {
        for_each_record([&](const Record& record) { translation_[record.word(0)] = record.word(1); });
        continue;
      }
      if (block == "trees" && (command == "tree" || command == "utree") && ++trees == 1) first_tree.emplace(scanner_);
      skip_command();
    }
    if (!first_tree) {
      const bool has_alignment = blocks.contains("data") || blocks.contains("characters");
      builder_.source().fail(nullptr, has_alignment
                                          ? "this NEXUS file holds only an alignment, with no Trees or Network block; "
                                            "build a tree or a network from it first, with SplitsTree for example"
                                          : "this NEXUS file has no Trees or Network block");
    }
    while (!first_tree->accept('='))
      if (first_tree->word("=;").empty()) builder_.fail("expected '=' after the tree's name");
    read_tree(builder_, *first_tree, translation_);
    if (trees > 1) builder_.notice(fmt::format("the file holds {} trees; the first is used", trees));
  }

 private:
  /// An entry of a list, such as "3 0.1 0.2 s=n".
  struct Record {
    std::vector<std::string> words;
    std::map<std::string, std::string> settings;

    std::string word(std::size_t i) const { return i < words.size() ? words[i] : ""; }
    std::string setting(const std::string& name) const { return settings.contains(name) ? settings.at(name) : ""; }
  };

  std::string word() { return scanner_.word(" \t\n\v\f,;="); }

  void skip_command() {
    while (!scanner_.accept(';') && scanner_.peek() != '\0')
      if (!scanner_.accept(',') && !scanner_.accept('=')) word();
  }

  template <class Use>
  void for_each_record(Use use) {
    for (bool more = true; more;) {
      Record record;
      scanner_.peek();
      const char* where = scanner_.where();
      while (!scanner_.accept(',')) {
        more = !scanner_.accept(';');
        if (!more) break;
        if (scanner_.peek() == '\0') builder_.fail("the file ends inside a list: a ';' is missing");
        std::string name = word();
        scanner_.accept('=') ? void(record.settings[lowercase(name)] = word())
                             : record.words.push_back(std::move(name));
      }
      builder_.at(where);
      if (!record.words.empty() || !record.settings.empty()) use(record);
    }
  }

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
    if (record.settings.contains("s")) builder_.set_edge_value(edge, "split", infer_value(record.setting("s")));
  }

  void read_network() {
    skip_command();
    Record dimensions;
    for (std::string command = lowercase(word()); command != "end" && command != "endblock";
         command = lowercase(word())) {
      if (command.empty() && scanner_.peek() == '\0') builder_.fail("the file ends inside the Network block");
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
        skip_command();
      }
    }
    Document& document = builder_.document();
    for (const auto& [what, found] :
         {std::pair<std::string, Index>{"vertices", document.size()}, {"edges", std::ssize(document.edges)}}) {
      const std::string promised = dimensions.setting("n" + what);
      if (!promised.empty() && builder_.count(promised, what) != found)
        builder_.fail(fmt::format("the Network block promises {} {}, but lists {}", promised, what, found));
    }
    builder_.require_declared();
    for (const auto& [id, label] : labels_)
      if (const Vertex v = builder_.find_vertex(id); v != host::kNoVertex)
        builder_.set_vertex_value(v, "label", {label});
    document.starts_from_positions = true;
  }

  Builder& builder_;
  PhyloScanner scanner_;
  Translation translation_;
  std::map<std::string, std::string> labels_;
};

}  // namespace

void read_nexus(Builder& builder) { NexusReader(builder).read(); }

}  // namespace isogon::io
