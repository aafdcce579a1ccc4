#include "host/pipeline/recipe.h"

#include <algorithm>
#include <array>

#include "host/pipeline/choose_model.h"

namespace isogon::host {
namespace {

constexpr Vertex kTinyGraph = 50;
constexpr int kIterationsASweep = 4;  ///< Of turning branches, for each of Options::iterations.

/// Effort for each vertex falls with the square root of the size, between two bounds: a small graph can be polished
/// for less than it costs to start a process.
int scaled_count(const Graph& graph, double at_one_edge, double least, double most) {
  return static_cast<int>(
      std::clamp(at_one_edge / std::sqrt(static_cast<double>(graph.size() + graph.edge_count() + 1)), least, most));
}

/// The likeliest to do well comes first.
Start start_for(const Problem& problem, int attempt) {
  using enum Start;
  if (!problem.graph.has_lengths()) return springs;
  if (!problem.is_floppy() || !problem.known.empty()) return attempt % 2 == 0 ? stress : springs;
  const bool is_nearly_a_tree = 32 * problem.cycle_count() < problem.graph.size();
  return (is_nearly_a_tree ? std::array{radial, inflated, springs, stress}
                           : std::array{inflated, springs, radial, stress})[attempt % 4];
}

AngleSettings standard_angles(const Graph& graph) {
  return {.sweeps = scaled_count(graph, 7500, 12, 72),
          .may_skip_sweeps = true,
          .first_radius = 1.4,
          .last_radius = 0.18,
          .heat = 0,
          .grid = 3,
          .weights = {.angles = {.evenness = 3, .needle = 0.12F, .needle_width = 0.025F, .fairness = 1.1F},
                      .in_the_open = {.length = 0.55F, .ink = 0, .anchor = 0.002F},
                      .in_a_tangle = {.length = 0.6F, .ink = 0.8F, .anchor = 3},
                      .at_own_scale = {.length = 0, .ink = 0.2F, .anchor = 0.12F},
                      .length_slack = kernels::kHuge,
                      .crossing = 0.35F,
                      .near_edge = 0.3F,
                      .near_vertex = 1.2F,
                      .clear_distance = 0.25F,
                      .least_gain = 0.0007F,
                      .search_budget = scaled_count(graph, 30000, 60, 400),
                      .clearance = 0.8F,
                      .pierced = 0.3F},
          .no_new_crossings = false,
          .first_bend = graph.size(),
          .seed = 0};
}

std::vector<UnevenPart> uneven_parts(const Problem& problem, const Options& options) {
  std::vector<UnevenPart> parts;
  for (Vertex c = 0; c < problem.component_count(); ++c) {
    const Vertex first = problem.starts[c];
    const Vertex last = problem.starts[c + 1];
    if (problem.is_network[c] || has_uneven_start(problem.graph, first, last, problem.known, options))
      parts.push_back({first, last, problem.is_network[c]});
  }
  return parts;
}

/// Tiny graphs are searched from many random starts, with crossings weighed ever more heavily.
void diversify(Recipe& recipe, int attempt) {
  recipe.start_at_random = attempt % 2 == 1;
  recipe.angles.weights.crossing *= static_cast<float>(3 * (1 + attempt % 7));
  recipe.angles.weights.in_the_open.length *= 0.3F;
  recipe.angles.weights.in_the_open.anchor = 0;
  recipe.angles.first_radius = 4;
}

/// How many layouts the preset itself makes for each restart.
int tries_of_preset(const Options& options, const Problem& problem) {
  // Over a large floppy graph luck evens out, and the first start wins.
  constexpr Vertex kLargeFloppyGraph = 20'000;
  constexpr Index kQualityBudget = 3000;  // Vertices and edges, over all the tries.
  constexpr Index kMostTries = 200;
  const Graph& graph = problem.graph;
  if (problem.has_full_start() || options.preset == Preset::paper || (graph.has_lengths() && problem.is_forest()))
    return 1;
  if (options.preset == Preset::quality)
    return static_cast<int>(std::clamp<Index>(kQualityBudget / (graph.size() + graph.edge_count() + 1),
                                              graph.has_lengths() ? 4 : 2, kMostTries));
  if (!graph.has_lengths() || options.preset == Preset::fast) return 1;
  if (!problem.is_floppy()) return 2;
  return graph.size() <= 10 * kTinyGraph ? 3 : (graph.size() <= kLargeFloppyGraph ? 2 : 1);
}

Options with_default_preset(Options options) {
  options.preset = Preset::standard;
  return options;
}

/// The quality preset first makes the default's own layouts, so that it cannot end with a worse one.
int tries_of_default_first(const Options& options, const Problem& problem) {
  return options.preset == Preset::quality ? tries_of_preset(with_default_preset(options), problem) : 0;
}

}  // namespace

int attempts_a_restart(const Options& options, const Problem& problem) {
  return options.iterations == 0 ? 1 : tries_of_default_first(options, problem) + tries_of_preset(options, problem);
}

Recipe recipe_of_attempt(const Options& options, const Problem& problem, int attempt) {
  if (options.iterations == 0) return recipe_for(options, problem, 0);
  const int restart = attempt / attempts_a_restart(options, problem);
  const int within = attempt % attempts_a_restart(options, problem);
  const int of_default = tries_of_default_first(options, problem);
  return within < of_default
             ? recipe_for(with_default_preset(options), problem, restart * of_default + within)
             : recipe_for(options, problem, restart * tries_of_preset(options, problem) + within - of_default);
}

Recipe recipe_for(const Options& options, const Problem& problem, int attempt) {
  const Graph& graph = problem.graph;
  Recipe recipe{.global_effort = 1,
                .start = start_for(problem, attempt),
                .start_at_random = options.preset == Preset::paper,
                .fit_iterations = scaled_count(graph, 600'000, 300, 6000),
                .untangling_rounds = scaled_count(graph, 600, 1, 15),
                .turning_iterations = scaled_count(graph, 11'000, 20, 200),
                .parting_iterations = scaled_count(graph, 20'000, 18, 300),
                .angles = standard_angles(graph),
                .seed = kernels::mix(options.seed, attempt)};
  AngleSettings& angles = recipe.angles;
  angles.uneven_parts = uneven_parts(problem, options);
  for (Vertex c = 0; c < problem.component_count(); ++c)
    if (problem.is_plane[c] != 0) angles.plane_parts.emplace_back(problem.starts[c], problem.starts[c + 1]);
  // The largest component sets the pace. Moves within a network are short, so few sweeps find them.
  if (problem.is_network[0]) {
    angles.sweeps = scaled_count(graph, 3500, 4, 24);
    angles.last_radius = 0.4;
  }
  // Guarded sweeps cost several times as much, but have no crossings to work out.
  constexpr double kPlaneShareOfSweeps = 0.3;
  constexpr int kFewestSweepsInPlane = 5;
  constexpr double kFirstRadiusInPlane = 0.8;
  if (problem.is_plane[0] != 0 && (problem.is_tree(0) || !options.plane)) {
    angles.sweeps = std::max(static_cast<int>(angles.sweeps * kPlaneShareOfSweeps), kFewestSweepsInPlane);
    angles.first_radius = kFirstRadiusInPlane;
  }
  if (options.preset == Preset::fast) {
    recipe.global_effort = 0.35;
    recipe.fit_iterations /= 3;
    recipe.untangling_rounds /= 3;
    recipe.turning_iterations /= 3;
    angles.sweeps /= 4;
    angles.first_radius = 1;
    angles.weights.search_budget /= 2;
  } else if (options.preset == Preset::quality) {
    recipe.global_effort = 3;
    recipe.fit_iterations *= 4;
    recipe.untangling_rounds *= 8;
    recipe.turning_iterations *= 5;
    angles.sweeps *= 6;
    angles.heat = graph.has_lengths() || problem.has_full_start() || problem.is_network[0] ? 0 : 3;
    angles.may_skip_sweeps = graph.size() > kTinyGraph;
    angles.weights.search_budget *= 2;
    angles.weights.least_gain /= 3;
    if (graph.size() <= kTinyGraph && attempt > 0 && !graph.has_lengths()) diversify(recipe, attempt);
  }
  if (problem.has_full_start()) {
    angles.first_radius = 0.6;
    angles.weights.in_the_open.anchor = 0.03F;
    angles.weights.at_own_scale = {.length = 0, .ink = 0.05F, .anchor = 3};
  }
  if (graph.has_lengths()) {
    const double slack = 0.95 * options.length_tolerance;
    angles.weights.length_slack = static_cast<float>(slack);
    angles.weights.in_the_open.length = static_cast<float>(0.02 / std::max(slack * slack, 1e-10));
    angles.weights.in_the_open.anchor = 0;
    angles.weights.in_a_tangle = angles.weights.in_the_open;
    angles.first_radius = std::min(20 * slack, 1.0);
    angles.last_radius = std::min(2 * slack, angles.last_radius);
    angles.sweeps /= 2;
  }
  if (options.iterations) {
    angles.sweeps = *options.iterations;
    angles.may_skip_sweeps = false;
    recipe.untangling_rounds = *options.iterations / kIterationsASweep;
    recipe.turning_iterations = kIterationsASweep * *options.iterations;
  }
  if (options.radius) {
    angles.first_radius = *options.radius;
    angles.last_radius = std::min(angles.last_radius, *options.radius);
  }
  angles.grid = options.grid;
  angles.no_new_crossings = options.no_new_crossings || graph.has_lengths();
  angles.seed = kernels::mix(recipe.seed, 1);
  return recipe;
}

Recipe room_recipe(const Options& options, const Problem& problem) {
  constexpr double kFirstRadius = 1.2;
  constexpr float kAnchor = 0.01F;
  Recipe recipe = recipe_for(options, problem, 0);
  AngleSettings& angles = recipe.angles;
  if (!options.iterations)
    angles.sweeps = scaled_count(problem.graph, 3000, 4, 36) / (options.preset == Preset::fast ? 2 : 1);
  angles.may_skip_sweeps = false;
  angles.first_radius = options.radius.value_or(kFirstRadius);
  angles.heat = 0;
  angles.weights.in_the_open.anchor = kAnchor;
  return recipe;
}

}  // namespace isogon::host
