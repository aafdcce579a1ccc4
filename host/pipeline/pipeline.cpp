#include "host/pipeline/pipeline.h"

#include "host/angle/paper_embedder.h"
#include "host/geometry/coincidence.h"
#include "host/geometry/segment_tree.h"
#include "host/geometry/shape_grid.h"
#include "host/graph/derived.h"
#include "host/graph/parallel.h"
#include "host/pipeline/first_drawing.h"
#include "host/pipeline/make_room.h"
#include "host/pipeline/meet_lengths.h"
#include "host/pipeline/packing.h"
#include "host/pipeline/plane_drawing.h"
#include "host/pipeline/score.h"
#include "host/pipeline/turning.h"
#include "host/pipeline/validate.h"
#include "host/plane/hanging_trees.h"
#include "isogon/error.h"

namespace isogon::host {
namespace {

class Pipeline {
 public:
  Pipeline(Run& run, const Problem& problem, const Options& options)
      : run_(run),
        problem_(problem),
        options_(options),
        weighted_(problem.graph.weights.empty() ? Graph() : with_lengths_of_weights(problem.graph)) {}

  /// The positions of the vertices and then of the bends, packed. `keeps_scale` is Constraints::are_shapes_relative.
  Positions lay_out(bool keeps_scale) {
    Snapshot& state = run_.state();
    if (state.steps_done == 0 && state.positions.empty()) state.positions = large_vector<Vec2d>(problem_.graph.size());
    const int tries = attempts_a_restart(options_, problem_);
    const int attempts = tries * (options_.iterations == 0 ? 1 : options_.restarts);
    const bool keeps_best = attempts > 1 || state.inherited == Milestone::refined;
    const int first = tries * static_cast<int>(std::min<std::uint64_t>(state.restarts_inherited, options_.restarts));
    for (int attempt = first; attempt < attempts && !run_.was_cut_short(); ++attempt) {
      const Recipe recipe = recipe_of_attempt(options_, problem_, attempt);
      const bool is_own_drawing = attempt > first || state.inherited != Milestone::laid_out;
      if (is_own_drawing) first_drawing(run_, problem_, recipe);
      refine(problem_.graph.weights.empty() ? problem_.graph : weighted_, recipe, is_own_drawing);
      if (keeps_best) run_.step([&] { keep_if_best((attempt + 1) / tries); });
    }
    if (keeps_best) run_.step([&] { state.positions = state.best; });
    std::vector<Vertex> components = problem_.component_of_each();
    if (options_.bends > 0) bend_edges(components);
    if (!problem_.shapes.empty()) {
      // The snapshot stays whole meanwhile, for a checkpoint.
      Positions positions = state.positions;
      const double growth = make_room(run_, problem_, options_, components, positions);
      for (Vec2d& position : positions) position = position * (keeps_scale ? 1 : growth);
      return positions;
    }
    state.anchors = Positions();
    state.best = Positions();
    pack(components, problem_.anchored, kClearlyApart, state.positions);
    return std::move(state.positions);
  }

 private:
  /// `graph` is the problem's, or that with bends. `is_own_drawing` says that `first_drawing` has just drawn it.
  void refine(const Graph& graph, Recipe recipe, bool is_own_drawing) {
    Snapshot& state = run_.state();
    std::vector<std::uint8_t> fixed = problem_.pinned;
    fixed.resize(graph.size());
    if (options_.preset == Preset::paper) {
      run_.begin_stage("springs and angles");
      paper_embedder(run_, graph, fixed,
                     {options_.iterations.value_or(500), options_.radius.value_or(0.1), options_.grid});
      return;
    }
    const bool meets_lengths = problem_.graph.has_lengths() && options_.iterations != 0;
    const bool is_equal_angle = is_own_drawing && problem_.is_forest() && problem_.known.empty();
    if (meets_lengths && !is_equal_angle) {
      run_.begin_stage("lengths");
      run_.step([&] { meet_lengths(run_, problem_, options_, recipe, graph, fixed); });
    }
    if (graph.size() == problem_.graph.size() && std::ranges::count(problem_.is_plane, 1) > 0) {
      run_.begin_stage("removing crossings");
      run_.step([&] {
        if (remove_crossings(run_, problem_, graph, recipe.global_effort, is_own_drawing) && meets_lengths)
          meet_lengths_in_plane(run_, problem_, options_, recipe, fixed);
      });
    }
    if (meets_lengths) {
      run_.begin_stage("turning branches");
      run_.step([&] { turn_at_fixed_lengths(run_, problem_, recipe, graph, fixed, is_equal_angle); });
    }
    run_.step([&] { state.anchors = state.positions; });
    // While an earlier attempt is being skipped, the anchors are another's or none, and nothing below would be used.
    if (state.anchors.size() == graph.size() && run_.keep_going()) {
      problem_.graph.has_lengths() ? fix_turned_vertices(problem_, options_, state.anchors, fixed)
                                   : fix_optimal_components(problem_, state.anchors, fixed);
      fix_leaves_of_large_hubs(problem_, fixed);
      if (!problem_.known.empty() && !recipe.angles.no_new_crossings)
        recipe.angles.no_new_crossings = is_plane(graph, state.anchors);
    }
    run_.begin_stage("angles");
    angle_phase(run_, graph, fixed, recipe.angles);
    if (!problem_.graph.has_lengths()) {
      if (problem_.known.empty() && !recipe.angles.no_new_crossings && recipe.angles.sweeps > 0)
        run_.step([&] { mend_hanging_trees(); });
      return;
    }
    run_.step([&] {
      if (state.positions != state.anchors && !keeps_clearance(state, graph, state.positions))
        state.positions = state.anchors;
    });
  }

  void mend_hanging_trees() {
    std::vector<std::uint8_t> left_alone;
    for (Vertex c = 0; c < problem_.component_count(); ++c)
      left_alone.resize(problem_.starts[c + 1], problem_.is_plane[c] != 0 || problem_.is_network[c] ? 1 : 0);
    if (std::ranges::count(left_alone, 0) > 0)
      uncross_hanging_trees(problem_.graph, left_alone, run_.state().positions);
  }

  void keep_if_best(int restarts_done) {
    // Otherwise rounding would decide between a regular drawing and one that is only as good on average.
    constexpr double kLeastGain = 1e-4;
    Snapshot& state = run_.state();
    state.reached = Milestone::refined;
    state.restarts_done = restarts_done;
    if (run_.was_cut_short() && state.best.empty()) {
      state.best = state.positions;
      return;
    }
    const double score = score_of(problem_.graph, state.positions, options_);
    if (!state.best.empty() && !(score < state.best_score - kLeastGain)) return;
    state.best = state.positions;
    state.best_score = score;
  }

  /// The bends of an edge that is shorter than `given` wants are set off to one side, by this share of its length.
  Positions with_bends(const Graph& given, Positions positions, double buckle) const {
    problem_.graph.for_each_edge([&](Vertex u, Vertex v, Index arc) {
      const Vec2d from = positions[u];
      const Vec2d chord = positions[v] - from;
      const bool is_slack =
          problem_.graph.has_lengths() && norm(chord) < (1 - options_.length_tolerance) * given.length(arc);
      for (int k = 1; k <= options_.bends; ++k)
        positions.push_back(from + chord * (k / (options_.bends + 1.0)) +
                            perpendicular(chord) * (is_slack ? buckle : 0));
    });
    return positions;
  }

  /// Puts the bends along the finished edges, and refines the drawing again with them.
  void bend_edges(std::vector<Vertex>& components) {
    const int bends = options_.bends;
    problem_.graph.for_each_edge(
        [&](Vertex u, Vertex /*v*/, Index /*arc*/) { components.insert(components.end(), bends, components[u]); });
    Graph given = with_lengths_of_weights(problem_.graph);
    if (!problem_.bent_lengths.empty()) given.lengths = problem_.bent_lengths;
    const Graph graph = subdivided(given, bends);
    run_.step([&] {
      Positions& positions = run_.state().positions;
      // Bent edges draw their ends together, so it is the straight drawing that another release can go on from.
      run_.state().best = positions;
      run_.state().reached = Milestone::refined;
      run_.state().restarts_done = options_.restarts;
      const Positions straight = with_bends(given, positions, 0);
      // A straight chain under compression has no side to buckle to.
      constexpr double kBuckle = 1e-3;
      positions = with_bends(given, positions, kBuckle);
      if (options_.plane && adds_crossings(graph, straight, positions)) positions = straight;
    });
    Recipe recipe = recipe_for(options_, problem_, 0);
    recipe.angles.no_new_crossings = true;
    const auto first_bend_from = [&](Vertex v) {
      return static_cast<Vertex>(problem_.graph.size() + problem_.graph.begin(v) / 2 * bends);
    };
    for (const UnevenPart& part : std::vector(recipe.angles.uneven_parts))
      recipe.angles.uneven_parts.push_back({first_bend_from(part.first), first_bend_from(part.last), part.is_network});
    refine(graph, recipe, false);
  }

  Run& run_;
  const Problem& problem_;
  const Options& options_;
  Graph weighted_;  ///< With the lengths that the weights imply. Empty without weights.
};

Drawing in_users_terms(const Graph& graph, const Problem& problem, const Positions& positions, int bends) {
  Drawing drawing{problem.in_users_terms(positions), bends, Positions(graph.targets.size() * bends)};
  if (bends == 0) return drawing;
  Index next = graph.size();
  problem.graph.for_each_edge([&](Vertex u, Vertex v, Index /*arc*/) {
    const Index forward = graph.arc(problem.input_vertex[u], problem.input_vertex[v]) * bends;
    const Index backward = graph.arc(problem.input_vertex[v], problem.input_vertex[u]) * bends;
    for (int k = 0; k < bends; ++k)
      drawing.bends[forward + k] = drawing.bends[backward + bends - 1 - k] = problem.to_user(positions[next++]);
  });
  return drawing;
}

DrawingSoFar drawing_so_far(const Problem& problem, const Snapshot& state) {
  if (state.reached == Milestone::none) return {};
  return {state.reached, state.restarts_done,
          problem.in_users_terms(state.reached == Milestone::refined ? state.best : state.positions)};
}

/// The state of a run that has done no step, and takes another algorithm's drawing for its first.
Snapshot inherit(const Problem& problem, const DrawingSoFar& drawing, const Options& options) {
  Snapshot state;
  if (drawing.reached == Milestone::none) return state;
  state.reached = state.inherited = drawing.reached;
  state.restarts_done = state.restarts_inherited = drawing.reached == Milestone::refined ? drawing.restarts_done : 0;
  for (Vertex v = 0; v < problem.graph.size(); ++v)
    state.positions.push_back(problem.pinned[v] != 0 ? problem.known[v]
                                                     : problem.from_user(drawing.positions[problem.input_vertex[v]]));
  if (drawing.reached == Milestone::refined) {
    state.best = state.positions;
    state.best_score = score_of(problem.graph, state.best, options);
  }
  return state;
}

}  // namespace

LayoutResult lay_out(kernels::Backend& backend, const Graph& graph, const Constraints& constraints,
                     const Options& options, const Observer& observer, Resumption resumed) {
  validate(options);
  if (graph.size() + graph.edge_count() * options.bends > kMaxVertices)
    throw Error("too many bends: the limit is 2000000000 points in all");
  if (graph.size() == 0) return {{}, false, 0, 0};
  // The launches of a small graph are over before a second thread would wake.
  constexpr Index kLeastWorthThreads = 600;
  const ThreadLimit limit(graph.size() + graph.edge_count() < kLeastWorthThreads ? 1 : options.threads);
  Run run(backend, observer, options.time_limit, {});
  const Problem problem(graph, constraints, options);
  Snapshot* own = std::get_if<Snapshot>(&resumed);
  run.state() = own != nullptr ? std::move(*own) : inherit(problem, std::get<DrawingSoFar>(resumed), options);
  run.set_drawing_so_far([&] { return drawing_so_far(problem, run.state()); });
  Drawing drawing = in_users_terms(
      graph, problem, Pipeline(run, problem, options).lay_out(constraints.are_shapes_relative), options.bends);

  // The change of units rounds, so what must not move is put back exactly.
  std::vector<std::uint8_t> held = constraints.pinned;
  held.resize(graph.size());
  for (Vertex v = 0; v < constraints.start.size(); ++v) {
    if (options.iterations == 0 && graph.shapes.empty() && is_known(constraints.start[v])) held[v] = 1;
    if (held[v] != 0) drawing.positions[v] = constraints.start[v];
  }
  if (!drawing.is_finite())
    throw Error("the layout failed: the lengths, pins or start differ too much in scale to be drawn together");
  separate(drawing.positions, held, 1e-9 * problem.unit);
  LayoutResult result{std::move(drawing), run.was_cut_short(), problem.component_count(),
                      static_cast<Vertex>(std::count(problem.is_network.begin(), problem.is_network.end(), true))};
  if (options.plane) {
    check_result_is_plane(problem, graph, result.drawing);
    result.obstruction = find_obstruction(problem);
  }
  if (!graph.shapes.empty() && !constraints.are_shapes_relative) {
    result.drawing.shapes = graph.shapes;
    result.overlapping = find_overlaps(result.drawing.positions, graph.shapes).vertices;
  }
  return result;
}

}  // namespace isogon::host
