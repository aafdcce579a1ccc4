#include "io/picture/ink.h"

namespace isogon::io {

Strokes::Strokes(std::vector<Stroke> strokes, float dot_radius)
    : strokes_(std::move(strokes)),
      dot_radius_(dot_radius),
      colour_(strokes_.empty() ? 0 : strokes_[0].colour),
      reaches_(strokes_.size()) {
  if (std::ranges::any_of(strokes_, [&](const Stroke& stroke) { return stroke.colour != colour_; })) colour_.reset();
  host::parallel_for(strokes_.size(), [&](std::size_t s) {
    const auto [top, bottom] = std::minmax(strokes_[s].from.y, strokes_[s].to.y);
    reaches_[s] = {static_cast<std::uint16_t>(std::max(top - dot_radius - 1, 0.0F) / kRowsAStrip),
                   static_cast<std::uint16_t>((bottom + dot_radius + 1) / kRowsAStrip)};
  });
}

template <int Channels>
void Strokes::fill(Strip<Channels>& strip, Index width, Index first, Index last) const {
  constexpr std::size_t kStrokesABlock = 4096;
  constexpr Index kLeastMargin = 6;
  strip.reset(width, first, last, kLeastMargin + 2 * std::lround(dot_radius_));
  const Index own = first / kRowsAStrip;
  std::vector<std::size_t> met(kStrokesABlock + 1);
  for (std::size_t block = 0; block < strokes_.size(); block += kStrokesABlock) {
    // Without a branch, which could not be predicted.
    std::size_t count = 0;
    for (std::size_t s = block; s < std::min(block + kStrokesABlock, strokes_.size()); ++s) {
      met[count] = s;
      count += static_cast<std::size_t>(reaches_[s][0] <= own) & static_cast<std::size_t>(own <= reaches_[s][1]);
    }
    for (const std::size_t s : std::span(met).first(count))
      dot_radius_ > 0 ? strip.add_dot(strokes_[s]) : strip.add_line(strokes_[s]);
  }
}
template void Strokes::fill(Strip<1>&, Index, Index, Index) const;
template void Strokes::fill(Strip<4>&, Index, Index, Index) const;

Vec2f pixel_of(const Scene& scene, const Vec2d& on_page, double zoom) {
  return narrow(Vec2d{std::clamp(on_page.x, 0.0, scene.size.x), std::clamp(on_page.y, 0.0, scene.size.y)} * zoom);
}

void add_strokes(const Scene& scene, double zoom, const Edge& edge, Index arc, float ink, Rgb colour,
                 std::vector<Stroke>& strokes) {
  Vec2f from = pixel_of(scene, scene.vertex(edge.u), zoom);
  const auto line_to = [&](const Vec2d& on_page) {
    strokes.push_back({from, pixel_of(scene, on_page, zoom), ink, colour});
    from = strokes.back().to;
  };
  for (const Vec2d& bend : scene.product.drawing.bends_of(arc)) line_to(scene.to_page(bend));
  line_to(scene.vertex(edge.v));
}

}  // namespace isogon::io
