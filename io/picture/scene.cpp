#include "io/picture/scene.h"

#include <fmt/format.h>

#include <fmt/ranges.h>
#include <numbers>

#include "host/graph/bounds.h"

namespace isogon::io {
namespace {

/// With more edges than this as strokes, an SVG or a PDF is slow to open.
constexpr Index kMostStrokes = 200'000;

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
  const double wanted =
      std::min(std::clamp(0.36 * std::sqrt(room), std::clamp(side / 2500, 0.6, 1.6), 1.8), affordable);
  scene.is_dense = wanted < kThinnestStroke;
  scene.stroke = std::max(wanted, kThinnestStroke);
  scene.dot_radius = std::clamp(0.11 * room, scene.is_dense ? 0.8 : 0.5, scene.is_phylogeny ? 2.5 : 7.0);
}

/// The scale bar and the legend, in a row under the drawing.
void add_footer(Scene& scene, double font) {
  Vec2d pen{2 * font, scene.size.y};
  const auto write = [&](const std::string& text) {
    scene.texts.push_back({text, pen, font});
    pen.x += text_width(text, font) + 1.5 * font;
    scene.size.x = std::max(scene.size.x, pen.x);
  };
  if (scene.product.graph.has_lengths()) {
    const double fifth = scene.size.x / 5 / scene.scale;
    const double power = std::pow(10.0, std::floor(std::log10(fifth)));
    const double length = power * (fifth >= 5 * power ? 5 : (fifth >= 2 * power ? 2 : 1));
    scene.swatches.push_back({pen - Vec2d{0, font / 10}, {length * scene.scale, font / 5}, scene.inks.text});
    pen.x += length * scene.scale + font / 2;
    write(fmt::format("{:g}", length));
  }
  if (!scene.caveat.empty()) {
    if (pen.x + text_width(scene.caveat, font) > scene.size.x) pen = {2 * font, pen.y + 1.6 * font};
    write(scene.caveat);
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

/// With the sizes of the vertices, and the boxes of the groups.
host::Bounds bounds_of(const Scene& scene) {
  const host::Drawing& drawing = scene.product.drawing;
  if (!scene.product.options.frame.empty()) return host::bounds_of(scene.product.options.frame);
  host::Bounds bounds = host::bounds_of(drawing.positions);
  for (const Region& region : scene.regions) bounds.add(region.box);
  bounds.add(host::bounds_of(drawing.bends));
  for (std::size_t v = 0; v < drawing.shapes.size(); ++v) {
    const Vec2d half = widen(drawing.shapes[v].bounds());
    bounds.add({drawing.positions[v] - half, drawing.positions[v] + half});
  }
  return bounds;
}

/// Sets out all but the names, with the drawing this long and no margin.
void set_out(Scene& scene, const host::Bounds& bounds, double side) {
  scene.scale = bounds.longer_side() > 1e-200 ? side / bounds.longer_side() : 1;
  scene.size = bounds.size() * scene.scale;
  scene.side = side;
  choose_pens(scene, side);
  style_lines(scene);
  mark_vertices(scene);
  detail_edges(scene);
}

/// A tree's page grows until nearly all its taxa have room for their names.
Naming name_and_grow(Scene& scene, const host::Bounds& bounds, double longest_side, double& side) {
  constexpr Vertex kMostTaxa = 2000;
  constexpr double kGrowth = 1.45;
  constexpr double kBearableShare = 0.02;
  Naming naming = place_labels(scene, false);
  if (!scene.is_phylogeny || naming.names > kMostTaxa || naming.strained == 0) return naming;
  // A few names that no scale would help must not shrink all the others.
  constexpr double kGrowthAName = 9;
  longest_side = std::min(longest_side, side + kGrowthAName * naming.names);
  while (naming.strained > kBearableShare * naming.names && side * kGrowth <= longest_side) {
    set_out(scene, bounds, side *= kGrowth);
    naming = place_labels(scene, false);
  }
  return naming.hidden > 0 ? place_labels(scene, true) : naming;
}

/// Round a frame, as a share of its longer side. It is the same whatever the names and the legend need.
constexpr double kFrameBorder = 0.12;

/// For a drawing that is too dense for arrowheads.
std::string caveat_on_flow(const Scene& scene) {
  const Vec2d way = scene.to_page(scene.origin + scene.product.drawing.structure.flow) - scene.to_page(scene.origin);
  return fmt::format("Arcs point {}",
                     way.x == 0 ? (way.y > 0 ? "down ↓" : "up ↑") : (way.x > 0 ? "right →" : "left ←"));
}

void note_what_graphviz_would_show(const Product& product) {
  const Document& document = product.document;
  if (document.format != "dot") return;
  std::vector<std::string> left_out;
  for (const auto& [attributes, owner] :
       {std::pair{&document.vertex_attributes, "node"}, {&document.edge_attributes, "edge"}})
    for (const Attribute& attribute : *attributes)
      if (is_one_of(attribute.name(), {"style", "penwidth", "image", "peripheries", "xlabel", "arrowhead", "arrowtail",
                                       "headlabel", "taillabel"}) ||
          attribute.name() == (attributes == &document.edge_attributes ? "label" : "shape"))
        left_out.push_back(fmt::format("{} {}", owner, attribute.name()));
  if (!left_out.empty())
    product.losses.push_back(fmt::format("Graphviz does not paint this picture, so it does not show in full: {}",
                                         fmt::join(left_out, ", ")));
}

void add_margin(Scene& scene, double side) {
  host::Bounds page{{0, 0}, scene.size};
  for (const Text& text : scene.texts)
    for (const Vec2d& end : ends_of(text)) page.add(end);
  for (const Strand& strand : scene.strands) page.add(host::bounds_of(strand.points));
  double border = 0.03 * side;
  for (const Mark& mark : scene.marks)
    if (scene.product.drawing.shapes.empty()) border = std::max({border, mark.half.x + 1, mark.half.y + 1});
  if (!scene.product.options.frame.empty()) {
    page = {{0, 0}, scene.size};
    border = kFrameBorder * side;
  }
  const Vec2d padding{std::max(border, (side / 2 - page.size().x) / 2), border};
  scene.margin = padding - page.low;
  scene.size = page.size() + padding * 2.0;
  for (Text& text : scene.texts) text.at += scene.margin;
  for (auto& leader : scene.leaders)
    for (Vec2d& end : leader) end += scene.margin;
}

}  // namespace

Scene::Scene(const Product& source, Medium for_medium, double longest_side)
    : product(source),
      medium(for_medium),
      is_phylogeny(source.document.is_phylogeny()),
      captions(source.document, source.options.label_by),
      inks(inks_for(source.options.background)),
      colouring(colour_drawing(source, inks)),
      regions(regions_of(source)) {
  constexpr double kLegibleType = 11;
  constexpr double kShortestSide = 600;
  constexpr double kLongestUnasked = 3000;
  if (const double least = product.drawing.min_length; least > 0)
    caveat = fmt::format("Branches shorter than {0:g} are drawn as {0:g}", least);
  const host::Bounds bounds = io::bounds_of(*this);
  if (!bounds.empty()) origin = {bounds.low.x, product.document.y_points_down ? bounds.low.y : bounds.high.y};
  const bool is_framed = !product.options.frame.empty();
  const double vertices = is_framed ? static_cast<double>(product.options.frame.size()) : product.graph.size();
  side = std::clamp(350 * std::pow(vertices + 1, 0.18), kShortestSide, kLongestUnasked);
  if (product.drawing.type_size > 0 && !is_framed)
    side = std::max(side, std::min(kLegibleType * bounds.longer_side() / product.drawing.type_size, longest_side));
  // A size that is asked for leaves the type as it is, so a larger page has room for more names.
  if (product.options.picture_size > 0)
    side = std::clamp<double>(product.options.picture_size, kShortestSide, kLongestSheet);
  set_out(*this, bounds, side);
  const Naming naming =
      medium != Medium::viewer ? name_and_grow(*this, bounds, is_framed ? 0 : longest_side, side) : Naming();
  if (naming.hidden > 0)
    product.losses.push_back(
        fmt::format("{} of {} names are hidden for lack of room; to see them, zoom into .html output, or try {}",
                    naming.hidden, naming.names, is_phylogeny ? "a larger --picture-size" : "--size labels"));
  note_what_graphviz_would_show(product);
  if (product.drawing.structure.has_flow() && arrowheads.empty()) caveat = caveat_on_flow(*this);
  add_margin(*this, side);
  const Vec2d framed = size;
  if (is_framed) size.y -= kFrameBorder * side / 2;
  add_footer(*this, std::max(12.0, side / 90));
  if (is_framed) size = framed;
  size = {std::ceil(size.x), std::ceil(size.y)};
}

bool Scene::is_crowded() const {
  constexpr Index kFewestIfDense = 10'000;
  return product.graph.edge_count() > (is_dense ? kFewestIfDense : kMostStrokes);
}

bool Scene::has_density_image() const {
  return medium == Medium::image ? is_crowded() : medium == Medium::sheet && product.graph.edge_count() > kMostStrokes;
}

double Scene::zoom(double unasked) const {
  return product.options.picture_size > 0 ? product.options.picture_size / std::max(size.x, size.y) : unasked;
}

}  // namespace isogon::io
