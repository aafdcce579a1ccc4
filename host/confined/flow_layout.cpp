#include "host/confined/flow_layout.h"

#include <algorithm>

#include "host/confined/descent.h"
#include "host/geometry/orientation.h"
#include "host/global/multilevel.h"
#include "host/global/relax.h"
#include "host/global/repulsion.h"
#include "host/graph/flow_order.h"
#include "kernels/forces/flow.h"

namespace isogon::host {
namespace {

using kernels::Vec2f;

constexpr Vec2d kHigherY{0, 1};

/// So that the sum of the arcs, each taken as a unit vector, points along y.
void turn_toward_flow(const Graph& graph, Positions& positions) {
  const Vec2d sum = sum_over(0, graph.size(), [&](Vertex v) {
    Vec2d own{0, 0};
    for (Index arc = graph.begin(v); arc < graph.end(v); ++arc)
      if (const Vec2d along = positions[graph.targets[arc]] - positions[v]; graph.descents[arc] > 0 && norm2(along) > 0)
        own += along * (1 / norm(along));
    return own;
  });
  if (!(norm2(sum) > 0)) return;
  const Vec2d turn = times(conjugate(sum), kHigherY) * (1 / norm(sum));
  for (Vec2d& position : positions) position = times(position, turn);
}

/// The median of `measure` over a sample of the arcs.
template <class Measure>
double median_over_arcs(const Graph& graph, const Positions& positions, const Measure& measure) {
  constexpr Vertex kSamples = 20'000;
  std::vector<double> values;
  for (Vertex v = 0; v < graph.size(); v += graph.size() / kSamples + 1)
    for (Index arc = graph.begin(v); arc < graph.end(v); ++arc)
      if (graph.descents[arc] != 0) values.push_back(measure(positions[graph.targets[arc]] - positions[v]));
  if (values.empty()) return 0;
  const auto median = values.begin() + std::ssize(values) / 2;
  std::ranges::nth_element(values, median);
  return *median;
}

/// Stretches a drawing until its arcs are clearly not level, and toward the shape of a page.
void stretch_to_page(const Graph& graph, Positions& positions) {
  constexpr double kLongestPage = 1.7;
  constexpr double kMostWidening = 3;
  constexpr double kMostRunOverDescent = 1;
  constexpr Vertex kFewestToWiden = 30;
  const Vec2d size = bounds_of(positions).size();
  if (!(size.x > 0 && size.y > 0)) return;
  const double run = median_over_arcs(
      graph, positions, [](const Vec2d& along) { return std::abs(along.x) / (std::abs(along.y) + 1e-30); });
  const double aspect = size.y / size.x;
  const double least_stretch = graph.size() >= kFewestToWiden ? 1 / kMostWidening : 1;
  const double wanted = std::clamp(aspect * std::max(run / kMostRunOverDescent, 1.0), 1 / kLongestPage, kLongestPage);
  const double stretch = std::max(wanted / aspect, least_stretch);
  for (Vec2d& position : positions) stretch > 1 ? position.y *= stretch : position.x /= stretch;
}

/// The push grows with the mean degree, or a dense graph would shrink until only the flow gave it a shape.
kernels::FlowForces forces_for(const Graph& graph) {
  constexpr double kPushInTree = 0.25;
  const double edges_a_vertex = static_cast<double>(graph.edge_count()) / graph.size();
  return {.rest_length = 0.5F,
          .push = static_cast<float>(kPushInTree * kernels::square(edges_a_vertex)),
          .pull = 0.6F,
          .least_descent = 0.6F,
          .strictness = 3};
}

/// The arcs are held more strictly as it cools.
void relax_in_flow(Run& run, const Graph& graph, int iterations, Positions& positions) {
  constexpr int kIterationsASort = 8;
  constexpr float kMomentum = 0.9F;
  constexpr float kLongestStep = 0.5F;
  const float decay = std::clamp(decay_for(graph), 1.6F, 2.0F);
  kernels::Backend& backend = run.backend();
  const Level level = finest_level(std::array{Vertex{0}, graph.size()});
  const DeviceGraph device_graph(backend, graph);
  const Mirror<std::int8_t> descents(backend, graph.descents);
  const Mirror<float> weights(backend, graph.weights);
  const Mirror<float> charges(backend, level.charges);
  const Mirror<std::uint32_t> components(backend, level.components);
  const Buffer<kernels::Push> pushes(backend, graph.size());
  Buffer<Vec2f> current = narrowed(backend, positions);
  Buffer<Vec2f> previous = narrowed(backend, positions);
  Repulsion repulsion(backend, {graph.size(), 1, charges.data(), components.data()}, bounds_of(positions), decay,
                      opening_for(graph.size(), Level::Kind::input));
  run.short_steps(chunk_count(iterations, kIterationsASort), std::tie(current, previous), [&](Index round) {
    repulsion.sort(current.data());
    for (Index i = round * kIterationsASort; i < std::min<Index>((round + 1) * kIterationsASort, iterations); ++i) {
      const float left = 1 - static_cast<float>(i) / static_cast<float>(iterations);
      kernels::FlowForces forces = forces_for(graph);
      forces.strictness *= 1 - left;
      repulsion.compute(current.data(), pushes.data());
      backend.launch(
          graph.size(),
          kernels::FlowStep{device_graph.view(), descents.data(), weights.data(), pushes.data(), current.data(), forces,
                            momentum_at(kMomentum, left), step_limit_at(kLongestStep, left), previous.data()});
      current.swap(previous);
    }
  });
  widen_into(current, {}, positions.data());
}

/// 1 if no vertex has two arcs in, -1 if none has two out, and otherwise 0. Every edge must be an arc.
int way_from_root(const Graph& graph, Vertex first, Vertex last) {
  for (const int way : {1, -1}) {
    bool holds = true;
    for (Vertex v = first; v < last && holds; ++v)
      holds = std::count(graph.descents.begin() + graph.begin(v), graph.descents.begin() + graph.end(v), -way) <= 1;
    if (holds) return way;
  }
  return 0;
}

}  // namespace

void turn_into_flow(Run& run, const Graph& graph, double effort, bool is_network, Positions& positions) {
  constexpr double kBudget = 6e6;  // Vertices and edges, over all the iterations.
  constexpr double kFewestIterations = 8;
  constexpr double kMostIterations = 400;
  constexpr double kDescentOverRun = 0.7;
  constexpr double kIterationsAVertex = 15;
  const double iterations = std::clamp(
      std::min(kBudget / static_cast<double>(graph.size() + graph.edge_count()), kIterationsAVertex * graph.size()),
      kFewestIterations, kMostIterations);
  const auto prepare = [&] {
    turn_toward_flow(graph, positions);
    if (is_network) {
      // Its edges are far from even, so it is scaled to give each vertex a unit of area.
      const Vec2d size = bounds_of(positions).size();
      const double scale = std::sqrt(graph.size() / std::max(size.x * size.y, 1e-30));
      for (Vec2d& position : positions) position = position * scale;
    } else {
      scale_to_lengths(graph, 0, graph.size(), positions);
    }
    const double run_of_arcs = median_over_arcs(graph, positions, [](const Vec2d& along) { return std::abs(along.x); });
    make_arcs_descend(graph, kHigherY, std::max(kLeastDescent, kDescentOverRun * run_of_arcs), {}, positions);
  };
  const auto relax = [&] { relax_in_flow(run, graph, static_cast<int>(effort * iterations), positions); };
  run.in_turn(std::tie(positions), prepare, relax);
  make_arcs_descend(graph, kHigherY, kLeastDescent, {}, positions);
  stretch_to_page(graph, positions);
}

bool is_hierarchy(const Graph& graph, Vertex first, Vertex last) {
  const auto begin = graph.descents.begin() + graph.begin(first);
  const auto end = graph.descents.begin() + graph.begin(last);
  return end - begin == 2 * (Index{last - first} - 1) && std::find(begin, end, 0) == end &&
         way_from_root(graph, first, last) != 0;
}

Positions hierarchy_layout(const Graph& tree) {
  constexpr double kDescentOverSpread = 0.45;
  constexpr double kLeastDrop = 0.8;
  const int way = way_from_root(tree, 0, tree.size());
  std::vector<Vertex> order = descending_order(tree);
  if (way < 0) std::ranges::reverse(order);
  const auto for_each_child = [&](Vertex v, auto use) {
    for (Index arc = tree.begin(v); arc < tree.end(v); ++arc)
      if (tree.descents[arc] == way) use(tree.targets[arc]);
  };
  // From the leaves up: the width of each strip, and where in it the vertex is.
  std::vector<double> widths(tree.size());
  std::vector<Bounds> rows(tree.size());
  for (std::size_t place = order.size(); place-- > 0;) {
    const Vertex v = order[place];
    for_each_child(v, [&](Vertex child) {
      rows[v].add(Vec2d{widths[v] + rows[child].centre().x, 0});
      widths[v] += widths[child];
    });
    if (widths[v] == 0) rows[v].add(Vec2d{(widths[v] = 1) / 2, 0});
  }
  Positions positions(tree.size(), {0, 0});
  for (const Vertex v : order) {
    const double y = positions[v].y + way * std::max(kLeastDrop, kDescentOverSpread * rows[v].size().x);
    double left = positions[v].x - rows[v].centre().x;
    for_each_child(v, [&](Vertex child) {
      positions[child] = {left + rows[child].centre().x, y};
      left += widths[child];
    });
  }
  return positions;
}

}  // namespace isogon::host
