#include "host/pipeline/recipe.h"
#include "host/stage/thresholds.h"
#include "kernels/core/random.h"

namespace isogon::host {
namespace {

/// That of the largest component alone. Where very many share it, it falls as far as that of them all as one graph.
int count_for(const Part& part, const ScaledCount& count, double factor = 1) {
  constexpr double kRoundingError = 1e-9;
  const auto at_size = [&](Index size) {
    return std::clamp(count.at_one_edge / std::sqrt(static_cast<double>(size + 1)), count.least, count.most);
  };
  const Graph& all = part.problem.graph;
  const double usual =
      std::max(at_size(part.traits.size()) / part.traits.sharing, at_size(all.size() + all.edge_count()));
  return static_cast<int>(std::floor(usual) * factor + kRoundingError);
}

void set_pace(const Part& part, const PresetValues& values, AngleSettings& angles) {
  constexpr double kLastRadiusInCommunities = 0.4;
  constexpr float kTinyNetwork =
      60;  // In a smaller one, the nearest vertices that set the scale are in other clusters.
  constexpr double kFirstRadiusInPlane = 0.8;
  constexpr float kLengthWeightInPlane = 3;  // Otherwise rings are flattened for the sake of the angles outside them.
  constexpr float kLengthWeightInTree = 1;
  constexpr float kAnchorInTree = 7;  // Otherwise twigs spread toward 120 degrees, and look like a honeycomb.
  constexpr float kLargeTree = 150;
  constexpr float kShareOfSmallTree = 0.1F;
  switch (part.plan.pace) {
    case Pace::usual: return;
    case Pace::crowded: angles.weights.search_budget = 0; return;
    case Pace::communities:
      angles.sweeps = count_for(part, kSweepsInCommunities, values.sweeps);
      angles.last_radius = kLastRadiusInCommunities;
      angles.weights.at_own_scale.anchor *= std::max(kTinyNetwork / static_cast<float>(part.traits.vertices), 1.0F);
      angles.heat = 0;
      return;
    case Pace::tree:
    case Pace::plane:
      angles.sweeps = count_for(part, kSweepsInPlane, values.sweeps);
      angles.first_radius = kFirstRadiusInPlane;
      angles.weights.in_the_open.length = part.plan.pace == Pace::tree ? kLengthWeightInTree : kLengthWeightInPlane;
      // The twigs of a small tree have no other subtrees to run into.
      if (part.plan.pace == Pace::tree)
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

/// Limits moves so that edges stay within the length tolerance.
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

AngleSettings angles_for(const Part& part, const Search& search, const Options& options, const PresetValues& values,
                         std::uint64_t seed) {
  constexpr double kLastRadius = 0.18;
  constexpr float kAnchorInHierarchy = 7;  // Siblings are to stay about level.
  constexpr int kFewerSweepsBeforeAnnealing = 3;
  const Graph& graph = part.problem.graph;
  AngleSettings angles{
      .sweeps = count_for(part, part.traits.grouped == Grouped::none ? kSweeps : kSweepsInGroups, values.sweeps),
      .may_skip_sweeps = !options.iterations,
      .first_radius = values.longest_move,
      .last_radius = kLastRadius,
      .heat = values.heat,
      .grid = options.grid,
      .weights = kMoveWeights,
      .first_bend = graph.size(),
      .seed = seed};
  angles.weights.least_gain = values.least_gain;
  angles.weights.search_budget = count_for(part, kSearchBudget, values.search_budget);
  set_pace(part, values, angles);
  if (search.refines_by(Stage::anneal)) angles.sweeps /= kFewerSweepsBeforeAnnealing;
  if (part.traits.placed == Placed::all) keep_near_given_positions(angles);
  if (part.plan.begins_with(Stage::hierarchy)) angles.weights.in_the_open.anchor = kAnchorInHierarchy;
  if (graph.has_lengths()) keep_given_lengths(options.length_tolerance, angles);
  angles.sweeps = options.iterations.value_or(angles.sweeps);
  angles.first_radius = options.radius.value_or(angles.first_radius);
  angles.last_radius = std::min(angles.last_radius, options.radius.value_or(angles.last_radius));
  return angles;
}

AngleSettings among_sizes(AngleSettings angles, const Part& part, const Options& options, const PresetValues& values) {
  constexpr double kFirstRadius = 1.2;
  constexpr float kAnchor = 0.01F;
  angles.sweeps = options.iterations.value_or(count_for(part, kSweepsAmongSizes, values.sweeps_among_sizes));
  angles.may_skip_sweeps = false;
  angles.first_radius = options.radius.value_or(kFirstRadius);
  angles.heat = 0;
  angles.weights.in_the_open.anchor = kAnchor;
  constexpr float kPiercedInDiagram = 2.5F;
  if (part.traits.vertices <= kLargestDiagram) angles.weights.pierced = kPiercedInDiagram;
  return angles;
}

AnnealSettings annealing_for(const Part& part, Preset preset, const Options& options, std::uint64_t seed) {
  const PresetValues& values = kPresets[static_cast<std::size_t>(preset)];
  constexpr int kSweepsAnIteration = 2;
  AnnealSettings settings = kAnnealing;
  settings.sweeps = annealing_sweeps(part.traits, preset);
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

Recipe recipe_for(const Part& part, const Options& options, int restart, int attempt) {
  constexpr int kIterationsASweep = 4;  // Of turning branches, for each of Options::iterations.
  const Search& search = part.plan.search_of(attempt);
  const int before = &search == part.plan.searches.data() ? 0 : part.plan.searches[0].attempts;
  const int number = restart * search.attempts + attempt - before;
  const PresetValues& values = kPresets[static_cast<std::size_t>(search.preset)];
  const std::uint64_t seed = kernels::mix(options.seed, number);
  const AngleSettings angles = angles_for(part, search, options, values, kernels::mix(seed, 1));
  const Stage initial_layout = search.initial_layouts[number % search.initial_layouts.size()];
  constexpr double kShareIfUnfolded = 0.3;  // Such a drawing has nearly met its lengths, and its branches have room.
  const double share =
      (initial_layout == Stage::unfold || initial_layout == Stage::unfold_springs) && options.bends == 0
          ? kShareIfUnfolded
          : 1;
  Recipe recipe{.initial_layout = initial_layout,
                .initial_effort = values.initial_layout,
                .fit_iterations = count_for(part, kFitIterations, share * values.fit),
                .untangling_rounds = count_for(part, kUntanglingRounds, values.untangling),
                .turning_iterations = count_for(part, kTurningIterations, share * values.turning),
                .parting_iterations = count_for(part, kPartingIterations),
                .angles = angles,
                .angles_among_sizes = among_sizes(angles, part, options, values),
                .is_diagram = part.traits.vertices <= kLargestDiagram,
                .annealing = annealing_for(part, search.preset, options, kernels::mix(seed, 2)),
                .seed = seed};
  if (options.iterations) {
    recipe.untangling_rounds = *options.iterations / kIterationsASweep;
    recipe.turning_iterations = kIterationsASweep * *options.iterations;
  }
  return recipe;
}

}  // namespace isogon::host
