#pragma once

#include "io/picture/png.h"
#include "io/picture/scene.h"

namespace isogon::io {

/// The edges and plain dots of a large drawing, on a transparent ground. Their ink is added up in each pixel, and its
/// logarithm sets the tone, so that both a lone edge and the structure of the densest core show.
struct DensityImage {
  DensityImage(const Scene& scene, double pixels_a_unit);

  ImageView view() const { return {pixels, width, height}; }

  double zoom;
  int width;
  int height;
  std::vector<std::uint32_t> pixels;
};

/// Edges between communities lie under those inside them, and the dots on top.
void paint_map(const Scene& scene, DensityImage& image);

/// For a page that is not itself an image.
double zoom_for_embedding(const Scene& scene);

}  // namespace isogon::io
