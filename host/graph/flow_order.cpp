#include "host/graph/flow_order.h"

#include <algorithm>
#include <queue>

#include "host/graph/parallel.h"

namespace isogon::host {
namespace {

using Descents = std::vector<std::int8_t>;

/// Each vertex's strongly connected component, by Kosaraju's two searches.
std::vector<Vertex> strong_components(const Graph& graph, const Descents& descents) {
  std::vector<Vertex> finished;
  std::vector<bool> is_seen(graph.size());
  std::vector<std::pair<Vertex, Index>> path;
  for (Vertex root = 0; root < graph.size(); ++root) {
    if (!is_seen[root]) path.emplace_back(root, graph.begin(root));
    is_seen[root] = true;
    while (!path.empty()) {
      const auto [v, arc] = path.back();
      ++path.back().second;
      if (arc == graph.end(v)) {
        finished.push_back(v);
        path.pop_back();
      } else if (const Vertex u = graph.targets[arc]; descents[arc] > 0 && !is_seen[u]) {
        is_seen[u] = true;
        path.emplace_back(u, graph.begin(u));
      }
    }
  }
  std::vector<Vertex> leaders(graph.size(), kNoVertex);
  std::vector<Vertex> reached;
  std::ranges::reverse(finished);
  for (const Vertex leader : finished) {
    if (leaders[leader] == kNoVertex) leaders[reached.emplace_back(leader)] = leader;
    while (!reached.empty()) {
      const Vertex v = reached.back();
      reached.pop_back();
      for (Index arc = graph.begin(v); arc < graph.end(v); ++arc)
        if (const Vertex u = graph.targets[arc]; descents[arc] < 0 && leaders[u] == kNoVertex)
          leaders[reached.emplace_back(u)] = leader;
    }
  }
  return leaders;
}

/// A place for each vertex. Sinks go last and sources first, and failing those the vertex whose arcs out most outnumber
/// its arcs in.
std::vector<double> greedy_places(const Graph& graph, const Descents& in_cycles) {
  std::vector<Index> outs(graph.size());
  std::vector<Index> ins(graph.size());
  std::vector<double> places(graph.size(), kMissing);
  const auto urgency = [&](Vertex v) { return outs[v] == 0 || ins[v] == 0 ? kMaxEdges : outs[v] - ins[v]; };
  std::priority_queue<std::pair<Index, Vertex>> queue;
  for (Vertex v = 0; v < graph.size(); ++v) {
    for (Index arc = graph.begin(v); arc < graph.end(v); ++arc)
      if (in_cycles[arc] != 0) ++(in_cycles[arc] > 0 ? outs : ins)[v];
    if (outs[v] > 0) queue.emplace(urgency(v), ~v);
  }
  for (double first = 0, last = graph.size(); !queue.empty();) {
    const Index noted = queue.top().first;
    const Vertex v = ~queue.top().second;
    queue.pop();
    if (!std::isnan(places[v]) || noted < urgency(v)) continue;
    if (noted > urgency(v)) {
      queue.emplace(urgency(v), ~v);
      continue;
    }
    places[v] = outs[v] == 0 ? last-- : first++;
    for (Index arc = graph.begin(v); arc < graph.end(v); ++arc) {
      const Vertex u = graph.targets[arc];
      if (in_cycles[arc] == 0 || !std::isnan(places[u])) continue;
      const Index before = urgency(u);
      --(in_cycles[arc] > 0 ? ins : outs)[u];
      if (urgency(u) > before) queue.emplace(urgency(u), ~u);
    }
  }
  return places;
}

/// Moves each vertex to the gap between its neighbours at which the fewest of its arcs point back. Returns whether any
/// moved.
bool sift(const Graph& graph, const Descents& in_cycles, std::vector<double>& places) {
  bool has_moved = false;
  std::vector<std::pair<double, std::int8_t>> around;
  for (Vertex v = 0; v < graph.size(); ++v) {
    around.clear();
    Index best = 0;  // Arcs that point back, beyond those that would with `v` first.
    for (Index arc = graph.begin(v); arc < graph.end(v); ++arc) {
      if (in_cycles[arc] == 0) continue;
      around.emplace_back(places[graph.targets[arc]], in_cycles[arc]);
      if (around.back().first < places[v]) best += in_cycles[arc];
    }
    std::ranges::sort(around);
    Index back = 0;
    for (std::size_t gap = 0; gap <= around.size() && !around.empty(); ++gap) {
      if (gap > 0) back += around[gap - 1].second;
      const double low = gap > 0 ? around[gap - 1].first : around[0].first - 1;
      const double high = gap < around.size() ? around[gap].first : low + 1;
      const double place = (low + high) / 2;
      if (back >= best || !(low < place && place < high)) continue;
      best = back;
      places[v] = place;
      has_moved = true;
    }
  }
  return has_moved;
}

void break_cycles(const Graph& graph, Descents& descents) {
  constexpr double kSiftingBudget = 4e6;  // Arcs, over all the passes.
  constexpr double kMostPasses = 20;
  const std::vector<Vertex> leaders = strong_components(graph, descents);
  Descents in_cycles(descents.size());
  parallel_for(graph.size(), [&](Vertex v) {
    for (Index arc = graph.begin(v); arc < graph.end(v); ++arc)
      if (leaders[graph.targets[arc]] == leaders[v]) in_cycles[arc] = descents[arc];
  });
  std::vector<double> places = greedy_places(graph, in_cycles);
  auto passes = static_cast<int>(std::clamp(kSiftingBudget / static_cast<double>(descents.size()), 1.0, kMostPasses));
  while (passes > 0 && sift(graph, in_cycles, places)) --passes;
  parallel_for(graph.size(), [&](Vertex v) {
    for (Index arc = graph.begin(v); arc < graph.end(v); ++arc)
      if (const Vertex u = graph.targets[arc]; in_cycles[arc] != 0)
        descents[arc] = std::pair(places[v], v) < std::pair(places[u], u) ? 1 : -1;
  });
}

/// Leaves out the vertices that are in a cycle, or below one.
std::vector<Vertex> order_by(const Graph& graph, const Descents& descents) {
  std::vector<Vertex> waiting(graph.size());
  parallel_for(graph.size(), [&](Vertex v) {
    waiting[v] =
        static_cast<Vertex>(std::count(descents.begin() + graph.begin(v), descents.begin() + graph.end(v), -1));
  });
  std::vector<Vertex> order;
  order.reserve(graph.size());
  for (Vertex v = 0; v < graph.size(); ++v)
    if (waiting[v] == 0) order.push_back(v);
  for (std::size_t head = 0; head < order.size(); ++head) {
    graph.prefetch_rows(std::span(order).subspan(head));
    for (Index arc = graph.begin(order[head]); arc < graph.end(order[head]); ++arc)
      if (descents[arc] > 0 && --waiting[graph.targets[arc]] == 0) order.push_back(graph.targets[arc]);
  }
  return order;
}

}  // namespace

std::vector<std::int8_t> descents_of(const Graph& graph, std::span<const Edge> arcs) {
  std::vector<std::uint8_t> is_given(graph.targets.size());
  parallel_for(arcs.size(), [&](std::size_t i) {
    if (arcs[i].u != arcs[i].v) kernels::raise_flag(&is_given[graph.arc(arcs[i].u, arcs[i].v)]);
  });
  Descents descents(graph.targets.size());
  parallel_for(graph.size(), [&](Vertex v) {
    for (Index arc = graph.begin(v); arc < graph.end(v); ++arc)
      descents[arc] = static_cast<std::int8_t>(is_given[arc] - is_given[graph.arc(graph.targets[arc], v)]);
  });
  if (order_by(graph, descents).size() < graph.size()) break_cycles(graph, descents);
  return descents;
}

std::vector<Vertex> descending_order(const Graph& graph) { return order_by(graph, graph.descents); }

}  // namespace isogon::host
