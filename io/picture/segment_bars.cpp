// A segment of an assembly has two ends, and a path through it enters by one and leaves by the other.
#include "io/picture/scene.h"

namespace isogon::io {

void draw_segment_bars(Scene& scene) {
  constexpr double kHalfLength = 0.22;  // Of the median edge.
  const Document& document = scene.product.document;
  const Attribute* from_orients = find_attribute(document.edge_attributes, "from_orient");
  const Attribute* to_orients = find_attribute(document.edge_attributes, "to_orient");
  if (from_orients == nullptr || to_orients == nullptr) return;
  // For each end of a link, 1 if it is at the end of its segment, and -1 if at the start.
  const auto sides_of = [&](Index e) {
    return std::pair(from_orients->of(e).value_or(Value{}).text == "+" ? 1.0 : -1.0,
                     to_orients->of(e).value_or(Value{}).text == "+" ? -1.0 : 1.0);
  };
  const auto unit = [](const Vec2d& vector) { return vector * (1 / (norm(vector) + 1e-300)); };
  host::Positions halves(document.size(), {0, 0});
  for (Index e = 0; const auto [u, v] : document.edges) {
    const auto [from_side, to_side] = sides_of(e++);
    halves[u] += unit(scene.vertex(v) - scene.vertex(u)) * from_side;
    halves[v] += unit(scene.vertex(u) - scene.vertex(v)) * to_side;
  }
  const std::size_t plain_style = 0;
  for (Vertex v = 0; v < document.size(); ++v) {
    // Links that leave one end in opposite directions cancel, and the bar then stands across them.
    constexpr double kClearDirection = 0.1;
    halves[v] = (norm(halves[v]) > kClearDirection ? unit(halves[v]) : widest_gap(scene, v)) *
                (kHalfLength * scene.edge_length);
    const Vec2d across = perpendicular(unit(halves[v])) * (0.9 * scene.stroke);
    const Vec2d start = scene.vertex(v) - halves[v];
    const Vec2d end = scene.vertex(v) + halves[v];
    scene.strands.push_back(
        {{start, end, end + across, start + across, start - across, end - across, end}, plain_style});
  }
  for (Index e = 0; e < std::ssize(document.edges); ++e) {
    const auto [u, v] = document.edges[e];
    const auto [from_side, to_side] = sides_of(e);
    host::Positions line{scene.vertex(u) + halves[u] * from_side, scene.vertex(v) + halves[v] * to_side};
    if (u == v)
      line.insert(line.begin() + 1, {line[0] + perpendicular(halves[u]),
                                     line[1] + perpendicular(halves[u]) + halves[u] * (0.5 * to_side)});
    if (u != v) scene.hide(scene.product.graph.arc(std::min(u, v), std::max(u, v)));
    scene.strands.push_back(
        {std::move(line), scene.colouring.of_edges.empty() ? plain_style : scene.colouring.of_edges[e]});
  }
}

}  // namespace isogon::io
