#pragma once

#include <fmt/format.h>

#include "io/read/phylo_scanner.h"

namespace isogon::io {

/// The commands of a NEXUS block, and the lists in them.
class NexusCommands {
 public:
  NexusCommands(Builder& builder, PhyloScanner& scanner) : builder_(builder), scanner_(scanner) {}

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

  /// From just after a block's name, calls `use(command)` with each command's first word in lower case. It takes the
  /// rest and returns true, or returns false to have that skipped.
  template <class Use>
  void for_each_command(std::string_view block, Use use) {
    skip_command();
    for (std::string command = lowercase(word()); command != "end" && command != "endblock";
         command = lowercase(word())) {
      if (command.empty() && scanner_.peek() == '\0')
        builder_.fail(fmt::format("the file ends inside the {} block", block));
      if (!use(command)) skip_command();
    }
  }

 protected:
  Builder& builder_;
  PhyloScanner& scanner_;
};

/// Reads a Splits block from just after its name, and adds its network. `taxa` are the names of the Taxa block, if any.
void read_splits_block(Builder& builder, PhyloScanner& scanner, const std::vector<std::string>& taxa);

/// Reads only the weights of that block, in the order of its rows.
std::vector<double> read_split_weights(Builder& builder, PhyloScanner& scanner, const std::vector<std::string>& taxa);
/// Reads a Network block, of SplitsTree 4 or 6, PopART or phangorn. `splits_block` is null, or just after the name of
/// the Splits block that its edges refer to.
void read_network_block(Builder& builder, PhyloScanner& scanner, const std::vector<std::string>& taxa,
                        const char* splits_block);

}  // namespace isogon::io
