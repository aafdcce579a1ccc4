#pragma once

#include <gmock/gmock.h>
#include <unistd.h>

#include <filesystem>

#include "io/read/read_graph.h"
#include "isogon/error.h"

namespace isogon::test {

inline host::Document parse(const std::string& name, const std::string& bytes, const io::ReadOptions& options = {}) {
  return io::read_graph(io::make_source(name, bytes, options.source), options);
}

/// The message with which the file is refused.
inline std::string refusal(const std::string& name, const std::string& bytes, const io::ReadOptions& options = {}) {
  try {
    parse(name, bytes, options);
  } catch (const Error& error) {
    return error.what();
  }
  return "(it was accepted)";
}

inline io::ReadOptions with_length(std::string length, bool inverted = false) {
  io::ReadOptions options;
  options.length = std::move(length);
  options.invert_length = inverted;
  return options;
}

/// Such as "a-b b>c:2.5", where > is a directed edge.
inline std::string edges_of(const host::Document& document) {
  std::ostringstream text;
  for (std::size_t e = 0; e < document.edges.size(); ++e) {
    text << (e > 0 ? " " : "") << document.ids[document.edges[e].u] << (document.directed[e] ? '>' : '-')
         << document.ids[document.edges[e].v];
    if (!document.lengths.empty() && !std::isnan(document.lengths[e])) text << ':' << document.lengths[e];
  }
  return text.str();
}

inline std::string value_of(const host::Attributes& attributes, std::string_view name, host::Index owner) {
  const host::Attribute* attribute = find_attribute(attributes, name);
  return std::string(attribute != nullptr ? attribute->of(owner).value_or(host::Value{"(none)"}).text : "(none)");
}

class ScratchFolder {
 public:
  ScratchFolder() { std::filesystem::create_directories(path_); }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  std::string operator/(const std::string& name) const { return (path_ / name).string(); }
  bool empty() const { return std::filesystem::is_empty(path_); }

 private:
  std::filesystem::path path_ = std::filesystem::temp_directory_path() / ("isogon-test-" + std::to_string(getpid()));
};

}  // namespace isogon::test
