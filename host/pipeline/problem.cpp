#include "host/pipeline/problem.h"

#include <numeric>
#include <utility>

#include "host/geometry/coincidence.h"
#include "host/graph/bounds.h"
#include "host/graph/components.h"
#include "host/graph/derived.h"
#include "host/graph/parallel.h"
#include "host/graph/paths.h"
#include "host/lengths/attainable.h"

namespace isogon::host {
namespace {

/// An edge needs a direction, so one of no length gets a sliver, whose length is returned.
double lengthen_zeros(Graph& graph) {
  float shortest = 1;
  for (const float length : graph.lengths) shortest = length > 0 ? std::min(shortest, length) : shortest;
  const float sliver = std::max(1e-3F * shortest, 1e-12F);
  for (float& length : graph.lengths) length = std::max(length, sliver);
  return sliver;
}

/// A start that is mostly repeats is a placeholder, such as all zeros, and says nothing about those vertices.
void forget_placeholders(Problem& problem) {
  const std::vector<Vertex> repeats = coincident_vertices(problem.known, problem.pinned);
  if (2 * std::ssize(repeats) < std::ranges::count_if(problem.known, is_known)) return;
  for (const Vertex v : repeats)
    if (problem.pinned[v] == 0) problem.known[v] = kNowhere;
}

/// How long an edge of length 1 is in the start, or 0 if the start does not say.
double scale_of_start(const Problem& problem) {
  const Positions& known = problem.known;
  double drawn = 0;
  double wanted = 0;
  problem.graph.for_each_edge([&](Vertex u, Vertex v, Index arc) {
    if (!is_known(known[u]) || !is_known(known[v])) return;
    drawn += norm(known[u] - known[v]);
    wanted += problem.graph.length(arc);
  });
  if (drawn > 0 && wanted > 0) return drawn / wanted;
  const auto source = static_cast<Vertex>(std::ranges::find_if(known, is_known) - known.begin());
  std::vector<double> paths;
  shortest_paths(problem.graph, source, paths);
  for (Vertex v = 0; v < known.size(); ++v) {
    if (!is_known(known[v]) || std::isinf(paths[v])) continue;
    drawn += norm(known[v] - known[source]);
    wanted += paths[v];
  }
  constexpr double kStraightnessOfPaths = 0.8;
  return wanted > 0 ? drawn / (kStraightnessOfPaths * wanted) : 0;
}

/// The middle of the known positions, which a few strays do not shift.
Vec2d median_of_known(const Positions& positions) {
  Positions known;
  std::ranges::copy_if(positions, std::back_inserter(known), is_known);
  const auto middle = known.begin() + std::ssize(known) / 2;
  const auto median = [&](double Vec2d::*axis) {
    std::ranges::nth_element(known, middle, {}, axis);
    return (*middle).*axis;
  };
  return {median(&Vec2d::x), median(&Vec2d::y)};
}

/// How far from the origin a start is followed, in typical edges. Kernels square distances in floats, and far beyond
/// this a double cannot tell the two ends of an edge apart.
double furthest_start(const Graph& graph) {
  constexpr double kLeast = 1e12;
  constexpr double kMost = 1e17;
  return std::clamp(std::accumulate(graph.lengths.begin(), graph.lengths.end(), 0.0), kLeast, kMost);
}

void adopt_start(Problem& problem) {
  Bounds bounds;
  for (const Vec2d& position : problem.known)
    if (is_known(position)) bounds.add(position);
  problem.origin = bounds.centre();
  const double scale = scale_of_start(problem);
  if (!problem.graph.has_lengths() && scale > 0) problem.unit = scale;
  // Lengths set the scale, so a start at another is resized, unless pins hold it.
  const bool resize =
      scale > 0 && std::abs(scale / problem.unit - 1) > 1e-3 && std::ranges::count(problem.pinned, 1) == 0;
  const double factor = 1 / (resize ? scale : problem.unit);
  // Strays are drawn in along their direction. Those that are pinned are put back at the end.
  const double furthest = furthest_start(problem.graph) / factor;
  if (bounds.longer_side() > furthest) problem.origin = median_of_known(problem.known);
  for (Vec2d& position : problem.known) position = limited(position - problem.origin, furthest) * factor;
  problem.origin = problem.origin * (problem.unit * factor);
  for (Vertex c = 0; c < problem.component_count(); ++c)
    problem.anchored[c] =
        std::any_of(problem.known.begin() + problem.starts[c], problem.known.begin() + problem.starts[c + 1], is_known);
}

/// One known position only says where a component goes, unless it must also be kept clear of others that have some.
void tether_components(Problem& problem, bool must_keep_clear) {
  if (must_keep_clear && std::count(problem.anchored.begin(), problem.anchored.end(), true) > 1) return;
  for (Vertex c = 0; c < problem.component_count(); ++c) {
    const std::span<Vec2d> known = std::span(problem.known).subspan(problem.starts[c], problem.size_of(c));
    if (known.size() == 1 || std::ranges::count_if(known, is_known) != 1) continue;
    const Index v = problem.starts[c] + (std::ranges::find_if(known, is_known) - known.begin());
    problem.tethers.resize(problem.graph.size(), kNowhere);
    problem.tethers[v] = std::exchange(problem.known[v], kNowhere);
    problem.pinned[v] = 0;
    problem.anchored[c] = false;
  }
}

}  // namespace

Problem::Problem(const Graph& input, const Constraints& constraints, const Options& options)
    : pinned(input.size()), unit(input.unit) {
  Components components = find_components(input);
  graph = renumbered(input, components.order);
  shapes = std::exchange(graph.shapes, {});
  sliver = lengthen_zeros(graph);
  if (std::vector<float> given = graph.lengths;
      graph.has_lengths() && shorten_impossible_edges(graph, options.length_tolerance))
    bent_lengths = std::move(given);
  input_vertex = std::move(components.order);
  starts = std::move(components.starts);
  anchored.resize(component_count());
  if (std::ranges::any_of(constraints.start, is_known)) {
    known.resize(graph.size());
    for (Vertex v = 0; v < graph.size(); ++v) {
      known[v] = constraints.start[input_vertex[v]];
      if (!constraints.pinned.empty()) pinned[v] = constraints.pinned[input_vertex[v]];
    }
    forget_placeholders(*this);
    adopt_start(*this);
    tether_components(*this, options.plane || options.no_new_crossings || !shapes.empty() || !graph.groups.empty());
  }
}

Problem Problem::select(std::span<const Vertex> components) const {
  Problem part;
  std::vector<Vertex> vertices;
  part.starts = {0};
  for (const Vertex c : components) {
    for (Vertex v = starts[c]; v < starts[c + 1]; ++v) vertices.push_back(v);
    part.starts.push_back(static_cast<Vertex>(vertices.size()));
    part.anchored.push_back(anchored[c]);
  }
  part.graph = gathered(graph, vertices);
  for (const Vertex v : bent_lengths.empty() ? std::span<Vertex>() : std::span(vertices))
    part.bent_lengths.insert(part.bent_lengths.end(), bent_lengths.begin() + graph.begin(v),
                             bent_lengths.begin() + graph.end(v));
  const auto carry = [&](auto array) {
    if ((this->*array).empty()) return;
    (part.*array).reserve(vertices.size());
    for (const Vertex v : vertices) (part.*array).push_back((this->*array)[v]);
  };
  std::apply(
      [&](auto... arrays) { (carry(arrays), ...); },
      std::tuple{&Problem::shapes, &Problem::input_vertex, &Problem::known, &Problem::pinned, &Problem::tethers});
  part.origin = origin;
  part.unit = unit;
  part.sliver = sliver;
  return part;
}

void Problem::export_positions(const Positions& positions, Positions& of_input) const {
  parallel_for(graph.size(), [&](Vertex v) { of_input[input_vertex[v]] = to_user(positions[v]); });
}

std::vector<Vertex> Problem::component_of_each(std::size_t points) const {
  std::vector<Vertex> components;
  components.reserve(points);
  for (Vertex c = 0; c < component_count(); ++c) components.resize(starts[c + 1], c);
  const Index bends = static_cast<Index>(points - graph.size()) / std::max<Index>(graph.edge_count(), 1);
  for (Vertex c = 0; c < component_count(); ++c)
    components.resize(graph.size() + graph.begin(starts[c + 1]) / 2 * bends, c);
  return components;
}

}  // namespace isogon::host
