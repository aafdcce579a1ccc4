#include "host/graph/components.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace isogon::host {
namespace {

/// Lists the vertices of each outermost group, once.
class GroupMates {
 public:
  explicit GroupMates(const Graph& graph) : graph_(graph) {
    if (graph.groups.empty()) return;
    outermost_ = *graph.group_parents;
    for (Group g = 1; g < outermost_.size(); ++g) outermost_[g] = outermost_[g] == 0 ? g : outermost_[outermost_[g]];
    firsts_.assign(outermost_.size(), kNoVertex);
    next_.assign(graph.size(), kNoVertex);
    for (Vertex v = graph.size(); v-- > 0;)
      if (graph.groups[v] != 0) next_[v] = std::exchange(firsts_[outermost_[graph.groups[v]]], v);
  }

  /// The next vertex that shares a group with `v`, or kNoVertex once all have been given.
  Vertex take(Vertex v) {
    if (firsts_.empty()) return kNoVertex;
    Vertex& first = firsts_[outermost_[graph_.groups[v]]];
    return first == kNoVertex ? kNoVertex : std::exchange(first, next_[first]);
  }

 private:
  const Graph& graph_;
  std::vector<Group> outermost_;
  std::vector<Vertex> firsts_;
  std::vector<Vertex> next_;
};

}  // namespace

Components find_components(const Graph& graph) {
  Components found;
  kernels::reserve_large(found.order, graph.size());
  std::vector<bool> seen(graph.size());
  const auto search_from = [&](Vertex root) {
    if (seen[root]) return;
    seen[root] = true;
    found.order.push_back(root);
    for (std::size_t head = found.order.size() - 1; head < found.order.size(); ++head) {
      graph.prefetch_rows(std::span(found.order).subspan(head));
      for (const Vertex v : graph.neighbours(found.order[head])) {
        if (seen[v]) continue;
        seen[v] = true;
        found.order.push_back(v);
      }
    }
  };
  GroupMates mates(graph);
  for (Vertex root = 0; root < graph.size(); ++root) {
    if (seen[root]) continue;
    search_from(root);
    for (std::size_t i = found.starts.back(); i < found.order.size(); ++i)
      for (Vertex mate = mates.take(found.order[i]); mate != kNoVertex; mate = mates.take(found.order[i]))
        search_from(mate);
    found.starts.push_back(static_cast<Vertex>(found.order.size()));
  }
  if (found.count() == 1) return found;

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
