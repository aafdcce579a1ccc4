#include "host/confined/descent.h"

#include <algorithm>

#include "host/graph/flow_order.h"
#include "host/graph/parallel.h"

namespace isogon::host {
namespace {

using Depths = std::vector<double>;

class Descender {
 public:
  Descender(const Graph& graph, std::span<const std::uint8_t> pinned)
      : graph_(graph), pinned_(pinned), order_(descending_order(graph)) {}

  /// Each free vertex goes as far as it must to be `least` beyond those before it: along the flow for a `way` of 1, and
  /// against it for -1.
  Depths pushed(Depths depths, int way, double least) const {
    for (std::size_t i = 0; i < order_.size(); ++i) {
      const Vertex v = order_[way > 0 ? i : order_.size() - 1 - i];
      for (Index arc = graph_.begin(v); arc < graph_.end(v) && !is_pinned(v); ++arc)
        if (graph_.descents[arc] == -way)
          depths[v] = way * std::max(way * depths[v], way * depths[graph_.targets[arc]] + least);
    }
    return depths;
  }

  /// Only the vertices that would push a pin are moved back, and then all are moved on.
  Depths between_pins(const Depths& given, double least) const {
    Depths limits(given.size(), HUGE_VAL);
    for (Vertex v = 0; v < given.size(); ++v)
      if (is_pinned(v)) limits[v] = given[v];
    limits = pushed(std::move(limits), -1, least);
    for (Vertex v = 0; v < given.size(); ++v) limits[v] = std::min(limits[v], given[v]);
    return pushed(std::move(limits), 1, least);
  }

 private:
  bool is_pinned(Vertex v) const { return !pinned_.empty() && pinned_[v] != 0; }

  const Graph& graph_;
  std::span<const std::uint8_t> pinned_;
  std::vector<Vertex> order_;
};

template <class DepthOf>
Index count_short_descents(const Graph& graph, double least, const DepthOf& depth_of) {
  return sum_over(0, graph.size(), [&](Vertex v) {
    Index count = 0;
    for (Index arc = graph.begin(v); arc < graph.end(v); ++arc)
      count += graph.descents[arc] > 0 && !(depth_of(graph.targets[arc]) - depth_of(v) > least) ? 1 : 0;
    return count;
  });
}

Depths descend_between_pins(const Graph& graph, const Descender& descender, const Depths& given, double least) {
  constexpr int kMostTries = 10;
  constexpr double kShrink = 0.4;
  Depths best;
  Index fewest = 0;
  for (int tries = 0; tries < kMostTries && (tries == 0 || fewest > 0); ++tries, least *= kShrink) {
    Depths depths = descender.between_pins(given, least);
    const Index missed = count_short_descents(graph, 0, [&](Vertex v) { return depths[v]; });
    if (tries > 0 && missed >= fewest) continue;
    best = std::move(depths);
    fewest = missed;
  }
  return best;
}

Depths descend_freely(const Descender& descender, const Depths& given, double least) {
  std::array<Depths, 3> choices;
  parallel_for(
      2, [&](int i) { choices[i] = descender.pushed(given, i == 0 ? 1 : -1, least); }, 1);
  // The mean of two solutions is one too.
  choices[2].resize(given.size());
  std::ranges::transform(choices[0], choices[1], choices[2].begin(), [](double a, double b) { return (a + b) / 2; });
  const auto movement = [&](const Depths& depths) {
    return sum_over(0, given.size(), [&](std::size_t v) { return kernels::square(depths[v] - given[v]); });
  };
  return std::move(*std::ranges::min_element(choices, {}, movement));
}

}  // namespace

void make_arcs_descend(const Graph& graph, const Vec2d& flow, double least, std::span<const std::uint8_t> pinned,
                       std::span<Vec2d> positions) {
  constexpr double kWithinRounding = 0.999;
  Depths given(graph.size());
  for (Vertex v = 0; v < graph.size(); ++v) given[v] = dot(positions[v], flow);
  if (count_short_descents(graph, kWithinRounding * least, [&](Vertex v) { return given[v]; }) == 0) return;
  const Descender descender(graph, pinned);
  const Depths depths = std::ranges::count(pinned, 1) > 0 ? descend_between_pins(graph, descender, given, least)
                                                          : descend_freely(descender, given, least);
  for (Vertex v = 0; v < graph.size(); ++v) positions[v] += flow * (depths[v] - given[v]);
}

Index count_arcs_not_descending(const Graph& graph, std::span<const Vec2d> positions) {
  return count_short_descents(graph, 0, [&](Vertex v) { return dot(positions[v], graph.flow); });
}

}  // namespace isogon::host
