#include "io/picture/png.h"

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <array>
#include <memory>
#include <vector>

#include "host/graph/parallel.h"

namespace isogon::io {
namespace {

using host::Index;

std::string big_endian(std::uint64_t value) {
  std::string bytes;
  for (const unsigned shift : {24U, 16U, 8U, 0U}) bytes.push_back(static_cast<char>(value >> shift));
  return bytes;
}

void append_chunk(std::string& file, std::string_view type, std::string_view content) {
  file += big_endian(content.size());
  const std::size_t start = file.size();
  file.append(type).append(content);
  file += big_endian(crc32_z(0, reinterpret_cast<const Bytef*>(&file[start]), file.size() - start));
}

/// Each byte as its difference from the one to its left, which is PNG's filter 1.
std::vector<Bytef> filtered_rows(const ImageView& image, bool has_alpha, Index first, Index last) {
  const Index channels = has_alpha ? 4 : 3;
  std::vector<Bytef> bytes((last - first) * (1 + channels * image.width));
  Bytef* next = bytes.data();
  for (Index row = first; row < last; ++row) {
    *next++ = 1;
    std::array<unsigned, 4> left{};
    for (const std::uint32_t pixel : image.pixels.subspan(row * image.width, image.width)) {
      std::array<unsigned, 4> own{(pixel >> 16U) & 255U, (pixel >> 8U) & 255U, pixel & 255U, pixel >> 24U};
      for (int c = 0; c < 3 && has_alpha && own[3] > 0; ++c)
        own[c] = std::min((own[c] * 255 + own[3] / 2) / own[3], 255U);
      for (Index c = 0; c < channels; ++c) *next++ = static_cast<Bytef>(own[c] - left[c]);
      left = own;
    }
  }
  return bytes;
}

/// Raw deflate data that ends on a byte, so that the next band's can follow it.
std::string deflated(const std::vector<Bytef>& bytes, bool is_last) {
  constexpr int kMemoryLevel = 8;
  constexpr std::size_t kRoomToFlush = 16;
  z_stream stream{};
  if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, -MAX_WBITS, kMemoryLevel, Z_RLE) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, decltype(&deflateEnd)> cleanup(&stream, deflateEnd);
  std::string packed(deflateBound(&stream, bytes.size()) + kRoomToFlush, '\0');
  stream.next_in = bytes.data();
  stream.avail_in = static_cast<uInt>(bytes.size());
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = static_cast<uInt>(packed.size());
  if (deflate(&stream, is_last ? Z_FINISH : Z_SYNC_FLUSH) < 0 || stream.avail_out == 0) throw std::bad_alloc();
  packed.resize(stream.total_out);
  return packed;
}

}  // namespace

std::string encode_png(const ImageView& image, bool has_alpha) {
  constexpr Index kRowsABand = 128;
  struct Band {
    std::string packed;
    uLong checksum;
    std::size_t size;
  };
  std::vector<Band> bands(host::chunk_count(image.height, kRowsABand));
  host::parallel_chunks(image.height, kRowsABand, [&](Index first, Index last) {
    const std::vector<Bytef> rows = filtered_rows(image, has_alpha, first, last);
    bands[first / kRowsABand] = {deflated(rows, last == image.height), adler32_z(1, rows.data(), rows.size()),
                                 rows.size()};
  });
  std::string file = "\x89PNG\r\n\x1a\n";
  const char colour_type = has_alpha ? 6 : 2;
  append_chunk(file, "IHDR", big_endian(image.width) + big_endian(image.height) + std::string{8, colour_type, 0, 0, 0});
  append_chunk(file, "IDAT", "\x78\x01");  // The header of a zlib stream, which may run through many chunks.
  uLong checksum = 1;
  for (const Band& band : bands) {
    append_chunk(file, "IDAT", band.packed);
    checksum = adler32_combine(checksum, band.checksum, static_cast<z_off_t>(band.size));
  }
  append_chunk(file, "IDAT", big_endian(checksum));
  append_chunk(file, "IEND", "");
  return file;
}

}  // namespace isogon::io
