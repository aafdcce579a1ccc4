// Arrowheads, loops and parallel edges.
#include <map>

#include "host/geometry/direction.h"
#include "io/picture/scene.h"

namespace isogon::io {
namespace {

constexpr std::size_t kMostStrands = 7;  ///< Between two vertices, or at one. More would only be a blot.
constexpr int kCurveSteps = 16;

Vec2d unit_along(const Vec2d& vector) { return norm(vector) > 0 ? vector * (1 / norm(vector)) : Vec2d{1, 0}; }

class EdgeDetailer {
 public:
  explicit EdgeDetailer(Scene& scene)
      : scene_(scene),
        document_(scene.product.document),
        dot_directions_(document_.format == "dot" ? find_attribute(document_.edge_attributes, "dir") : nullptr) {}

  void add_loops(Vertex v, std::span<const Index> edges) {
    const Vec2d centre = scene_.vertex(v);
    const Vec2d outward = widest_gap(scene_, v);
    const double reach = scene_.mark(v).reach(outward);
    for (std::size_t k = 0; k < edges.size(); ++k) {
      // A circle that passes just inside the vertex's outline.
      const double radius = std::clamp(0.14 * scene_.edge_length, 2.5, 10.0) * (1 + 0.4 * static_cast<double>(k));
      const Vec2d middle = centre + outward * (reach + 0.6 * radius);
      host::Positions points;
      for (int step = 0; step <= 2 * kCurveSteps; ++step)
        points.push_back(middle - times(outward, host::direction_at(0.5 * step / kCurveSteps)) * radius);
      scene_.strands.push_back({std::move(points), style_of(edges[k])});
    }
  }

  void add_edges(Vertex u, Vertex v, std::span<const Index> edges) {
    const Index arc = scene_.product.graph.arc(u, v);
    host::Positions line{scene_.vertex(u)};
    for (const Vec2d& bend : scene_.product.drawing.bends_of(arc)) line.push_back(scene_.to_page(bend));
    line.push_back(scene_.vertex(v));
    // An edge and its like reverse are one line: with two heads, or as a list names an edge from both its ends.
    const bool is_one_line =
        edges.size() == 1 || line.size() > 2 || (edges.size() == 2 && are_mirrors(edges[0], edges[1]));
    if (is_one_line) {
      for (const Index e : edges) add_heads(e, u, line);
      return;
    }
    scene_.hide(arc);
    const Vec2d chord = line[1] - line[0];
    const double spacing = std::min(0.4 * norm(chord) / static_cast<double>(edges.size() + 1), 8 * scene_.stroke);
    for (std::size_t k = 0; k < edges.size(); ++k) {
      const Vec2d bulge = perpendicular(unit_along(chord)) *
                          (spacing * (static_cast<double>(2 * k + 1) - static_cast<double>(edges.size())) / 2);
      host::Positions points;
      for (int step = 0; step <= kCurveSteps; ++step) {
        const double share = 1.0 * step / kCurveSteps;
        points.push_back(line[0] + chord * share + bulge * (4 * share * (1 - share)));
      }
      add_heads(edges[k], u, points);
      scene_.strands.push_back({std::move(points), style_of(edges[k])});
    }
  }

 private:
  std::size_t style_of(Index e) const { return scene_.colouring.of_edges.empty() ? 0 : scene_.colouring.of_edges[e]; }

  bool are_mirrors(Index a, Index b) const {
    const auto agrees = [&](const Attribute& attribute) {
      return is_one_of(attribute.name(), {"id", "key"}) ||
             attribute.of(a).value_or(Value{}).text == attribute.of(b).value_or(Value{}).text;
    };
    return document_.directed[a] == document_.directed[b] && document_.edges[a].u != document_.edges[b].u &&
           std::ranges::all_of(document_.edge_attributes, agrees);
  }

  /// `line` starts at the vertex `first`.
  void add_heads(Index e, Vertex first, const host::Positions& line) {
    const std::string_view given = dot_directions_ != nullptr ? dot_directions_->of(e).value_or(Value{}).text : "";
    // With both ends marked, the marks are likely to be other than arrows.
    const bool is_marked_otherwise =
        given == "both" && find_attribute(document_.edge_attributes, "arrowtail") != nullptr;
    if (is_marked_otherwise || (scene_.is_phylogeny && !scene_.product.drawing.structure.has_flow())) return;
    const std::string_view direction = !given.empty() ? given : (document_.directed[e] ? "forward" : "none");
    const auto [source, target] = document_.edges[e];
    for (const auto& [v, other_way] : {std::pair{target, "back"}, {source, "forward"}}) {
      if (direction == "none" || direction == other_way) continue;
      const Vec2d centre = scene_.vertex(v);
      const Vec2d chord = line.back() - line.front();
      const double shown =
          norm(chord) - scene_.mark(source).reach(unit_along(chord)) - scene_.mark(target).reach(unit_along(chord));
      const double length = std::min(6 * scene_.stroke, 0.5 * shown);
      constexpr double kShortestSeen = 2.5;
      if (length < kShortestSeen) continue;
      // The first point of the line that is clear of the vertex and the head.
      Vec2d from{0, 0};
      for (std::size_t i = 1; i < line.size() && norm(from) <= scene_.mark(v).reach(unit_along(from)) + length / 2; ++i)
        from = line[v == first ? i : line.size() - 1 - i] - centre;
      scene_.arrowheads.push_back({v, unit_along(from), length, style_of(e)});
    }
  }

  Scene& scene_;
  const Document& document_;
  const Attribute* dot_directions_;
};

}  // namespace

Vec2d widest_gap(const Scene& scene, Vertex v) {
  const host::Graph& graph = scene.product.graph;
  std::vector<double> turns;
  for (Index arc = graph.begin(v); arc < graph.end(v); ++arc) {
    const std::span<const Vec2d> bends = scene.product.drawing.bends_of(arc);
    const Vec2d along = (bends.empty() ? scene.vertex(graph.targets[arc]) : scene.to_page(bends[0])) - scene.vertex(v);
    turns.push_back(std::atan2(along.y, along.x) / (2 * std::numbers::pi));
  }
  if (turns.empty()) return {1, 0};
  std::ranges::sort(turns);
  turns.push_back(turns.front() + 1);
  std::size_t widest = 1;
  for (std::size_t i = 2; i < turns.size(); ++i)
    if (turns[i] - turns[i - 1] > turns[widest] - turns[widest - 1]) widest = i;
  return host::direction_at((turns[widest] + turns[widest - 1]) / 2);
}

std::array<Vec2d, 3> Scene::corners_of(const Arrowhead& head) const {
  constexpr double kHalfWidth = 0.36;
  const Vec2d tip = vertex(head.at) + head.from * mark(head.at).reach(head.from);
  const Vec2d base = tip + head.from * head.length;
  const Vec2d aside = perpendicular(head.from) * (kHalfWidth * head.length);
  return {tip, base + aside, base - aside};
}

void detail_edges(Scene& scene) {
  constexpr std::size_t kMostEdges = 30'000;
  const std::vector<Edge>& edges = scene.product.document.edges;
  scene.strands.clear();
  scene.arrowheads.clear();
  if (scene.is_dense || edges.size() > kMostEdges) return;
  if (scene.product.document.format == "gfa" && scene.product.drawing.bends_per_edge == 0 &&
      !scene.product.drawing.structure.has_flow())
    return draw_segment_bars(scene);
  const OwnLook look(scene.product.document);
  std::map<std::pair<Vertex, Vertex>, std::vector<Index>> between;
  for (Index e = 0; const auto [u, v] : edges) {
    if (!look.is_edge_invisible(e) && between[std::minmax(u, v)].size() < kMostStrands)
      between[std::minmax(u, v)].push_back(e);
    ++e;
  }
  // A matrix's full diagonal says nothing about its graph.
  const auto is_loop = [](const auto& entry) { return entry.first.first == entry.first.second; };
  if (scene.product.document.format == "mtx" && std::ranges::count_if(between, is_loop) == scene.product.graph.size())
    std::erase_if(between, is_loop);
  EdgeDetailer detailer(scene);
  for (const auto& [ends, some] : between)
    ends.first == ends.second ? detailer.add_loops(ends.first, some)
                              : detailer.add_edges(ends.first, ends.second, some);
}

}  // namespace isogon::io
