#include "io/graphviz/dot_geometry.h"

#include <fmt/format.h>

#include "host/geometry/detours.h"
#include "host/geometry/group_tree.h"
#include "host/geometry/shape_grid.h"
#include "io/graphviz/node_sizes.h"
#include "io/look/own_look.h"

namespace isogon::io {
namespace {

/// A drawing that is already at the scale of points stays as it is. Any other gets edges of about an inch.
double points_per_unit(const Product& product) {
  const double drawn = mean_drawn_length(product.graph, product.drawing.positions);
  const double mean = drawn > 0 ? drawn : 1;
  return mean >= 18 && mean <= 2000 ? 1 : kPointsAnInch * std::pow(10.0, -std::floor(std::log10(mean) + 0.3));
}

Vec2d step_toward(const Vec2d& from, const Vec2d& to, double length) {
  return from + limited((to - from) * 0.5, length);
}

std::string dot_point(const Vec2d& at) { return fmt::format("{},{}", at.x, at.y); }

/// The cubic pieces of a line whose corners are rounded over this length.
std::string rounded_line(const host::Positions& line, double rounding) {
  std::string text = fmt::format("{0} {0}", dot_point(line[0]));
  for (std::size_t i = 1; i + 1 < line.size(); ++i) {
    const std::string corner = dot_point(line[i]);
    text += rounding == 0
                ? fmt::format(" {0} {0} {0}", corner)
                : fmt::format(" {0} {0} {1} {1} {2} {2}", dot_point(step_toward(line[i], line[i - 1], rounding)),
                              corner, dot_point(step_toward(line[i], line[i + 1], rounding)));
  }
  return text + fmt::format(" {0} {0}", dot_point(line.back()));
}

}  // namespace

std::vector<host::Shape> with_gaps(std::vector<host::Shape> shapes) {
  constexpr float kHalfGap = 8;
  for (host::Shape& shape : shapes) shape.half += {kHalfGap, kHalfGap};
  return shapes;
}

DotGeometry::DotGeometry(const Product& product, std::vector<host::Shape> shapes)
    : product_(product), shapes_(std::move(shapes)), may_grow_(product.document.pinned.empty()) {
  set_scale(points_per_unit(product));
  part_nodes();
  if (product.drawing.structure.groups && may_grow_) part_groups();
  if (is_diagram_sized(product.document)) clear_edges();
}

void DotGeometry::set_scale(double scale) {
  scale_ = scale;
  points_ = product_.drawing.positions;
  for (Vec2d& point : points_) point = point * scale;
}

void DotGeometry::part_nodes() {
  constexpr double kMostGrowth = 40;
  constexpr double kGrowthIfInVain = 3;
  // A large drawing that was made for sizes is packed as tightly as they allow, and gaps would double its area.
  const bool wants_gaps = product_.drawing.shapes.empty() || is_diagram_sized(product_.document);
  double growth = may_grow_ && wants_gaps ? host::growth_to_part(points_, with_gaps(shapes_), kMostGrowth) : HUGE_VAL;
  if (!std::isfinite(growth)) growth = host::growth_to_part(points_, shapes_, may_grow_ ? kMostGrowth : 1);
  if (!std::isfinite(growth))
    product_.losses.emplace_back("Graphviz may draw some nodes on others, since they have to be so close together");
  set_scale(scale_ * (std::isfinite(growth) ? growth : (may_grow_ ? kGrowthIfInVain : 1)));
}

void DotGeometry::part_groups() {
  constexpr double kLeastPadding = 4;
  constexpr double kGrowth = 1.15;
  constexpr int kMostGrowths = 25;
  const host::Grouping& groups = *product_.drawing.structure.groups;
  const host::GroupTree tree(groups.of_vertices, groups.parents);
  const Index unavoidable = tree.count_overlapping(points_, {});
  for (int i = 0; i < kMostGrowths && unavoidable == 0 && tree.count_overlapping(points_, shapes_, kLeastPadding) > 0;
       ++i)
    set_scale(scale_ * kGrowth);
}

/// Edges stay straight if a little growth clears them all. Otherwise they bend, and the drawing grows only as much as
/// the bends need.
void DotGeometry::clear_edges() {
  constexpr double kGrowthForBends = 1.1;
  constexpr double kMostGrowth = 1.5;
  const double usual = scale_;
  for (const double growth : {1.0, kGrowthForBends, 1.2, 1.35, kMostGrowth}) {
    if (may_grow_) set_scale(usual * growth);
    if (blocked_edges().empty()) return;
    if (!may_grow_) break;
  }
  Index left = 0;
  for (const double growth : {kGrowthForBends, kMostGrowth}) {
    if (may_grow_) set_scale(usual * growth);
    left = route_blocked_edges();
    if (left == 0) return;
    if (!may_grow_) break;
  }
  product_.warnings.push_back(
      fmt::format("{} of {} edges pass behind a node that they do not end at", left, product_.document.edges.size()));
}

host::Positions DotGeometry::line_of(Index e) const {
  const Edge edge = product_.document.edges[e];
  host::Positions line{points_[edge.u]};
  for (const Vec2d& bend : product_.drawing.bends_of(product_.graph, edge)) line.push_back(bend * scale_);
  line.push_back(points_[edge.v]);
  return line;
}

std::vector<host::Bounds> DotGeometry::boxes() const {
  const OwnLook look(product_.document);
  std::vector<host::Bounds> found(points_.size());
  for (Vertex v = 0; v < found.size(); ++v)
    if (!look.is_invisible(v)) found[v] = host::bounds_of(points_, shapes_, v);
  return found;
}

std::vector<Index> DotGeometry::blocked_edges() const {
  const std::vector<Edge>& edges = product_.document.edges;
  const std::vector<host::Bounds> all = boxes();
  const host::Detours detours(all);
  const OwnLook look(product_.document);
  std::vector<Index> blocked;
  for (Index e = 0; e < std::ssize(edges); ++e)
    if (edges[e].u != edges[e].v && !look.is_edge_invisible(e) && detours.is_blocked(edges[e], line_of(e)))
      blocked.push_back(e);
  return blocked;
}

Index DotGeometry::route_blocked_edges() {
  constexpr std::array kMargins{7.0, 11.0, 15.0};  // Edges take them in turn, so that few meet at a corner.
  constexpr double kTightMargin = 3;
  const std::vector<Index> blocked = blocked_edges();
  const std::vector<host::Bounds> all = boxes();
  const host::Detours detours(all);
  std::vector<std::optional<host::Positions>> found(blocked.size());
  const auto route = [&](std::size_t i) {
    for (const double margin : {kMargins[i % kMargins.size()], kTightMargin})
      if (!found[i]) found[i] = detours.route(product_.document.edges[blocked[i]], line_of(blocked[i]), margin);
  };
  host::parallel_for(blocked.size(), route, 8);
  routes_.clear();
  for (std::size_t i = 0; i < blocked.size(); ++i)
    if (const std::optional<host::Positions>& line = found[i]) routes_.emplace(blocked[i], *line);
  return std::ssize(blocked) - std::ssize(routes_);
}

Vec2d DotGeometry::exit_toward(Vertex v, const Vec2d& toward) const {
  const OwnLook look(product_.document);
  const Form form = look.form_of(v).value_or(look.text(v, {"shape"}).empty() ? Form::ellipse : Form::box);
  const Vec2d along = toward - points_[v];
  const Vec2d half = widen(shapes_[v].half) + Vec2d{1e-9, 1e-9};
  const Vec2d share{std::abs(along.x) / half.x, std::abs(along.y) / half.y};
  const double outside =
      form == Form::ellipse ? norm(share) : (form == Form::diamond ? share.x + share.y : std::max(share.x, share.y));
  return outside > 1 ? points_[v] + along * (1 / outside) : points_[v];
}

std::string DotGeometry::spline_of(Index e, bool is_directed) const {
  constexpr double kArrowLength = 10;
  constexpr double kRounding = 6;
  const Document& document = product_.document;
  const auto route = routes_.find(e);
  if (route == routes_.end() && product_.drawing.bends_of(product_.graph, document.edges[e]).empty()) return "";
  host::Positions line = route != routes_.end() ? route->second : line_of(e);
  line.front() = exit_toward(document.edges[e].u, line[1]);
  line.back() = exit_toward(document.edges[e].v, line[line.size() - 2]);
  const Attribute* directions = document.format == "dot" ? find_attribute(document.edge_attributes, "dir") : nullptr;
  const Value usual{is_directed ? "forward" : "none"};
  const std::string_view direction = (directions != nullptr ? directions->of(e).value_or(usual) : usual).text;
  // Graphviz draws an arrowhead only where the spline stops short, and names its tip.
  std::string tips;
  if (direction == "back" || direction == "both") {
    tips += fmt::format("s,{} ", dot_point(line[0]));
    line[0] = step_toward(line[0], line[1], kArrowLength);
  }
  if (direction == "forward" || direction == "both") {
    tips += fmt::format("e,{} ", dot_point(line.back()));
    line.back() = step_toward(line.back(), line[line.size() - 2], kArrowLength);
  }
  return tips + rounded_line(line, route != routes_.end() ? kRounding : 0);
}

}  // namespace isogon::io
