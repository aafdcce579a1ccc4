// Lays out a wheel, measures the drawing and writes a picture.
#include <isogon/isogon.h>

#include <iostream>

int main() try {
  constexpr std::size_t kSpokes = 7;
  std::vector<isogon::Edge> edges;
  for (std::size_t rim = 0; rim < kSpokes; ++rim) {
    edges.push_back({rim, kSpokes});
    edges.push_back({rim, (rim + 1) % kSpokes});
  }
  const isogon::Graph graph(kSpokes + 1, edges);
  const isogon::Drawing drawing = isogon::layout(graph, {.preset = isogon::Preset::quality});
  const isogon::Metrics metrics = isogon::measure(graph, drawing);
  std::cout << "smallest angle: " << metrics.min_angle << ", crossings: " << metrics.crossings << '\n';
  isogon::write(graph, drawing, "wheel.svg");
  return 0;
} catch (const isogon::Error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
