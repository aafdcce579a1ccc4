#include "host/angle/part_overlaps.h"

#include <numeric>

#include "host/angle/edge_index.h"
#include "host/geometry/direction.h"
#include "host/geometry/segment_tree.h"
#include "host/geometry/shape_grid.h"
#include "kernels/angle/part_shapes.h"

namespace isogon::host {
namespace {

/// Tells whether a move would add a crossing, and keeps up with those that are made.
class CrossingWatch {
 public:
  CrossingWatch(const Graph& graph, const Positions& positions)
      : graph_(graph), positions_(positions), tree_(graph, positions), places_(graph.targets.size()) {
    for (Index place = 0; const auto [u, v] : tree_.edges())
      places_[graph.arc(u, v)] = places_[graph.arc(v, u)] = place++;
  }

  bool allows(Vertex v, const Vec2d& at) const {
    bool is_clear = true;
    for (const Vertex u : graph_.neighbours(v)) {
      tree_.for_each_crossing({v, u}, at, positions_[u], 0, [&](const Edge& other) {
        return is_clear = cross_exactly(positions_[v], positions_[u], positions_[other.u], positions_[other.v]);
      });
      if (!is_clear) return false;
    }
    return true;
  }
  void note_move(Vertex v) {
    for (Index arc = graph_.begin(v); arc < graph_.end(v); ++arc) tree_.refit(places_[arc]);
  }

 private:
  const Graph& graph_;
  const Positions& positions_;
  SegmentTree tree_;
  std::vector<Index> places_;
};

/// Along a sunflower's spiral, which covers the plane evenly from its centre out.
template <class Accepts>
std::optional<Vec2d> nearest_place(const Vec2d& centre, double step, Index tries, const Accepts& accepts) {
  const Vec2d golden_angle = direction_at(0.381966011250105);
  Vec2d direction{step, 0};
  for (Index i = 1; i <= tries; ++i, direction = times(direction, golden_angle))
    if (const Vec2d at = centre + direction * std::sqrt(static_cast<double>(i)); accepts(at)) return at;
  return std::nullopt;
}

}  // namespace

void push_apart(Run& run, const Graph& graph, std::span<const std::uint8_t> fixed, int iterations,
                Positions& positions) {
  constexpr int kIterationsASort = 6;
  constexpr float kMomentum = 0.75F;
  if (std::ranges::count(fixed, 0) == 0) return;
  kernels::Backend& backend = run.backend();
  std::vector<Edge> loops(graph.size());
  for (Vertex v = 0; v < graph.size(); ++v) loops[v] = {v, v};
  EdgeIndex index(backend, loops, positions);
  const Mirror<Shape> shapes(backend, graph.shapes);
  const Mirror<std::uint8_t> held(backend, fixed);
  const DeviceConfines confines(backend, graph, {});
  std::optional<DeviceGraph> arcs;
  if (!graph.descents.empty()) arcs.emplace(backend, graph);
  Buffer<Vec2d> current(backend, positions);
  Buffer<Vec2d> previous(backend, positions);
  Buffer<std::uint8_t> overlaps(backend, graph.size());
  run.short_steps(iterations, std::tie(current, previous, overlaps, index), [&](Index iteration) {
    if (iteration % kIterationsASort == 0) {
      if (iteration > 0 && backend.count_set(overlaps.data(), graph.size()) == 0) return false;
      index.sort(current.data());
    }
    index.refit(current.data(), nullptr, shapes.data());
    backend.launch(graph.size(), kernels::PartShapes{index.tree(), shapes.data(), held.data(), current.data(),
                                                     kMomentum, previous.data(), overlaps.data(),
                                                     arcs ? arcs->view() : kernels::GraphView{}, confines.view()});
    current.swap(previous);
    return true;
  });
  current.download(positions);
}

bool move_to_free_places(const Graph& graph, std::span<const std::uint8_t> pinned,
                         std::span<const std::uint8_t> guarded, std::span<const kernels::Cell> cells, int round,
                         Positions& positions) {
  constexpr double kStep = 0.15;  // Of the vertex's size.
  constexpr Index kTriesIfGuarded = 1500;
  constexpr Index kTries = 20'000;
  constexpr Index kTriesAVertex = 40;
  const auto size_of = [&](Vertex v) { return norm(graph.shapes[v].bounds()); };
  ShapeGrid grid(positions, graph.shapes);
  std::vector<Vertex> order(graph.size());
  std::iota(order.begin(), order.end(), 0);
  // Of two that overlap, the one that is easier to move goes, and in odd rounds the other.
  std::ranges::stable_sort(order, std::greater<>(), [&](Vertex v) {
    return std::tuple(pinned[v], round % 2 == 0 ? graph.degree(v) : -graph.degree(v), round % 2 == 0 ? ~v : v);
  });
  std::vector<Vertex> left;
  bool is_apart = true;
  for (const Vertex v : order) {
    const bool is_free = grid.least_apartness(v, positions[v]) >= 1;
    is_free || pinned[v] != 0 ? grid.insert(v) : left.push_back(v);
    is_apart = is_apart && (is_free || pinned[v] == 0);
  }
  const double typical = std::transform_reduce(order.begin(), order.end(), 0.0, std::plus<>(), size_of) / graph.size();
  std::optional<CrossingWatch> watch;
  if (std::ranges::any_of(left, [&](Vertex v) { return guarded[v] != 0; })) watch.emplace(graph, positions);
  Index budget = kTriesAVertex * Index{graph.size()} + 50 * kTries;
  const kernels::GraphView view{graph.offsets.data(), graph.targets.data(), nullptr};
  const kernels::Confines confines{cells.empty() ? nullptr : cells.data(),
                                   graph.descents.empty() ? nullptr : graph.descents.data(), narrow(graph.flow)};
  for (const Vertex v : left) {
    const kernels::Box moves = confines.moves_of(view, positions.data(), v);
    const Bounds open{positions[v] + widen(moves.low), positions[v] + widen(moves.high)};
    const std::optional<Vec2d> place = nearest_place(
        positions[v], kStep * std::max<double>(size_of(v), typical),
        std::min(guarded[v] != 0 || confines.apply() ? kTriesIfGuarded : kTries, budget), [&](const Vec2d& at) {
          --budget;
          return open.overlaps({at, at}) && grid.least_apartness(v, at) >= 1 &&
                 (!watch || guarded[v] == 0 || watch->allows(v, at));
        });
    is_apart = is_apart && place;
    positions[v] = place.value_or(positions[v]);
    grid.insert(v);
    if (watch) watch->note_move(v);
  }
  return is_apart;
}

}  // namespace isogon::host
