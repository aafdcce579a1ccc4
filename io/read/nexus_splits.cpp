// The Splits block of SplitsTree 4 and 6.
#include <fmt/format.h>

#include <set>

#include "io/read/nexus_commands.h"
#include "io/read/split_network.h"

namespace isogon::io {
namespace {

class SplitsReader : NexusCommands {
 public:
  SplitsReader(Builder& builder, PhyloScanner& scanner, const std::vector<std::string>& taxa)
      : NexusCommands(builder, scanner), names_(taxa), taxa_(taxa.size()) {}

  /// Returns the weight of each row.
  const std::vector<double>& read_rows() {
    for_each_command("Splits", [&](const std::string& command) {
      if (!is_one_of(command, {"dimensions", "format", "cycle", "matrix"})) return false;
      for_each_record([&](const Record& record) {
        if (command == "dimensions") read_dimensions(record);
        if (command == "format") read_format(record);
        if (command == "cycle") read_cycle(record);
        if (command == "matrix") read_split(record);
      });
      return true;
    });
    return weights_;
  }

  void read() {
    read_rows();
    if (promised_ && *promised_ != rows_)
      builder_.fail(fmt::format("the Splits block promises {} splits, but lists {}", *promised_, rows_));
    if (taxa_ == 0) builder_.fail("the Splits block has no taxa");
    if (rows_ > std::ssize(splits_) + merged_)
      builder_.notice(fmt::format("{} of {} splits have no weight above zero, or only one side, and are left out",
                                  rows_ - std::ssize(splits_) - merged_, rows_));
    add_network(build_split_network(builder_, taxa_, splits_, cycle_));
  }

 private:
  void read_dimensions(const Record& record) {
    if (record.settings.contains("nsplits")) promised_ = builder_.count(record.setting("nsplits"), "splits");
    if (!record.settings.contains("ntax")) return;
    const Index taxa = builder_.count(record.setting("ntax"), "taxa");
    builder_.check_size(taxa, 0);
    if ((taxa_ > 0 && taxa != static_cast<Index>(taxa_)))
      builder_.fail(fmt::format("the Splits block has {} taxa, but {} are listed before it", taxa, taxa_));
    taxa_ = taxa;
  }

  /// A column is switched as in "weights=no", or in the older "weights", "noweights" and "no weights".
  void read_format(const Record& record) {
    for (const auto& [name, has] : {std::pair<std::string, bool*>{"labels", &has_labels_},
                                    {"weights", &has_weights_},
                                    {"confidences", &has_confidences_},
                                    {"intervals", &has_intervals_}}) {
      if (record.settings.contains(name)) *has = !is_one_of(record.setting(name), {"no", "false"});
      for (std::size_t i = 0; i < record.words.size(); ++i)
        if (is_one_of(record.words[i], {name, "no" + name}))
          *has = record.words[i].size() == name.size() && (i == 0 || !is_one_of(record.words[i - 1], {"no"}));
    }
    if (has_intervals_) builder_.fail("splits with intervals are not read; save them with intervals=no");
  }

  std::size_t taxon(const std::string& word) const {
    const std::optional<Index> number = parse_integer(word);
    if (!number || *number < 1 || *number > static_cast<Index>(taxa_))
      builder_.fail(fmt::format("{} is not the number of a taxon, from 1 to {}", excerpt(word), taxa_));
    return *number - 1;
  }

  void read_cycle(const Record& record) {
    for (const std::string& word : record.words) cycle_.push_back(taxon(word));
    if (cycle_.size() != taxa_ || std::set(cycle_.begin(), cycle_.end()).size() != taxa_)
      builder_.fail(fmt::format("the cycle must list each of the {} taxa once", taxa_));
  }

  void read_split(const Record& record) {
    ++rows_;
    builder_.check_size(static_cast<Index>(taxa_), 0, static_cast<double>(rows_) * static_cast<double>(taxa_) / 2);
    std::size_t column = has_labels_ ? 1 : 0;
    Split split{std::vector<bool>(taxa_), 1, scanner_.where()};
    if (has_weights_) {
      split.weight = parse_real(record.word(column)).value_or(host::kMissing);
      if (!(std::abs(split.weight) <= 1e90))
        builder_.fail(fmt::format("the weight {} is not a number up to 1e90", excerpt(record.word(column))));
      ++column;
    }
    weights_.push_back(split.weight);
    // The other side may follow a bar.
    for (column += has_confidences_ ? 1 : 0; column < record.words.size() && record.words[column] != "|"; ++column)
      split.side[taxon(record.words[column])] = true;
    if (taxa_ > 0 && split.side[0]) split.side.flip();
    if (split.weight < 1e-100 || std::count(split.side.begin(), split.side.end(), true) == 0) return;
    if (const auto [known, is_new] = places_.emplace(split.side, splits_.size()); !is_new) {
      splits_[known->second].weight += split.weight;
      ++merged_;
      return;
    }
    splits_.push_back(std::move(split));
    numbers_.push_back(rows_);
  }

  void add_network(const SplitNetwork& network) {
    builder_.add_numbered_vertices(std::ssize(network.positions));
    for (Vertex v = 0; v < network.positions.size(); ++v) builder_.set_position(v, network.positions[v]);
    for (const auto& [from, to, split] : network.links) {
      const Index edge = builder_.add_edge(from, to, false);
      builder_.set_edge_value(edge, "length", {fmt::to_string(splits_[split].weight), Kind::real});
      builder_.set_edge_value(edge, "split", {fmt::to_string(numbers_[split]), Kind::integer});
      builder_.document().splits.push_back(static_cast<std::uint32_t>(numbers_[split]));
    }
    std::map<Vertex, std::string> labels;
    for (std::size_t t = 0; t < taxa_; ++t) {
      std::string& label = labels[network.of_taxa[t]];
      label.append(label.empty() ? "" : ", ").append(names_.empty() ? std::to_string(t + 1) : names_[t]);
    }
    for (const auto& [v, label] : labels) builder_.set_vertex_value(v, "label", {label});
    builder_.document().starts_from_positions = true;
  }

  const std::vector<std::string>& names_;
  std::size_t taxa_;
  std::optional<Index> promised_;
  bool has_labels_ = false;
  bool has_weights_ = true;
  bool has_confidences_ = false;
  bool has_intervals_ = false;
  std::vector<std::size_t> cycle_;
  std::vector<double> weights_;
  std::vector<Split> splits_;
  std::vector<Index> numbers_;  ///< Of each split in the file.
  std::map<std::vector<bool>, std::size_t> places_;
  Index rows_ = 0;
  Index merged_ = 0;
};

}  // namespace

std::vector<double> read_split_weights(Builder& builder, PhyloScanner& scanner, const std::vector<std::string>& taxa) {
  return SplitsReader(builder, scanner, taxa).read_rows();
}

void read_splits_block(Builder& builder, PhyloScanner& scanner, const std::vector<std::string>& taxa) {
  SplitsReader(builder, scanner, taxa).read();
}

}  // namespace isogon::io
