#include "host/pipeline/pipeline.h"

#include <utility>
#include "host/geometry/coincidence.h"
#include "host/geometry/shape_grid.h"
#include "host/graph/parallel.h"
#include "host/pipeline/packing.h"
#include "host/pipeline/page.h"
#include "host/pipeline/score.h"
#include "host/stage/thresholds.h"
#include "isogon/error.h"

namespace isogon::host {
namespace {

struct PartState {
  PartDrawing current;  ///< Empty between attempts.
  Positions best;       ///< Of the attempts that are finished, without bends.
  std::vector<double> best_scores;

  void archive_state(StateArchive& archive) { archive(current, best, best_scores); }
};

/// One stage of one attempt at one part.
struct Step {
  std::size_t part;
  int attempt;
  Stage stage;
  bool is_first;
  bool is_last;
};

class Pipeline {
 public:
  Pipeline(Run& run, const Graph& input, std::span<const Part> parts, const Options& options)
      : run_(run), input_(input), parts_(parts), options_(options), states_(parts.size()) {
    for (const Part& part : parts)
      reports_.push_back({part.problem.component_count(), part.problem.graph.size(), part.plan});
  }

  /// Takes another algorithm's drawing in place of the first initial layout, or of the restarts that it had finished.
  void inherit(const DrawingSoFar& drawing) {
    inherited_ = drawing.reached;
    restarts_done_ = inherited_ == Milestone::refined ? drawing.restarts_done : 0;
    for (std::size_t p = 0; p < parts_.size() && inherited_ != Milestone::none; ++p) {
      const Problem& problem = parts_[p].problem;
      Positions positions(problem.graph.size());
      for (Vertex v = 0; v < positions.size(); ++v)
        positions[v] =
            problem.pinned[v] != 0 ? problem.known[v] : problem.from_user(drawing.positions[problem.input_vertex[v]]);
      states_[p].current = {std::move(positions)};
      if (inherited_ == Milestone::refined) keep_if_best(p);
    }
  }

  std::vector<PartDrawing> run() {
    run_.in_turn(
        std::tie(states_, inherited_, restarts_done_), [&] { search(); }, [&] { finish(); });
    std::vector<PartDrawing> drawings;
    drawings.reserve(states_.size());
    for (PartState& state : std::exchange(states_, {}))
      drawings.push_back(state.current.positions.empty() ? PartDrawing{std::move(state.best)}
                                                         : std::move(state.current));
    return drawings;
  }

  DrawingSoFar drawing_so_far() const {
    std::vector<PartDrawing> drawings;
    for (const PartState& state : states_) {
      drawings.push_back({state.best.empty() ? state.current.positions : state.best});
      if (drawings.back().positions.empty()) return {};
    }
    const bool is_refined = restarts_done_ > 0 || inherited_ == Milestone::refined;
    return {is_refined ? Milestone::refined : Milestone::laid_out, restarts_done_,
            put_together(input_, parts_, std::move(drawings), 0).positions};
  }

  std::vector<PartReport> take_reports() { return std::move(reports_); }

 private:
  void search() {
    run_.rounds(options_.iterations == 0 ? 1 : options_.restarts, {}, [&](Index restart) {
      if (std::cmp_less(restart, restarts_done_)) return true;
      const std::vector<Step> steps = steps_of(restart);
      run_.rounds(std::ssize(steps), {}, [&](Index i) { make(steps[i], static_cast<int>(restart)); });
      restarts_done_ = restart + 1;
      return !run_.was_cut_short();
    });
  }

  /// Every part gets its initial layout before any is refined, so that there is soon a whole drawing to fall back on.
  std::vector<Step> steps_of(Index restart) const {
    std::vector<Step> steps;
    for (int attempt = 0;; ++attempt) {
      const bool is_inherited = inherited_ == Milestone::laid_out && restart == 0 && attempt == 0;
      std::vector<Step> refining;
      bool is_made = false;
      for (std::size_t p = 0; p < parts_.size(); ++p) {
        const Part& part = parts_[p];
        if (attempt >= part.plan.attempts()) continue;
        is_made = true;
        Traits traits = part.traits;
        traits.is_inherited = is_inherited;
        const Plan plan = is_inherited ? plan_for(traits, options_) : part.plan;
        const std::vector<Stage>& stages = plan.search_of(attempt).refinement;
        if (!is_inherited)
          steps.push_back({p, attempt, recipe_for(part, options_, static_cast<int>(restart), attempt).initial_layout,
                           true, stages.empty()});
        for (std::size_t i = 0; i < stages.size(); ++i)
          refining.push_back({p, attempt, stages[i], false, i + 1 == stages.size()});
      }
      if (!is_made) return steps;
      steps.insert(steps.end(), refining.begin(), refining.end());
    }
  }

  void make(const Step& step, int restart) {
    PartState& state = states_[step.part];
    // A run that is cut short ends the attempts that it has begun, and begins one only for a part that has no drawing.
    if (step.is_first ? run_.was_cut_short() && !state.best.empty() : state.current.positions.empty()) return;
    advance(step.part, step.stage, recipe_for(parts_[step.part], options_, restart, step.attempt), state.current);
    if (step.is_last) keep_if_best(step.part);
  }

  /// Each component keeps its own best. Those with given positions may cross each other, and so are judged as one.
  void keep_if_best(std::size_t p) {
    // Otherwise rounding would decide between a regular drawing and one that is only as good on average.
    constexpr double kLeastGain = 1e-4;
    PartState& state = states_[p];
    const Problem& problem = parts_[p].problem;
    Positions positions = std::exchange(state.current, {}).positions;
    const bool is_first = state.best.empty();
    if (is_first && (run_.was_cut_short() || (options_.restarts == 1 && parts_[p].plan.attempts() == 1))) {
      state.best = std::move(positions);
      return;
    }
    const std::vector<Vertex> starts = problem.known.empty() ? problem.starts : std::vector{0U, problem.graph.size()};
    const bool is_whole = starts.size() == 2;
    state.best.resize(positions.size());
    state.best_scores.resize(starts.size() - 1, HUGE_VAL);
    const auto judge = [&](Vertex c) {
      const Positions own(positions.begin() + starts[c], positions.begin() + starts[c + 1]);
      const double score =
          is_whole ? score_of(problem.graph, own, options_) : score_of(problem.component(c), own, options_);
      if (!is_first && !(score < state.best_scores[c] - kLeastGain)) return;
      state.best_scores[c] = score;
      std::ranges::copy(own, state.best.begin() + starts[c]);
    };
    parallel_for(static_cast<Vertex>(starts.size() - 1), judge, 1);
    if (!is_whole && !is_first) set_apart(problem, state.best);
  }

  void finish() {
    std::vector<std::pair<std::size_t, Stage>> steps;
    for (std::size_t p = 0; p < parts_.size(); ++p)
      for (const Stage stage : parts_[p].plan.finish) steps.emplace_back(p, stage);
    run_.rounds(std::ssize(steps), {}, [&](Index i) {
      const auto [p, stage] = steps[i];
      const PartState& state = states_[p];
      const PartDrawing best{state.current.positions.empty() ? state.best : Positions()};
      const Recipe recipe = recipe_for(parts_[p], options_, 0, parts_[p].plan.attempts() - 1);
      advance(p, stage, recipe, best.positions.empty() ? state.current : best);
    });
  }

  void advance(std::size_t p, Stage stage, const Recipe& recipe, const PartDrawing& input) {
    const Stopwatch clock;
    states_[p].current = run_stage(stage, run_, parts_[p], options_, recipe, input);
    auto& times = reports_[p].seconds;
    const auto known = std::ranges::find(times, stage, &std::pair<Stage, double>::first);
    (known != times.end() ? *known : times.emplace_back(stage, 0)).second += clock.seconds();
  }

  Run& run_;
  const Graph& input_;
  std::span<const Part> parts_;
  const Options& options_;
  std::vector<PartState> states_;
  Milestone inherited_ = Milestone::none;
  std::uint64_t restarts_done_ = 0;
  std::vector<PartReport> reports_;
};

/// The change of units rounds, so what must not move is put back exactly. Vertices at one point are then parted.
void settle_exactly(const Graph& graph, const Constraints& constraints, const Options& options, double unit,
                    Drawing& drawing) {
  std::vector<std::uint8_t> held = constraints.pinned;
  held.resize(graph.size());
  for (Vertex v = 0; v < constraints.start.size(); ++v) {
    if (options.iterations == 0 && graph.shapes.empty() && is_known(constraints.start[v])) held[v] = 1;
    if (held[v] != 0) drawing.positions[v] = constraints.start[v];
  }
  if (!drawing.is_finite())
    throw Error("the layout failed: the lengths, pins or start differ too much in scale to be drawn together");
  separate(drawing.positions, held, 1e-9 * unit);
}

}  // namespace

LayoutResult lay_out(kernels::Backend& backend, const Graph& graph, const Constraints& constraints,
                     const Options& options, const Observer& observer, Resumption resumed, const Planner& planner) {
  if (graph.size() + graph.edge_count() * options.bends > kMaxVertices)
    throw Error("too many bends: the limit is 2000000000 points in all");
  if (graph.size() == 0) return {};
  const ThreadLimit limit(graph.size() + graph.edge_count() < kLeastWorthThreads ? 1 : options.threads);
  Snapshot* snapshot = std::get_if<Snapshot>(&resumed);
  Run run(backend, observer, options.time_limit, snapshot != nullptr ? std::move(*snapshot) : Snapshot());
  const std::vector<Part> parts = split_into_parts(Problem(graph, constraints, options), options, planner);
  if (options.plane) std::ranges::for_each(parts, check_start_is_plane);
  Pipeline pipeline(run, graph, parts, options);
  if (snapshot == nullptr) pipeline.inherit(std::get<DrawingSoFar>(resumed));
  run.set_drawing_so_far([&] { return pipeline.drawing_so_far(); });
  std::vector<PartDrawing> drawings = pipeline.run();
  if (constraints.are_shapes_relative)
    for (PartDrawing& drawing : drawings) drawing.growth = 1;
  const double gap_scale = scale_to_largest(parts, drawings);
  LayoutResult result{.drawing = put_together(graph, parts, std::move(drawings), options.bends, gap_scale),
                      .cut_short = run.was_cut_short(),
                      .parts = pipeline.take_reports()};
  result.drawing.is_network =
      parts[0].of_components[0].has_communities || uses_communities(parts[0].of_components[0], options);
  settle_exactly(graph, constraints, options, parts[0].problem.unit, result.drawing);
  for (const Part& part : parts) {
    result.components += part.problem.component_count();
    for (Vertex v = 0; v < part.raw_communities.size() && graph.weights.empty(); ++v) {
      result.drawing.raw_communities.resize(graph.size(), kNoVertex);
      result.drawing.raw_communities[part.problem.input_vertex[v]] = part.raw_communities[v];
    }
    for (const Traits& traits : part.of_components) result.networks += uses_communities(traits, options) ? 1 : 0;
  }
  if (options.plane) {
    check_result_is_plane(parts, graph, result.drawing);
    result.obstruction = find_obstruction(parts);
  }
  if (!graph.shapes.empty() && !constraints.are_shapes_relative) {
    result.drawing.shapes = graph.shapes;
    result.overlapping = find_overlaps(result.drawing.positions, graph.shapes).vertices;
  }
  return result;
}

}  // namespace isogon::host
