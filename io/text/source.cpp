#include "io/text/source.h"

#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>
#include <filesystem>
#include <memory>

#include "io/memory_limit.h"
#include "io/text/decode.h"
#include "io/text/decompress.h"
#include "io/text/foreign_formats.h"
#include "io/text/sequence_filter.h"
#include "io/text/workbook.h"
#include "isogon/error.h"
#include "kernels/cpu/huge_pages.h"

namespace isogon::io {
namespace {

std::string display_name(const std::string& path) { return path == "-" ? "standard input" : path; }

}  // namespace

std::uint64_t SourceOptions::memory_limit() const { return max_memory > 0 ? max_memory : available_memory(); }

Index Source::line_of(const char* where) const { return 1 + std::count(text.data(), where, '\n'); }

std::string Source::located(const char* where, std::string_view message) const {
  return where == nullptr ? fmt::format("{}: {}", name, message)
                          : fmt::format("{}:{}: {}", name, line_of(where), message);
}

void Source::fail(const char* where, std::string_view message) const { throw Error(located(where, message)); }

std::string_view without_compression(std::string_view path) {
  const std::size_t dot = path.rfind('.');
  return dot != std::string_view::npos && is_one_of(path.substr(dot), {".gz", ".zst", ".zstd"}) ? path.substr(0, dot)
                                                                                                : path;
}

std::string extension_of(std::string_view path) {
  return lowercase(std::filesystem::path(without_compression(path)).extension().string()).erase(0, 1);
}

std::string read_bytes(const std::string& path, std::uint64_t limit, bool drops_sequences) {
  const auto close = [](std::FILE* file) {
    if (file != stdin) static_cast<void>(std::fclose(file));
  };
  const auto cannot_read = [&] {
    return Error(fmt::format("{}: cannot read: {}", display_name(path), std::generic_category().message(errno)));
  };
  const std::unique_ptr<std::FILE, decltype(close)> file(path == "-" ? stdin : std::fopen(path.c_str(), "rb"), close);
  struct stat status {};
  if (!file || fstat(fileno(file.get()), &status) != 0) throw cannot_read();
  constexpr std::size_t kPiece = 1 << 16;
  std::string bytes;
  SequenceFilter filter;
  for (std::size_t wanted = S_ISREG(status.st_mode) && !drops_sequences ? status.st_size + 1 : kPiece;;
       wanted = drops_sequences ? kPiece : std::max(bytes.size(), kPiece)) {
    const std::size_t had = bytes.size();
    if (had + wanted > limit)
      throw Error(fmt::format("{}: too large for the memory limit of {}; see --max-memory", display_name(path),
                              byte_size(static_cast<double>(limit))));
    if (had == 0) kernels::reserve_large(bytes, wanted);
    bytes.resize(had + wanted);
    bytes.resize(had + std::fread(bytes.data() + had, 1, wanted, file.get()));
    if (std::ferror(file.get()) != 0) throw cannot_read();
    const bool is_at_end = bytes.size() < had + wanted;
    drops_sequences = drops_sequences && !is_compressed(bytes);
    if (drops_sequences) filter.apply(bytes, had);
    // An endless stream of zeros is no text in any encoding, and need not be read to its end to say so.
    if (is_at_end || bytes.starts_with(std::string(64, '\0'))) return bytes;
  }
}

Source make_source(const std::string& path, std::string bytes, const SourceOptions& options) {
  Source source{display_name(path), extension_of(path), std::move(bytes), {}};
  decompress(source, options);
  if (source.text.starts_with("PK\x03\x04")) {
    take_sheet(source, options);
    return source;
  }
  refuse_foreign_binary(source);
  decode(source, options.encoding);
  return source;
}

}  // namespace isogon::io
