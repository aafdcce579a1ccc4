// The words, quotes and comments that Newick and NEXUS share.
#pragma once

#include "io/read/builder.h"

namespace isogon::io {

class PhyloScanner {
 public:
  explicit PhyloScanner(Builder& builder) : builder_(builder), rest_(builder.source().text) {}

  /// The next character after white space and [comments], or NUL at the end. Errors now name its line.
  char peek() {
    for (int depth = 0; !rest_.empty() && (depth > 0 || is_space(rest_[0]) || rest_[0] == '[');
         rest_.remove_prefix(1)) {
      if (depth == 0 && rest_[0] == '[') builder_.at(rest_.data());
      depth += static_cast<int>(rest_[0] == '[') - static_cast<int>(rest_[0] == ']');
      if (comments_ != nullptr && depth == 0 && rest_[0] == ']')
        comments_->emplace_back(builder_.where() + 1, rest_.data());
      if (depth > 0 && rest_.size() == 1) builder_.fail("a '[' is never closed");
    }
    if (rest_.empty()) return '\0';
    builder_.at(rest_.data());
    return rest_[0];
  }

  bool accept(char wanted) {
    const bool found = peek() == wanted;
    if (found) rest_.remove_prefix(1);
    return found;
  }

  /// A quoted word, or the text up to one of `stops`.
  std::string word(std::string_view stops) {
    if (peek() == '\'') return quoted();
    std::size_t size = 0;
    while (size < rest_.size() && rest_[size] != '[' && stops.find(rest_[size]) == std::string_view::npos) ++size;
    const std::string_view taken = trimmed(rest_.substr(0, size));
    rest_.remove_prefix(size);
    return std::string(taken);
  }

  const char* where() const { return rest_.data(); }
  void skip_to(const char* place) { rest_.remove_prefix(place - rest_.data()); }

  /// From now on the text of each comment is added to the list, if it is not null.
  void collect_comments(std::vector<std::string_view>* comments) { comments_ = comments; }

 private:
  std::string quoted() {
    std::string text;
    while (true) {
      const std::size_t close = rest_.find('\'', 1);
      if (close == std::string_view::npos) builder_.fail("a quotation mark is never closed");
      text.append(rest_.substr(1, close - 1));
      rest_.remove_prefix(close + 1);
      if (!rest_.starts_with('\'')) return text;
      text.push_back('\'');
    }
  }

  Builder& builder_;
  std::string_view rest_;
  std::vector<std::string_view>* comments_ = nullptr;
};

using Translation = std::map<std::string, std::string>;

/// Reads one tree, with its semicolon. Leaf names that are in `translation` are replaced.
void read_tree(Builder& builder, PhyloScanner& scanner, const Translation& translation);

}  // namespace isogon::io
