#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace isogon::io {

/// Pixels as cairo has them: rows of 0xAARRGGBB, with the colours multiplied by the alpha.
struct ImageView {
  std::span<const std::uint32_t> pixels;
  int width;
  int height;
};

/// The bytes of a PNG file. Bands of rows are compressed on all threads, which libpng cannot do.
std::string encode_png(const ImageView& image, bool has_alpha);

}  // namespace isogon::io
