#include <numeric>

#include "host/geometry/point_tree.h"
#include "io/picture/scene.h"

namespace isogon::io {
namespace {

constexpr Vertex kMostKeptApart = 500;

double radius_of(const Mark& mark) { return std::max(mark.half.x, mark.half.y); }

/// At the sizes that room was made for.
std::vector<Mark> true_marks(const Scene& scene, const OwnLook& look) {
  constexpr double kLeastRadius = 0.6;
  const host::Drawing& drawing = scene.product.drawing;
  std::vector<Mark> marks;
  for (Vertex v = 0; const host::Shape& shape : drawing.shapes) {
    const Vec2d half = widen(shape.bounds()) * scene.scale;
    const bool is_box = shape.half.x > 0;
    // A box that only just holds a name cannot be made round, nor a disc square.
    const bool has_own_form = is_box && drawing.type_size == 0;
    marks.push_back({{std::max(half.x, kLeastRadius), std::max(half.y, kLeastRadius)},
                     has_own_form ? look.form_of(v).value_or(Form::box) : (is_box ? Form::box : Form::ellipse),
                     is_box && drawing.type_size > 0 && look.text(v, {"shape"}) != "point"});
    ++v;
  }
  return marks;
}

/// The file's own sizes, in proportion to one another. Empty if it has neither sizes nor forms.
std::vector<Mark> proportional_marks(const Scene& scene, const OwnLook& look) {
  constexpr double kLargestInDots = 4;
  constexpr double kSmallestInDots = 0.45;
  const Document& document = scene.product.document;
  if (document.vertex_attributes.empty() && document.native.of_vertices.empty()) return {};
  std::vector<Mark> marks(document.size(), {{0, 0}});
  std::vector<double> radii;
  bool has_forms = false;
  for (Vertex v = 0; v < document.size(); ++v) {
    marks[v].half = widen(look.shape_of(v).value_or(host::Shape{}).bounds());
    if (const Form form = look.form_of(v).value_or(Form::ellipse); form != Form::none) marks[v].form = form;
    has_forms = has_forms || marks[v].form != Form::ellipse;
    if (radius_of(marks[v]) > 0) radii.push_back(radius_of(marks[v]));
  }
  if (radii.empty() && !has_forms) return {};
  std::ranges::sort(radii);
  const double factor =
      radii.empty() ? 0 : scene.dot_radius / std::max(radii[radii.size() / 2], radii.back() / kLargestInDots);
  for (Mark& mark : marks) {
    const double least = scene.dot_radius * (radius_of(mark) > 0 ? kSmallestInDots : 1);
    mark.half = {std::max(mark.half.x * factor, least), std::max(mark.half.y * factor, least)};
  }
  return marks;
}

/// All shrink together for as long as they stay plain to see, and then only those that still touch.
void keep_marks_apart(Scene& scene) {
  constexpr double kGap = 1.15;
  constexpr double kLeastShare = 0.55;
  constexpr double kLeastRadius = 0.7;
  constexpr std::size_t kNearest = 6;
  host::Positions points;
  for (const Vertex v : scene.dots) points.push_back(scene.vertex(v));
  if (points.size() < 2) return;
  const host::PointTree tree(points);
  const auto size_of = [&](Vertex i) {
    const Mark mark = scene.mark(scene.dots[i]);
    return mark.form == Form::ellipse ? radius_of(mark) : norm(mark.half);
  };
  std::vector<double> shares(points.size(), 1);
  for (Vertex i = 0; i < points.size(); ++i) {
    for (const Vertex j : tree.nearest(i, kNearest)) {
      // Vertices that their lengths put at one point share a dot.
      const double distance = norm(points[i] - points[j]);
      if (distance < kLeastRadius && (scene.is_phylogeny || scene.product.graph.has_lengths())) continue;
      for (const Vertex each : {i, j})
        shares[each] = std::min(shares[each], distance / (kGap * (size_of(i) + size_of(j))));
    }
  }
  const double least = std::ranges::min(shares);
  const double common = std::max(least, kLeastShare);
  if (least < common) scene.marks.resize(scene.product.graph.size(), scene.mark(0));
  scene.dot_radius *= common;
  for (Vertex i = 0; i < points.size() && !scene.marks.empty(); ++i) {
    Mark& mark = scene.marks[scene.dots[i]];
    mark.half = mark.half * std::max(std::min(common, shares[i]), std::min(kLeastRadius / radius_of(mark), 1.0));
  }
}

}  // namespace

double Mark::reach(const Vec2d& direction) const {
  const Vec2d share{std::abs(direction.x) / half.x, std::abs(direction.y) / half.y};
  if (form == Form::diamond) return 1 / (share.x + share.y);
  return 1 / (form == Form::box || form == Form::none ? std::max(share.x, share.y) : norm(share));
}

host::Positions Mark::corners(const Vec2d& centre) const {
  static const std::array<host::Positions, 6> kUnitCorners{
      {{},
       {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}},
       {{0, -1}, {1, 0}, {0, 1}, {-1, 0}},
       {{0, -1}, {1, 0.7}, {-1, 0.7}},
       {{-1, 0}, {-0.55, -1}, {0.55, -1}, {1, 0}, {0.55, 1}, {-0.55, 1}},
       {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}}};
  host::Positions points = kUnitCorners[static_cast<std::size_t>(form)];
  for (Vec2d& point : points) point = centre + Vec2d{point.x * half.x, point.y * half.y};
  return points;
}

Rgb Scene::fill_of(Vertex v) const {
  constexpr double kPaleBehindName = 0.88;
  const Mark own = mark(v);
  const Rgb colour = colouring.of_vertices.empty() ? inks.vertex : colouring.palette[colouring.of_vertices[v]];
  if (colour != inks.vertex || !own.holds_name) return colour;
  return own.form == Form::none ? inks.paper : blend(colour, inks.paper, kPaleBehindName);
}

std::optional<Rgb> Scene::outline_of(Vertex v) const {
  constexpr double kLeastRadius = 2;
  constexpr double kDarker = 0.55;
  const Mark own = mark(v);
  if (own.form == Form::none || radius_of(own) < kLeastRadius || fill_of(v) == inks.vertex) return std::nullopt;
  return blend(fill_of(v), inks.text, kDarker);
}

void mark_vertices(Scene& scene) {
  constexpr double kEdgeThatShowsDots = 8;
  const host::Graph& graph = scene.product.graph;
  const OwnLook look(scene.product.document);
  const bool is_true = !scene.product.drawing.shapes.empty();
  scene.marks = is_true ? true_marks(scene, look) : proportional_marks(scene, look);
  const bool paints_all = !scene.marks.empty() || !scene.colouring.of_vertices.empty() ||
                          (!scene.is_phylogeny && (scene.edge_length > kEdgeThatShowsDots || scene.is_dense));
  scene.dots.clear();
  for (Vertex v = 0; v < graph.size(); ++v)
    if (paints_all || graph.degree(v) == 0 || (scene.is_phylogeny && is_taxon(scene, v))) scene.dots.push_back(v);
  std::erase_if(scene.dots, [&](Vertex v) { return look.is_invisible(v); });
  if (!is_true && scene.dots.size() <= kMostKeptApart) keep_marks_apart(scene);
  if (scene.marks.empty() && scene.colouring.of_vertices.empty()) return;
  std::ranges::stable_sort(scene.dots, {}, [&](Vertex v) {
    return std::pair(-radius_of(scene.mark(v)),
                     scene.colouring.of_vertices.empty() ? 0 : scene.colouring.of_vertices[v]);
  });
}

bool is_taxon(const Scene& scene, Vertex v) {
  if (scene.product.graph.degree(v) <= 1) return true;
  const std::string caption = scene.captions.of(v);
  return caption.find_first_not_of("0123456789./eE+-") != std::string::npos;
}

std::vector<Vertex> by_importance(const Scene& scene) {
  const Product& product = scene.product;
  const OwnLook look(product.document);
  std::vector<float> sizes(product.graph.size());
  for (Vertex v = 0; v < sizes.size() && !scene.marks.empty() && product.drawing.type_size == 0; ++v)
    sizes[v] =
        norm((product.drawing.shapes.empty() ? look.shape_of(v).value_or(host::Shape{}) : product.drawing.shapes[v])
                 .bounds());
  std::vector<Vertex> order(sizes.size());
  std::iota(order.begin(), order.end(), 0);
  std::erase_if(order, [&](Vertex v) { return look.is_invisible(v); });
  std::ranges::stable_sort(order, std::greater<>(),
                           [&](Vertex v) { return std::pair(sizes[v], product.graph.degree(v)); });
  return order;
}

}  // namespace isogon::io
