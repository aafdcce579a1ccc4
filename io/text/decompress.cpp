#include "io/text/decompress.h"

#define ZLIB_CONST
#include <fmt/format.h>
#include <zlib.h>
#include <zstd.h>

#include <memory>

#include "io/text/sequence_filter.h"

namespace isogon::io {
namespace {

constexpr std::size_t kPieceSize = 1 << 18;

constexpr std::string_view kGzipMark = "\x1f\x8b";

class Expansion {
 public:
  Expansion(const Source& source, const SourceOptions& options)
      : source_(source), memory_limit_(options.memory_limit()), piece_(kPieceSize) {
    if (options.drops_sequences) filter_.emplace();
  }

  char* piece() { return piece_.data(); }

  void keep(std::size_t size) {
    const std::size_t had = text_.size();
    check_expansion(source_, had + size, memory_limit_);
    text_.append(piece_.data(), size);
    if (filter_) filter_->apply(text_, had);
  }

  std::string take() { return std::move(text_); }

 private:
  const Source& source_;
  std::uint64_t memory_limit_;
  std::optional<SequenceFilter> filter_;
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

bool is_compressed(std::string_view bytes) {
  return bytes.starts_with(kGzipMark) || bytes.starts_with("\x28\xb5\x2f\xfd");
}

void check_expansion(const Source& source, std::uint64_t expanded_size, std::uint64_t memory_limit) {
  // Graph files shrink 3 to 50 times.
  constexpr std::size_t kAlwaysAllowed = 128'000'000;
  constexpr std::size_t kHighestRatio = 300;
  if (expanded_size > memory_limit / 2)
    source.fail(nullptr, fmt::format("expands past half the memory limit of {}; see --max-memory",
                                     byte_size(static_cast<double>(memory_limit))));
  if (expanded_size > std::max(kAlwaysAllowed, kHighestRatio * source.text.size()))
    source.fail(nullptr, fmt::format("expands past the limit of {} times its size, as a compression bomb does; if "
                                     "it is sound, decompress it first",
                                     kHighestRatio));
}

void decompress(Source& source, const SourceOptions& options) {
  if (!is_compressed(source.text)) return;
  Expansion output(source, options);
  source.text.starts_with(kGzipMark) ? gunzip(source, output) : unzstd(source, output);
  source.text = output.take();
}

}  // namespace isogon::io
