#include "host/pipeline/recipe.h"

#include <algorithm>

namespace isogon::host {
namespace {

int count_for(const Graph& graph, const ScaledCount& count, double factor = 1) {
  constexpr double kRoundingError = 1e-9;
  const double usual = count.at_one_edge / std::sqrt(static_cast<double>(graph.size() + graph.edge_count() + 1));
  return static_cast<int>(std::floor(std::clamp(usual, count.least, count.most)) * factor + kRoundingError);
}

int attempts_of(Preset preset, const Part& part) {
  constexpr Index kQualityBudget = 3000;  // Vertices and edges, over all the attempts.
  constexpr Index kMostAttempts = 24;
  constexpr Index kSmallDiagram = 200;
  constexpr Vertex kSmallNetwork = 300;
  constexpr Vertex kSmallSparseGraph = 500;
  constexpr Vertex kLargeSparseGraph = 20'000;  // Over one this large luck evens out, and the first attempt wins.
  const Graph& graph = part.problem.graph;
  const Plan& plan = part.plan;
  const bool is_closed_form = (plan.begins_with(Stage::equal_angle) || plan.begins_with(Stage::polygon)) &&
                              !plan.refines_by(Stage::fit_lengths);
  if (part.traits.placed == Placed::all || is_closed_form || plan.begins_with(Stage::hierarchy)) return 1;
  if (part.traits.is_confined() && preset == Preset::standard)
    return graph.size() + graph.edge_count() <= kSmallDiagram ? 2 : 1;
  if (plan.refines_by(Stage::anneal) && !part.traits.is_confined()) return 1;
  if (preset == Preset::quality)
    return static_cast<int>(std::clamp<Index>(kQualityBudget / (graph.size() + graph.edge_count() + 1),
                                              graph.has_lengths() ? 4 : 2, kMostAttempts));
  // Where a small network's communities come to lie is much a matter of luck.
  if (preset == Preset::standard && plan.begins_with(Stage::communities) && graph.size() <= kSmallNetwork) return 3;
  if (preset != Preset::standard || !graph.has_lengths() || part.traits.is_tree()) return 1;
  if (plan.begins_with(Stage::stress)) return 2;
  return graph.size() <= kSmallSparseGraph ? 3 : (graph.size() <= kLargeSparseGraph ? 2 : 1);
}

/// The quality preset first makes the default's own layouts, so that it cannot end with a worse one.
int attempts_of_default_first(const Part& part) {
  return part.plan.effort.preset == Preset::quality ? attempts_of(Preset::standard, part) : 0;
}

int annealing_sweeps(const Part& part, const PresetValues& values) {
  constexpr double kFewest = 20;  // With fewer, a drawing does not recover from the heat.
  const double pairs = 1.0 * part.problem.size_of(0) * static_cast<double>(part.problem.graph.edge_count() + 1);
  const double sweeps = std::min<double>(values.annealing_sweeps, values.annealing_budget / pairs);
  return part.plan.refines_by(Stage::anneal) && sweeps >= kFewest ? static_cast<int>(sweeps) : 0;
}

void set_pace(const Part& part, const PresetValues& values, AngleSettings& angles) {
  constexpr double kLastRadiusInCommunities = 0.4;
  constexpr double kFirstRadiusInPlane = 0.8;
  constexpr float kLengthWeightInPlane = 3;  // Otherwise rings are flattened for the sake of the angles outside them.
  constexpr float kLengthWeightInTree = 1;
  constexpr float kAnchorInTree = 7;  // Otherwise twigs spread toward 120 degrees, and look like a honeycomb.
  constexpr float kLargeTree = 150;
  constexpr float kShareOfSmallTree = 0.1F;
  const Graph& graph = part.problem.graph;
  switch (part.plan.effort.pace) {
    case Pace::usual: return;
    case Pace::communities:
      angles.sweeps = count_for(graph, kSweepsInCommunities, values.sweeps);
      angles.last_radius = kLastRadiusInCommunities;
      angles.heat = 0;
      return;
    case Pace::tree:
    case Pace::plane:
      angles.sweeps = count_for(graph, kSweepsInPlane, values.sweeps);
      angles.first_radius = kFirstRadiusInPlane;
      angles.weights.in_the_open.length =
          part.plan.effort.pace == Pace::tree ? kLengthWeightInTree : kLengthWeightInPlane;
      // The twigs of a small tree have no other subtrees to run into.
      if (part.plan.effort.pace == Pace::tree)
        angles.weights.in_the_open.anchor +=
            kAnchorInTree *
            std::clamp(static_cast<float>(part.problem.size_of(0)) / kLargeTree - kShareOfSmallTree, 0.0F, 1.0F);
      return;
  }
}

/// The drawing is to stay recognisable.
void keep_near_given_positions(AngleSettings& angles) {
  angles.first_radius = 0.6;
  angles.heat = 0;
  angles.weights.in_the_open.anchor = 0.03F;
  angles.weights.at_own_scale = {.length = 0, .ink = 0.05F, .anchor = 3};
}

/// The moves only use up the tolerance.
void keep_given_lengths(double tolerance, AngleSettings& angles) {
  const double slack = 0.95 * tolerance;
  angles.weights.length_slack = static_cast<float>(slack);
  angles.weights.in_the_open = {.length = static_cast<float>(0.02 / std::max(slack * slack, 1e-10))};
  angles.weights.in_a_tangle = angles.weights.in_the_open;
  angles.first_radius = std::min(20 * slack, 1.0);
  angles.last_radius = std::min(2 * slack, angles.last_radius);
  angles.heat = 0;
  angles.sweeps /= 2;
}

AngleSettings angles_for(const Part& part, const Options& options, const PresetValues& values, std::uint64_t seed) {
  constexpr double kLastRadius = 0.18;
  constexpr float kAnchorInHierarchy = 7;  // Siblings are to stay about level.
  constexpr int kFewerSweepsBeforeAnnealing = 3;
  const Graph& graph = part.problem.graph;
  AngleSettings angles{
      .sweeps = count_for(graph, part.traits.grouped == Grouped::none ? kSweeps : kSweepsInGroups, values.sweeps),
      .may_skip_sweeps = !options.iterations,
      .first_radius = values.longest_move,
      .last_radius = kLastRadius,
      .heat = values.heat,
      .grid = options.grid,
      .weights = kMoveWeights,
      .first_bend = graph.size(),
      .seed = seed};
  angles.weights.least_gain = values.least_gain;
  angles.weights.search_budget = count_for(graph, kSearchBudget, values.search_budget);
  set_pace(part, values, angles);
  if (annealing_sweeps(part, values) > 0) angles.sweeps /= kFewerSweepsBeforeAnnealing;
  if (part.traits.placed == Placed::all) keep_near_given_positions(angles);
  if (part.plan.begins_with(Stage::hierarchy)) angles.weights.in_the_open.anchor = kAnchorInHierarchy;
  if (graph.has_lengths()) keep_given_lengths(options.length_tolerance, angles);
  angles.sweeps = options.iterations.value_or(angles.sweeps);
  angles.first_radius = options.radius.value_or(angles.first_radius);
  angles.last_radius = std::min(angles.last_radius, options.radius.value_or(angles.last_radius));
  return angles;
}

bool is_diagram(const Graph& graph) {
  constexpr Vertex kLargestDiagram = 100;
  return graph.size() <= kLargestDiagram;
}

AngleSettings among_sizes(AngleSettings angles, const Graph& graph, const Options& options,
                          const PresetValues& values) {
  constexpr double kFirstRadius = 1.2;
  constexpr float kAnchor = 0.01F;
  angles.sweeps = options.iterations.value_or(count_for(graph, kSweepsAmongSizes, values.sweeps_among_sizes));
  angles.may_skip_sweeps = false;
  angles.first_radius = options.radius.value_or(kFirstRadius);
  angles.heat = 0;
  angles.weights.in_the_open.anchor = kAnchor;
  constexpr float kPiercedInDiagram = 2.5F;
  if (is_diagram(graph)) angles.weights.pierced = kPiercedInDiagram;
  return angles;
}

AnnealSettings annealing_for(const Part& part, const Options& options, const PresetValues& values, std::uint64_t seed) {
  constexpr int kSweepsAnIteration = 2;
  AnnealSettings settings = kAnnealing;
  settings.sweeps = annealing_sweeps(part, values);
  if (options.iterations) settings.sweeps = std::min(settings.sweeps, kSweepsAnIteration * *options.iterations);
  settings.chains = values.chains;
  settings.first_reach = options.radius.value_or(settings.first_reach);
  settings.last_reach = std::min(settings.last_reach, settings.first_reach);
  settings.seed = seed;
  const auto size = static_cast<float>(part.problem.size_of(0));
  const float smallness = size / std::max(size, values.few_vertices);
  const float share = smallness * smallness;
  kernels::AnnealWeights& weights = settings.weights;
  for (float* weight : {&weights.angles, &weights.sharp_crossing, &weights.stress, &weights.near_edge})
    *weight *= share;
  settings.first_temperature *= smallness;
  settings.last_temperature *= share;
  return settings;
}

}  // namespace

int attempts_a_restart(const Part& part, const Options& options) {
  return options.iterations == 0 ? 1 : attempts_of_default_first(part) + attempts_of(part.plan.effort.preset, part);
}

Recipe recipe_for(const Part& part, const Options& options, int restart, int attempt) {
  constexpr int kIterationsASweep = 4;  // Of turning branches, for each of Options::iterations.
  const int of_default = options.iterations == 0 ? 0 : attempts_of_default_first(part);
  const Preset preset = attempt < of_default ? Preset::standard : part.plan.effort.preset;
  const int number = restart * attempts_of(preset, part) + (attempt < of_default ? attempt : attempt - of_default);
  const PresetValues& values = kPresets[static_cast<std::size_t>(preset)];
  const Graph& graph = part.problem.graph;
  const std::uint64_t seed = kernels::mix(options.seed, number);
  const AngleSettings angles = angles_for(part, options, values, kernels::mix(seed, 1));
  Recipe recipe{.initial_layout = part.plan.initial_layouts[number % part.plan.initial_layouts.size()],
                .initial_effort = values.initial_layout,
                .fit_iterations = count_for(graph, kFitIterations, values.fit),
                .untangling_rounds = count_for(graph, kUntanglingRounds, values.untangling),
                .turning_iterations = count_for(graph, kTurningIterations, values.turning),
                .parting_iterations = count_for(graph, kPartingIterations),
                .angles = angles,
                .angles_among_sizes = among_sizes(angles, graph, options, values),
                .is_diagram = is_diagram(graph),
                .annealing = annealing_for(part, options, values, kernels::mix(seed, 2)),
                .seed = seed};
  if (options.iterations) {
    recipe.untangling_rounds = *options.iterations / kIterationsASweep;
    recipe.turning_iterations = kIterationsASweep * *options.iterations;
  }
  return recipe;
}

}  // namespace isogon::host
