#include "host/metrics/purity.h"

#include "host/geometry/point_tree.h"
#include "host/metrics/sample.h"

namespace isogon::host {

double measure_purity(const Attribute& classes, const Positions& positions) {
  constexpr std::size_t kNearest = 10;
  Positions classed;
  std::vector<std::string_view> names;
  for (Vertex v = 0; v < positions.size(); ++v) {
    const std::optional<Value> value = classes.of(v);
    if (!value || value->text.empty()) continue;
    classed.push_back(positions[v]);
    names.push_back(value->text);
  }
  if (classed.size() < 2) return 1;
  const auto size = static_cast<Vertex>(classed.size());
  const PointTree tree(classed);
  double alike = 0;
  double all = 0;
  for (const Vertex v : sample_vertices(size, size <= 200'000 ? 4000 : 1000)) {
    for (const Vertex u : tree.nearest(v, kNearest)) {
      alike += names[u] == names[v] ? 1 : 0;
      ++all;
    }
  }
  return alike / all;
}

}  // namespace isogon::host
