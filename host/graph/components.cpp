#include "host/graph/components.h"

#include <algorithm>
#include <numeric>

namespace isogon::host {

Components find_components(const Graph& graph) {
  Components found;
  found.order.reserve(graph.size());
  std::vector<bool> seen(graph.size());
  for (Vertex root = 0; root < graph.size(); ++root) {
    if (seen[root]) continue;
    seen[root] = true;
    found.order.push_back(root);
    for (std::size_t head = found.starts.back(); head < found.order.size(); ++head) {
      graph.prefetch_rows(std::span(found.order).subspan(head));
      for (const Vertex v : graph.neighbours(found.order[head])) {
        if (seen[v]) continue;
        seen[v] = true;
        found.order.push_back(v);
      }
    }
    found.starts.push_back(static_cast<Vertex>(found.order.size()));
  }

  std::vector<Vertex> ranking(found.count());
  std::iota(ranking.begin(), ranking.end(), 0);
  std::stable_sort(ranking.begin(), ranking.end(), [&](Vertex a, Vertex b) { return found.size(a) > found.size(b); });
  Components sorted;
  sorted.order.reserve(graph.size());
  for (const Vertex c : ranking) {
    sorted.order.insert(sorted.order.end(), found.order.begin() + found.starts[c],
                        found.order.begin() + found.starts[c + 1]);
    sorted.starts.push_back(static_cast<Vertex>(sorted.order.size()));
  }
  return sorted;
}

}  // namespace isogon::host
