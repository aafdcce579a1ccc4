#pragma once

#include <array>
#include <iterator>
#include <string_view>

namespace isogon::io {

/// Feeds a JSON parser, and lets the reader see how far it has come. Python writes NaN and Infinity, which are not
/// JSON, so each is passed on as a string that starts with a NUL.
class JsonCharacters {
 public:
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  struct Word {
    std::string_view text;
    std::string_view replacement;
  };
  static constexpr std::array<Word, 3> kPythonWords{
      {{"NaN", R"("\u0000NaN")"}, {"Infinity", R"("\u0000Infinity")"}, {"-Infinity", R"("\u0000-Infinity")"}}};

  JsonCharacters(std::string_view text, const char** reached) : rest_(text), reached_(reached) {}

  reference operator*() const { return replacement_.empty() ? rest_.front() : replacement_.front(); }
  bool operator==(const JsonCharacters& other) const {
    return rest_.size() + replacement_.size() == other.rest_.size();
  }

  JsonCharacters& operator++() {
    if (!replacement_.empty()) {
      replacement_.remove_prefix(1);
      return *this;
    }
    *reached_ = rest_.data();
    const char passed = rest_.front();
    rest_.remove_prefix(1);
    in_string_ = in_string_ != (passed == '"' && !is_escaped_);
    is_escaped_ = in_string_ && passed == '\\' && !is_escaped_;
    if (in_string_) return *this;
    for (const Word& word : kPythonWords) {
      if (!rest_.starts_with(word.text)) continue;
      rest_.remove_prefix(word.text.size());
      replacement_ = word.replacement;
      break;
    }
    return *this;
  }

 private:
  std::string_view rest_;
  const char** reached_;
  std::string_view replacement_;
  bool in_string_ = false;
  bool is_escaped_ = false;
};

}  // namespace isogon::io
