#include "io/picture/scene.h"

#include <fmt/format.h>

#include <numbers>

#include "host/graph/bounds.h"

namespace isogon::io {
namespace {

/// Sets the sizes of strokes and dots by how long the edges are, and how much of the page they would ink.
void choose_pens(Scene& scene, double side) {
  const host::Graph& graph = scene.product.graph;
  std::vector<float> lengths;
  double total = 0;
  graph.for_each_edge([&](Vertex u, Vertex v, Index arc) {
    if (graph.length(arc) == 0) return;
    lengths.push_back(static_cast<float>(norm(scene.vertex(u) - scene.vertex(v))));
    total += lengths.back();
  });
  const auto median = lengths.begin() + std::ssize(lengths) / 2;
  std::nth_element(lengths.begin(), median, lengths.end());
  const double spacing = side / std::sqrt(graph.size() + 1.0);
  scene.edge_length = lengths.empty() ? spacing : *median;
  const double room = std::min(std::sqrt(scene.edge_length * spacing), spacing);
  const double affordable = 0.12 * side * side / (total + 1);
  const double wanted = std::min(std::clamp(0.36 * std::sqrt(room), std::max(0.6, side / 2500), 1.8), affordable);
  constexpr double kThinnestStroke = 0.5;
  const bool is_dense = wanted < kThinnestStroke;
  scene.stroke = std::max(wanted, kThinnestStroke);
  style_lines(scene, is_dense);
  scene.dot_radius = std::clamp(0.11 * room, is_dense ? 0.8 : 0.5, scene.is_phylogeny ? 3.0 : 7.0);
  scene.dots_everywhere = !scene.is_phylogeny && (scene.edge_length > 8 || is_dense);
}

/// The scale bar and the legend, in a row under the drawing.
void add_footer(Scene& scene, double font) {
  Vec2d pen{2 * font, scene.size.y};
  const auto write = [&](const std::string& text) {
    scene.texts.push_back({text, pen, font});
    pen.x += text_width(text, font) + 1.5 * font;
  };
  if (scene.product.graph.has_lengths()) {
    const double fifth = scene.size.x / 5 / scene.scale;
    const double power = std::pow(10.0, std::floor(std::log10(fifth)));
    const double length = power * (fifth >= 5 * power ? 5 : (fifth >= 2 * power ? 2 : 1));
    scene.swatches.push_back({pen - Vec2d{0, font / 10}, {length * scene.scale, font / 5}, kTextColour});
    pen.x += length * scene.scale + font / 2;
    write(fmt::format("{:g}", length));
  }
  if (!scene.caveat.empty()) {
    if (pen.x + text_width(scene.caveat, font) > scene.size.x) pen = {2 * font, pen.y + 1.6 * font};
    write(scene.caveat);
    scene.size.x = std::max(scene.size.x, pen.x);
  }
  if (!scene.colouring.legend.empty()) write(scene.colouring.title);
  for (const auto& [name, colour] : scene.colouring.legend) {
    if (pen.x + text_width(name, font) + 3 * font > scene.size.x) pen = {2 * font, pen.y + 1.6 * font};
    scene.swatches.push_back({pen - Vec2d{0, 0.4 * font}, {0.8 * font, 0.8 * font}, colour});
    pen.x += 1.1 * font;
    write(name);
  }
  if (pen.x > 2 * font) scene.size.y = pen.y + 2 * font;
}

}  // namespace

Scene::Scene(const Product& source)
    : product(source), is_phylogeny(source.document.is_phylogeny()), colouring(colour_drawing(source)) {
  if (const double least = product.drawing.min_length; least > 0)
    caveat = fmt::format("Branches shorter than {0:g} are drawn as {0:g}", least);
  host::Bounds bounds = host::bounds_of(product.drawing.positions);
  bounds.add(host::bounds_of(product.drawing.bends));
  const double side = std::clamp(350 * std::pow(product.graph.size() + 1.0, 0.18), 600.0, 4000.0);
  if (!bounds.empty()) origin = {bounds.low.x, product.document.y_points_down ? bounds.low.y : bounds.high.y};
  scale = bounds.longer_side() > 1e-200 ? side / bounds.longer_side() : 1;
  size = bounds.size() * scale;
  choose_pens(*this, side);

  texts = place_labels(*this);
  host::Bounds page{{0, 0}, size};
  for (const Text& text : texts) page.add(far_end(text));
  const double border = 0.03 * side;
  const Vec2d padding{std::max(border, (side / 2 - page.size().x) / 2), border};
  margin = padding - page.low;
  size = page.size() + padding * 2.0;
  for (Text& text : texts) text.at += margin;
  add_footer(*this, std::max(12.0, side / 90));
  size = {std::ceil(size.x), std::ceil(size.y)};
}

}  // namespace isogon::io
