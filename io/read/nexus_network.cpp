// The Network block of SplitsTree 4 and 6, and of PopART.
#include <set>
#include "io/read/nexus_commands.h"

namespace isogon::io {
namespace {

class NetworkReader : NexusCommands {
 public:
  NetworkReader(Builder& builder, PhyloScanner& scanner, const std::vector<std::string>& taxa, const char* splits_block)
      : NexusCommands(builder, scanner), taxa_(taxa), names_(taxa.begin(), taxa.end()), splits_block_(splits_block) {}

  void read() {
    for_each_command("Network", [&](const std::string& command) {
      if (!is_one_of(command, {"dimensions", "translate", "vlabels", "vertices", "edges"})) return false;
      for_each_record([&](const Record& record) {
        if (command == "dimensions") dimensions_.settings.insert(record.settings.begin(), record.settings.end());
        if (command == "translate") read_translation(record);
        // PopART lists only where each label is.
        if (command == "vlabels" && !(record.words.size() == 3 && parse_real(record.word(1))))
          labels_.emplace(record.word(0), record.word(1));
        if (command == "vertices") read_vertex(record);
        if (command == "edges") read_edge(record);
      });
      return true;
    });
    Document& document = builder_.document();
    for (const auto& [what, found] :
         {std::pair<std::string, Index>{"vertices", document.size()}, {"edges", std::ssize(document.edges)}}) {
      const std::string promised = dimensions_.setting("n" + what);
      if (!promised.empty() && builder_.count(promised, what) != found)
        builder_.fail(fmt::format("the Network block promises {} {}, but lists {}", promised, what, found));
    }
    if (document.size() == 0) builder_.fail("the Network block lists no vertices");
    builder_.require_declared();
    if (!document.splits.empty()) document.splits.resize(document.edges.size());
    if (!document.splits.empty() && !has_weights_ && splits_block_ != nullptr) take_lengths_from_splits();
    for (const auto& [id, label] : labels_)
      if (const Vertex v = builder_.find_vertex(id); v != host::kNoVertex)
        builder_.set_vertex_value(v, "label", {label});
    document.starts_from_positions = true;
  }

 private:
  void read_translation(const Record& record) {
    for (std::size_t i = 1; i < record.words.size(); ++i) {
      const Index number = names_.contains(record.words[i]) ? 0 : parse_integer(record.words[i]).value_or(0);
      const std::string& taxon = number >= 1 && number <= std::ssize(taxa_) ? taxa_[number - 1] : record.words[i];
      std::string& label = labels_[record.words[0]];
      if (translated_.emplace(record.words[0], taxon).second) label.append(label.empty() ? "" : ", ").append(taxon);
    }
  }

  /// phangorn gives an edge only its split. SplitsTree leaves out only a weight of 1.
  void take_lengths_from_splits() {
    PhyloScanner scanner(builder_);
    scanner.skip_to(splits_block_);
    const std::vector<double> weights = read_split_weights(builder_, scanner, taxa_);
    const std::vector<std::uint32_t> splits = builder_.document().splits;
    for (Index edge = 0; edge < std::ssize(splits); ++edge)
      if (splits[edge] >= 1 && splits[edge] <= weights.size())
        builder_.set_edge_value(edge, "length", {fmt::to_string(std::max(weights[splits[edge] - 1], 0.0)), Kind::real});
  }

  void read_vertex(const Record& record) {
    const bool is_named = record.settings.contains("id");
    const Vertex v = builder_.declare_vertex(is_named ? record.setting("id") : record.word(0));
    const std::string x = is_named ? record.setting("x") : record.word(1);
    if (!x.empty()) {
      builder_.set_coordinate(v, true, x);
      builder_.set_coordinate(v, false, is_named ? record.setting("y") : record.word(2));
    }
    if (record.settings.contains("label")) labels_[record.setting("id")] = record.setting("label");
    for (const auto& [name, text] : record.settings)
      if (is_named && !is_one_of(name, {"id", "x", "y", "label"}))
        builder_.set_vertex_value(v, name, infer_value(text));
  }

  /// PopART gives an edge's ends by their places from 0, and then its number of mutations.
  Vertex end_by_place(const std::string& word) const {
    const Index place = parse_integer(word).value_or(-1);
    if (place < 0 || place >= builder_.document().size())
      builder_.fail(fmt::format("{} is not the place of a vertex, counted from 0", excerpt(word)));
    return static_cast<Vertex>(place);
  }

  void read_edge(const Record& record) {
    const bool is_named = record.settings.contains("sid");
    const bool is_popart = record.words.size() == 4 && record.settings.empty();
    const std::string from = is_named ? record.setting("sid") : record.word(1);
    const std::string to = is_named ? record.setting("tid") : record.word(2);
    if (to.empty()) builder_.fail("an edge needs its number and two vertices");
    const Vertex u = is_popart ? end_by_place(from) : builder_.vertex(from);
    const Index edge = builder_.add_edge(u, is_popart ? end_by_place(to) : builder_.vertex(to), false);
    std::string length = is_popart ? record.word(3) : "1";
    for (const auto& [name, text] : record.settings) {
      if (name == "w" || name == "weight") {
        length = text;
        has_weights_ = true;
      } else if (is_named && !is_one_of(name, {"id", "sid", "tid", "s"})) {
        builder_.set_edge_value(edge, name, infer_value(text));
      }
    }
    std::string storage;
    builder_.set_edge_value(edge, "length", number_value(length, storage));
    if (!record.settings.contains("s")) return;
    builder_.set_edge_value(edge, "split", infer_value(record.setting("s")));
    builder_.document().splits.resize(edge + 1);
    builder_.document().splits[edge] = static_cast<std::uint32_t>(parse_integer(record.setting("s")).value_or(0));
  }

  const std::vector<std::string>& taxa_;
  std::set<std::string_view> names_;
  const char* splits_block_;
  bool has_weights_ = false;
  std::set<std::pair<std::string, std::string>> translated_;
  Record dimensions_;
  std::map<std::string, std::string> labels_;
};

}  // namespace

void read_network_block(Builder& builder, PhyloScanner& scanner, const std::vector<std::string>& taxa,
                        const char* splits_block) {
  NetworkReader(builder, scanner, taxa, splits_block).read();
}

}  // namespace isogon::io
