#include "io/text/decompress.h"

#define ZLIB_CONST
#include <fmt/format.h>
#include <zlib.h>
#include <zstd.h>

#include <memory>

namespace isogon::io {
namespace {

constexpr std::size_t kPieceSize = 1 << 18;

/// Collects the output, and refuses more than a real graph would give.
class Expansion {
 public:
  Expansion(const Source& source, std::uint64_t memory_limit)
      : source_(source), memory_limit_(memory_limit), piece_(kPieceSize) {}

  char* piece() { return piece_.data(); }

  void keep(std::size_t size) {
    // Graph files shrink 3 to 50 times.
    constexpr std::size_t kAlwaysAllowed = 128'000'000;
    constexpr std::size_t kHighestRatio = 300;
    if (text_.size() + size > memory_limit_ / 2)
      source_.fail(nullptr, fmt::format("expands past half the memory limit of {}; see --max-memory",
                                        byte_size(static_cast<double>(memory_limit_))));
    if (text_.size() > std::max(kAlwaysAllowed, kHighestRatio * source_.text.size()))
      source_.fail(nullptr, fmt::format("expands past the limit of {} times its size, as a compression bomb does; if "
                                        "it is sound, decompress it first",
                                        kHighestRatio));
    text_.append(piece_.data(), size);
  }

  std::string take() { return std::move(text_); }

 private:
  const Source& source_;
  std::uint64_t memory_limit_;
  std::vector<char> piece_;
  std::string text_;
};

void gunzip(const Source& source, Expansion& output) {
  z_stream stream{};
  if (inflateInit2(&stream, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> cleanup(&stream, inflateEnd);
  std::string_view rest = source.text;
  while (true) {
    const auto offered = static_cast<uInt>(std::min(rest.size(), kPieceSize));
    stream.next_in = reinterpret_cast<const Bytef*>(rest.data());
    stream.avail_in = offered;
    stream.next_out = reinterpret_cast<Bytef*>(output.piece());
    stream.avail_out = kPieceSize;
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status == Z_BUF_ERROR) source.fail(nullptr, "the gzip data is truncated");
    if (status != Z_OK && status != Z_STREAM_END)
      source.fail(nullptr,
                  fmt::format("the gzip data is damaged: {}", stream.msg != nullptr ? stream.msg : "unknown fault"));
    rest.remove_prefix(offered - stream.avail_in);
    output.keep(kPieceSize - stream.avail_out);
    if (status == Z_STREAM_END && rest.find_first_not_of('\0') == std::string_view::npos) return;
    if (status == Z_STREAM_END) inflateReset(&stream);
  }
}

void unzstd(const Source& source, Expansion& output) {
  const std::unique_ptr<ZSTD_DStream, decltype(&ZSTD_freeDStream)> stream(ZSTD_createDStream(), ZSTD_freeDStream);
  if (!stream) throw std::bad_alloc();
  ZSTD_inBuffer input{source.text.data(), source.text.size(), 0};
  while (true) {
    ZSTD_outBuffer piece{output.piece(), kPieceSize, 0};
    const std::size_t expected = ZSTD_decompressStream(stream.get(), &piece, &input);
    if (ZSTD_isError(expected) != 0)
      source.fail(nullptr, fmt::format("the zstd data is damaged: {}", ZSTD_getErrorName(expected)));
    output.keep(piece.pos);
    if (input.pos == input.size && expected == 0) return;
    if (input.pos == input.size && piece.pos < piece.size) source.fail(nullptr, "the zstd data is truncated");
  }
}

}  // namespace

void decompress(Source& source, std::uint64_t memory_limit) {
  const bool is_gzip = source.text.starts_with("\x1f\x8b");
  if (!is_gzip && !source.text.starts_with("\x28\xb5\x2f\xfd")) return;
  Expansion output(source, memory_limit);
  is_gzip ? gunzip(source, output) : unzstd(source, output);
  source.text = output.take();
}

}  // namespace isogon::io
