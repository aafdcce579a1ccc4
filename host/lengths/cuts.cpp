#include "host/lengths/cuts.h"

#include <algorithm>

#include "host/graph/search_forest.h"

namespace isogon::host {
namespace {

void add_hinges(const Graph& graph, std::span<const std::uint8_t> fixed, Cuts& found) {
  const SearchForest forest = centred_forest(graph, fixed);
  found.vertices = forest.order;
  std::vector<Vertex> fixed_before(graph.size() + 1);
  for (Vertex place = 0; place < graph.size(); ++place)
    fixed_before[place + 1] = fixed_before[place] + fixed[forest.order[place]];
  for (const Vertex v : forest.order) {
    const Vertex parent = forest.parents[v];
    const Vertex first = forest.places[v];
    const Vertex last = first + forest.sizes[v];
    if (parent == kNoVertex || forest.lows[v] < forest.places[parent] || fixed_before[last] > fixed_before[first])
      continue;
    found.cuts.push_back({Cut::Motion::swing, first, last, {parent, v}});
    if (forest.lows[v] == forest.places[parent] || forest.sizes[v] == 1) continue;
    found.cuts.push_back({Cut::Motion::twist, first, last, {parent, v}});
    found.cuts.push_back({Cut::Motion::slide, first, last, {parent, v}});
  }
}

}  // namespace

Cuts find_cuts(const Graph& graph, std::span<const std::uint8_t> fixed, Index budget) {
  Cuts found;
  add_hinges(graph, fixed, found);
  const auto size = [](const Cut& cut) { return cut.last_vertex - cut.first_vertex; };
  std::stable_sort(found.cuts.begin(), found.cuts.end(), [&](const Cut& a, const Cut& b) { return size(a) > size(b); });
  auto first = found.cuts.end();
  for (; first != found.cuts.begin() && size(first[-1]) <= budget; --first) budget -= size(first[-1]);
  found.cuts.erase(found.cuts.begin(), first);
  return found;
}

}  // namespace isogon::host
