// NEXUS: the first Network block that can be read, or else the network of a Splits block, or else the first tree of a
// Trees block.
#include <fmt/format.h>

#include "io/read/nexus_commands.h"
#include "io/read/readers.h"
#include "io/text/foreign_formats.h"
#include "isogon/error.h"

namespace isogon::io {
namespace {

/// In the order in which they are preferred.
enum class Result { network, splits, trees };

struct ResultBlock {
  Result kind;
  const char* start;  ///< Just after its name.
  std::vector<std::string> taxa;
  const char* splits = nullptr;  ///< The start of the last Splits block before it.
};

class TreesReader : NexusCommands {
 public:
  TreesReader(Builder& builder, PhyloScanner& scanner) : NexusCommands(builder, scanner) {}

  /// A chain that is still running has written no END yet, so none is asked for.
  void read(const std::vector<std::string>& taxa) {
    Translation translation;
    for (std::size_t t = 0; t < taxa.size(); ++t) translation[std::to_string(t + 1)] = taxa[t];
    for (const std::string& name : taxa) translation.erase(name);
    Index trees = 0;
    skip_command();
    while (scanner_.peek() != '\0') {
      const std::string command = lowercase(word());
      if (command == "end" || command == "endblock") break;
      if (command == "translate" && trees == 0) {
        for_each_record([&](const Record& record) { translation[record.word(0)] = record.word(1); });
      } else if ((command == "tree" || command == "utree") && ++trees == 1) {
        while (!scanner_.accept('='))
          if (scanner_.word("=;").empty()) builder_.fail("expected '=' after the tree's name");
        read_tree(builder_, scanner_, translation);
      } else {
        skip_command();
      }
    }
    if (trees == 0) builder_.fail("the Trees block has no tree");
    builder_.at(nullptr);
    if (trees > 1) builder_.notice(fmt::format("the file holds {} trees; the first is used", trees));
  }
};

class BlockFinder : NexusCommands {
 public:
  BlockFinder(Builder& builder, PhyloScanner& scanner) : NexusCommands(builder, scanner) {}

  std::vector<ResultBlock> find() {
    if (!equals_ignoring_case(word(), "#nexus")) builder_.fail("a NEXUS file starts with #NEXUS");
    std::vector<ResultBlock> blocks;
    try {
      while (scanner_.peek() != '\0') is_one_of(word(), {"begin"}) ? pass_block(blocks) : skip_command();
    } catch (const Error&) {
      if (blocks.empty()) throw;
    }
    if (blocks.empty())
      builder_.source().fail(
          nullptr,
          has_alignment_
              ? fmt::format("this NEXUS file holds only an alignment, with no Trees, Splits or Network block; {}",
                            kAdviceOnAlignments)
              : "this NEXUS file has no Trees, Splits or Network block");
    std::ranges::stable_sort(blocks, {}, &ResultBlock::kind);
    return blocks;
  }

 private:
  void pass_block(std::vector<ResultBlock>& blocks) {
    const std::string name = lowercase(word());
    const char* start = scanner_.where();
    has_alignment_ = has_alignment_ || name == "data" || name == "characters";
    if (name == "network" || name == "st_graph") blocks.push_back({Result::network, start, taxa_, splits_});
    if (name == "splits" || name == "st_splits") blocks.push_back({Result::splits, splits_ = start, taxa_});
    if (name == "trees") blocks.push_back({Result::trees, start, taxa_});
    // SplitsTree 6 lists the taxa again after filtering them, and a result is of the last list before it.
    if (name == "taxa") read_taxa(scanner_);
    scanner_.skip_to(next_block(start));
  }

  void read_taxa(PhyloScanner scanner) {
    NexusCommands commands(builder_, scanner);
    try {
      commands.for_each_command("Taxa", [&](const std::string& command) {
        if (command == "taxlabels") commands.for_each_record([&](const Record& record) { taxa_ = record.words; });
        return command == "taxlabels";
      });
    } catch (const Error&) {
      taxa_.clear();
    }
  }

  /// Just after the next "END;". Quotes and comments are not heeded, so that a broken one cannot hide what follows.
  const char* next_block(const char* from) const {
    const std::string& text = builder_.source().text;
    const std::string_view rest(from, text.data() + text.size());
    for (std::size_t stop = rest.find(';'); stop != std::string_view::npos; stop = rest.find(';', stop + 1)) {
      const std::string_view before = trimmed(rest.substr(0, stop));
      if (is_one_of(before.substr(before.find_last_of(" \t\n;]") + 1), {"end", "endblock"})) return from + stop + 1;
    }
    return text.data() + text.size();
  }

  std::vector<std::string> taxa_;
  const char* splits_ = nullptr;
  bool has_alignment_ = false;
};

void read_result(Builder& builder, const ResultBlock& block) {
  PhyloScanner scanner(builder);
  scanner.skip_to(block.start);
  if (block.kind == Result::network) read_network_block(builder, scanner, block.taxa, block.splits);
  if (block.kind == Result::splits) read_splits_block(builder, scanner, block.taxa);
  if (block.kind == Result::trees) TreesReader(builder, scanner).read(block.taxa);
}

}  // namespace

void read_nexus(Builder& builder) {
  PhyloScanner scanner(builder);
  const std::vector<ResultBlock> blocks = BlockFinder(builder, scanner).find();
  std::string first_fault;
  for (const ResultBlock& block : blocks) {
    try {
      read_result(builder, block);
    } catch (const Error& error) {
      if (first_fault.empty()) first_fault = error.what();
      builder.restart();
      continue;
    }
    builder.at(block.start);
    if (!first_fault.empty()) {
      builder.guess(fmt::format("this block is used, since another cannot be read: {}", first_fault));
    } else if (blocks.size() > 1 && (block.kind != Result::network || blocks[1].kind == Result::network)) {
      builder.notice("the file holds several results; this one is used");
    }
    return;
  }
  throw Error(first_fault);
}

}  // namespace isogon::io
