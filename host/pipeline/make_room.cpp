#include "host/pipeline/make_room.h"

#include "host/angle/part_overlaps.h"
#include "host/geometry/point_tree.h"
#include "host/geometry/segment_tree.h"
#include "host/geometry/shape_grid.h"
#include "host/graph/derived.h"
#include "host/graph/parallel.h"
#include "host/pipeline/packing.h"

namespace isogon::host {
namespace {

/// The kernels part shapes that are this much larger, so that few are left touching.
constexpr double kMargin = 1.12;

double quantile(std::vector<double> values, double share) {
  if (values.empty()) return 0;
  const auto place = values.begin() + static_cast<Index>(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), place, values.end());
  return *place;
}

/// Enough for most edges to show between their ends, and for most vertices to be clear of the nearest others. The rest
/// are moved, which is hard where no crossing may be added.
double growth_for(const Problem& problem, const Positions& positions, bool is_guarded) {
  constexpr Vertex kSamples = 4000;
  constexpr std::size_t kNearest = 3;
  constexpr double kEdgeBeyondTouching = 1.5;
  constexpr double kShareClear = 0.5;
  constexpr double kShareClearIfGuarded = 0.85;
  const Graph& graph = problem.graph;
  const Positions own(positions.begin(), positions.begin() + graph.size());
  const PointTree tree(own);
  const auto need = [&](Vertex u, Vertex v) {
    const double apart = apartness((own[u] - own[v]) * problem.unit, problem.shapes[u], problem.shapes[v]);
    return apart > 0 ? 1 / apart : 0;
  };
  std::vector<double> of_edges;
  std::vector<double> of_vertices;
  for (Vertex v = 0; v < graph.size(); v += graph.size() / kSamples + 1) {
    if (graph.degree(v) > 0) of_edges.push_back(need(v, graph.neighbours(v)[0]));
    double& most = of_vertices.emplace_back(0);
    for (const Vertex u : tree.nearest(v, kNearest)) most = std::max(most, need(u, v));
  }
  return std::max({1.0, kEdgeBeyondTouching * quantile(of_edges, 0.5),
                   kMargin * quantile(of_vertices, is_guarded ? kShareClearIfGuarded : kShareClear)});
}

class RoomMaker {
 public:
  RoomMaker(Run& run, const Problem& problem, const Options& options, std::span<const Vertex> components,
            Positions& positions)
      : observer_{[&run](std::string_view /*stage*/, double fraction) { return run.keep_going(fraction); }, {}},
        run_(run.backend(), observer_, std::nullopt, {}),
        problem_(problem),
        options_(options),
        components_(components),
        positions_(positions),
        graph_(subdivided(problem.graph, options.bends)),
        pinned_(problem.pinned),
        guarded_(graph_.size()) {
    pinned_.resize(graph_.size());
    graph_.shapes.resize(graph_.size());
    const bool guards_all =
        options.no_new_crossings || options.bends > 0 || (!problem.known.empty() && is_plane(graph_, positions));
    for (Vertex v = 0; v < graph_.size(); ++v) guarded_[v] = guards_all ? 1 : problem.is_plane[components[v]];
  }

  double make() {
    constexpr double kMostLastGrowth = 1e9;
    const bool has_lengths = problem_.graph.has_lengths();
    const bool may_grow = !has_lengths && std::ranges::count(pinned_, 1) == 0;
    double growth = may_grow ? growth_for(problem_, positions_, guarded_[0] != 0) : 1;
    if (!has_lengths) {
      set_shapes(kMargin / growth);
      pack(components_, problem_.anchored, kWellApart, positions_, graph_.shapes);
      push_and_refine();
      // A little more than is asked for, since the change to the user's units rounds.
      constexpr double kBeyondRounding = 1.02;
      set_shapes(kBeyondRounding / growth);
      if (!move_to_free_places(graph_, pinned_, guarded_, positions_) && may_grow)
        if (const double more = growth_to_part(positions_, graph_.shapes, kMostLastGrowth); std::isfinite(more))
          growth *= more;
    }
    set_shapes(1 / growth);
    pack(components_, problem_.anchored, kClearlyApart, positions_, graph_.shapes);
    return growth;
  }

 private:
  void set_shapes(double factor) {
    // Kernels square lengths in floats.
    constexpr double kLargest = 1e9;
    parallel_for(problem_.graph.size(), [&](Vertex v) {
      const Shape& given = problem_.shapes[v];
      const auto convert = [&](float size) {
        return static_cast<float>(std::min(size * factor / problem_.unit, kLargest));
      };
      graph_.shapes[v] = {{convert(given.half.x), convert(given.half.y)}, convert(given.radius)};
    });
  }

  void push_and_refine() {
    Recipe recipe = room_recipe(options_, problem_);
    std::vector<std::uint8_t> held = pinned_;
    for (Vertex v = 0; v < graph_.size(); ++v) held[v] |= guarded_[v];
    push_apart(run_, graph_, held, recipe.parting_iterations, positions_);

    // Each edge wants the length that it now has, or that its ends need.
    constexpr double kLeastBeyondTouching = 1.15;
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
    recipe.angles.no_new_crossings = std::ranges::count(guarded_, 0) == 0;
    run_.state().anchors = positions_;
    run_.state().positions = positions_;
    angle_phase(run_, graph_, pinned_, recipe.angles);
    positions_ = std::move(run_.state().positions);
  }

  Observer observer_;
  Run run_;
  const Problem& problem_;
  const Options& options_;
  std::span<const Vertex> components_;
  Positions& positions_;
  Graph graph_;  ///< With the bends, and with shapes in the pipeline's units.
  std::vector<std::uint8_t> pinned_;
  std::vector<std::uint8_t> guarded_;
};

}  // namespace

double make_room(Run& run, const Problem& problem, const Options& options, std::span<const Vertex> components,
                 Positions& positions) {
  run.begin_stage("making room");
  return RoomMaker(run, problem, options, components, positions).make();
}

}  // namespace isogon::host
