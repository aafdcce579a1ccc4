// The stage that changes a finished drawing so that no two of its shapes overlap.
#include <utility>

#include "host/angle/part_overlaps.h"
#include "host/geometry/detours.h"
#include "host/geometry/point_tree.h"
#include "host/geometry/shape_grid.h"
#include "host/graph/derived.h"
#include "host/graph/parallel.h"
#include "host/pipeline/packing.h"
#include "host/pipeline/stages.h"

namespace isogon::host {
namespace {

/// The kernels part shapes that are this much larger, so that few are left touching.
constexpr double kShapeMargin = 1.06;

/// A small diagram can afford gaps in which every arrow shows.
double margin_for(const Problem& problem) {
  constexpr double kMoreForOneVertex = 7;
  constexpr double kMost = 1.4;
  return std::min(kShapeMargin + kMoreForOneVertex / problem.size_of(0), kMost);
}

double quantile(std::vector<double> values, double share) {
  if (values.empty()) return 0;
  const auto place = values.begin() + static_cast<Index>(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), place, values.end());
  return *place;
}

/// Names are wider than they are tall, and fit more tightly into a drawing that is stretched a little the same way.
double stretch_for(const std::vector<Shape>& shapes) {
  constexpr double kShareOfAspect = 0.3;
  constexpr double kMostAspect = 5;
  Vec2d total{0, 0};
  for (const Shape& shape : shapes) total += widen(shape.bounds());
  return total.y > 0 ? std::pow(std::clamp(total.x / total.y, 1 / kMostAspect, kMostAspect), kShareOfAspect) : 1;
}

/// The factors by which a drawing would have to grow, for each of a sample of its edges to show between its ends, and
/// for each of a sample of its vertices to be clear of the nearest others.
struct Needs {
  std::vector<double> of_edges;
  std::vector<double> of_vertices;
};

Needs sample_needs(const Problem& problem, const Positions& positions) {
  constexpr Vertex kSamples = 4000;
  constexpr std::size_t kNearest = 3;
  const Graph& graph = problem.graph;
  const Positions own(positions.begin(), positions.begin() + graph.size());
  const PointTree tree(own);
  const auto need = [&](Vertex u, Vertex v) {
    const double apart = apartness((own[u] - own[v]) * problem.unit, problem.shapes[u], problem.shapes[v]);
    return apart > 0 ? 1 / apart : 0;
  };
  Needs needs;
  for (Vertex v = 0; v < graph.size(); v += graph.size() / kSamples + 1) {
    if (graph.degree(v) > 0) needs.of_edges.push_back(need(v, graph.neighbours(v)[0]));
    double& most = needs.of_vertices.emplace_back(0);
    for (const Vertex u : tree.nearest(v, kNearest)) most = std::max(most, need(u, v));
  }
  return needs;
}

/// So that the shapes of the largest component cover under a third of its box, within two bounds. Below the one too
/// many vertices would have to be moved, and above the other there is room to spare.
double growth_for(const Problem& problem, const Positions& positions, bool is_plane) {
  constexpr double kCover = 0.29;
  constexpr double kLeastEdge = 0.78;  // The median, against the distance at which its ends touch.
  constexpr double kLeastShareClear = 0.1;
  constexpr double kLeastShareClearInPlane = 0.2;
  constexpr double kRoomyEdge = 1.5;
  constexpr double kRoomyShareClear = 0.7;
  const Needs needs = sample_needs(problem, positions);
  const double edge = quantile(needs.of_edges, 0.5);
  double covered = 0;
  for (const Shape& shape : std::span(problem.shapes).first(problem.size_of(0)))
    covered += 4.0 * shape.bounds().x * shape.bounds().y;
  const Vec2d box = bounds_of(std::span(positions).first(problem.size_of(0))).size() * problem.unit;
  const double roomy = std::max(kRoomyEdge * edge, kShapeMargin * quantile(needs.of_vertices, kRoomyShareClear));
  const double covering = box.x * box.y > 0 ? std::sqrt(covered / (kCover * box.x * box.y)) : roomy;
  return std::max({1.0, std::min(covering * margin_for(problem) / kShapeMargin, roomy),
                   kLeastEdge * margin_for(problem) * edge,
                   quantile(needs.of_vertices, is_plane ? kLeastShareClearInPlane : kLeastShareClear)});
}

class RoomMaker {
 public:
  RoomMaker(Run& run, const Task& task)
      : run_(run),
        task_(task),
        problem_(task.part.problem),
        positions_(task.input.positions),
        graph_(task.graph),
        guarded_(guarded_vertices(task, positions_)) {
    graph_.shapes.resize(graph_.size());
    guarded_.resize(graph_.size());
  }

  /// Unless pins set its scale the drawing may grow. It is left at its old scale, and the shapes shrink instead.
  PartDrawing make() {
    run_.in_turn(
        std::tie(positions_, growth_, is_regular_), [&] { grow(); }, [&] { push(); },
        [&] { positions_ = refined(1, 1); }, [&] { uncover_edges(); }, [&] { part_the_rest(); });
    return {.positions = std::move(positions_), .growth = growth_};
  }

 private:
  bool may_grow() const { return std::ranges::count(task_.pinned, 1) == 0; }

  void grow() {
    is_regular_ = may_grow() && grow_if_regular();
    if (may_grow() && !is_regular_) {
      if (problem_.known.empty()) {
        const double stretch = stretch_for(problem_.shapes);
        for (Vec2d& position : positions_) position.x *= stretch;
      }
      growth_ = growth_for(problem_, positions_, guarded_[0] != 0);
    }
    set_shapes(margin_for(problem_));
    set_apart(problem_, positions_, graph_.shapes);
  }

  /// A drawing that cannot be bettered, such as a star or a grid, only grows, if that takes little more than most of
  /// its vertices need anyway.
  bool grow_if_regular() {
    constexpr double kLittleMore = 1.6;
    constexpr double kEdgeBeyondTouching = 1.4;
    if (task_.has_bends()) return false;
    std::vector<std::uint8_t> optimal(graph_.size());
    fix_optimal_components(problem_, positions_, optimal);
    if (optimal[0] == 0) return false;
    const Needs needs = sample_needs(problem_, positions_);
    growth_ = std::max(
        {1.0, kEdgeBeyondTouching * quantile(needs.of_edges, 0.5), kShapeMargin * quantile(needs.of_vertices, 0.5)});
    set_shapes(kShapeMargin);
    set_apart(problem_, positions_, graph_.shapes);
    const double more = growth_to_part(positions_, graph_.shapes, kLittleMore);
    if (std::isfinite(more)) growth_ *= more;
    return std::isfinite(more);
  }

  /// While some vertices find no free place, the drawing grows, by more each time.
  void part_the_rest() {
    constexpr double kBeyondRounding = 1.02;  // The change to the user's units rounds.
    constexpr double kFirstGrowth = 0.05;
    constexpr double kQuickening = 1.5;
    constexpr Index kMostGrowths = 25;
    double more = kFirstGrowth;
    run_.rounds(2 * kMostGrowths, std::tie(more), [&](Index round) {
      if (round > 0 && round % 2 == 0) growth_ *= 1 + std::exchange(more, more * kQuickening);
      set_shapes(kBeyondRounding);
      return !move_to_free_places(graph_, task_.pinned, guarded_, cells_of(task_, graph_.shapes, positions_),
                                  static_cast<int>(round % 2), positions_) &&
             (round == 0 || may_grow());
    });
  }

  void set_shapes(double factor) {
    // Kernels square lengths in floats.
    constexpr double kLargest = 1e9;
    parallel_for(problem_.graph.size(), [&](Vertex v) {
      const Shape& given = problem_.shapes[v];
      const auto convert = [&](float size) {
        return static_cast<float>(std::min(size * factor / (growth_ * problem_.unit), kLargest));
      };
      graph_.shapes[v] = {{convert(given.half.x), convert(given.half.y)}, convert(given.radius)};
    });
  }

  void push() {
    set_shapes(margin_for(problem_));
    std::vector<std::uint8_t> held = guarded_;
    for (Vertex v = 0; v < graph_.size(); ++v) held[v] |= task_.pinned[v];
    if (!is_regular_) push_apart(run_, graph_, held, task_.recipe.parting_iterations, positions_);
    if (graph_.groups.empty()) return;
    separate_groups(task_, graph_.shapes, positions_);
    set_apart(problem_, positions_, graph_.shapes);
  }

  /// While edges of a diagram pass behind shapes, it tries again with more room. A try is kept if it clears half of
  /// them, and the drawing has not grown by more than half in all.
  void uncover_edges() {
    constexpr std::array kGrowths{1.0, 1.15, 1.15, 1.12};
    constexpr double kMostGrowth = 1.5;
    constexpr double kInsistence = 3;
    if (!task_.recipe.is_diagram || !may_grow()) return;
    const auto extent_of = [&](const Positions& positions) { return growth_ * norm(bounds_of(positions).size()); };
    double largest = kMostGrowth * extent_of(positions_);
    double more = 1;
    run_.rounds(std::ssize(kGrowths), std::tie(largest, more), [&](Index round) {
      const Index before = count_covered(positions_, 1);
      if (before == 0) return false;
      Positions tried = refined(more * kGrowths[round], kInsistence);
      more *= kGrowths[round];
      if (2 * count_covered(tried, more) <= before && more * extent_of(tried) <= largest) {
        positions_ = std::move(tried);
        growth_ *= std::exchange(more, 1);
      }
      return true;
    });
  }

  Index count_covered(const Positions& positions, double more_growth) {
    set_shapes(kShapeMargin / more_growth);
    std::vector<Bounds> boxes(graph_.size());
    for (Vertex v = 0; v < graph_.size(); ++v) boxes[v] = bounds_of(positions, graph_.shapes, v);
    const Detours detours(boxes);
    return std::ranges::count_if(graph_.edges(), [&](const Edge& edge) {
      return detours.is_blocked(edge, std::array{positions[edge.u], positions[edge.v]});
    });
  }

  /// `insistence` multiplies the cost of an edge behind a shape.
  Positions refined(double more_growth, double insistence) {
    set_shapes(margin_for(problem_) / more_growth);
    // Each edge wants the length that it now has, or that its ends need.
    constexpr double kLeastBeyondTouching = 1.3;
    constexpr double kShortest = 1e-3;
    graph_.lengths.resize(graph_.targets.size());
    parallel_for(graph_.size(), [&](Vertex v) {
      for (Index arc = graph_.begin(v); arc < graph_.end(v); ++arc) {
        const Vertex u = graph_.targets[arc];
        const Vec2d along = positions_[u] - positions_[v];
        const double touching = norm(along) / (apartness(along, graph_.shapes[u], graph_.shapes[v]) + 1e-300);
        graph_.lengths[arc] = static_cast<float>(std::max({norm(along), kLeastBeyondTouching * touching, kShortest}));
      }
    });
    AngleSettings settings = task_.recipe.angles_among_sizes;
    settings.weights.pierced *= static_cast<float>(insistence);
    settings.uneven = uneven_components(task_);
    settings.cells = cells_of(task_, graph_.shapes, positions_);
    if (std::ranges::count(guarded_, 1) > 0) settings.guarded = guarded_;
    std::vector<std::uint8_t> held(task_.pinned.begin(), task_.pinned.end());
    if (is_regular_) fix_optimal_components(problem_, positions_, held);
    return angle_phase(run_, graph_, held, settings, positions_);
  }

  Run& run_;
  const Task& task_;
  const Problem& problem_;
  Positions positions_;
  Graph graph_;  ///< With shapes in the pipeline's units.
  std::vector<std::uint8_t> guarded_;
  double growth_ = 1;
  bool is_regular_ = false;
};

}  // namespace

PartDrawing stages::remove_overlaps(Run& run, const Task& task) { return RoomMaker(run, task).make(); }

}  // namespace isogon::host
