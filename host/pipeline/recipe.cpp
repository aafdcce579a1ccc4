#include "host/pipeline/recipe.h"

#include <algorithm>
#include <array>

#include "isogon/error.h"

namespace isogon::host {
namespace {

constexpr Vertex kTinyGraph = 50;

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

/// Where most edges are spokes of large hubs, which cannot cross one another, shortening them all saves few crossings,
/// and it is the lengths that need holding. Among clusters of equals it is the other way round.
kernels::Restraint tangle_restraint(const Graph& graph) {
  constexpr Index kLargeHub = 100;
  Index spokes = 0;
  for (Vertex v = 0; v < graph.size(); ++v) spokes += graph.degree(v) >= kLargeHub ? graph.degree(v) : 0;
  const float share = std::min(2 * static_cast<float>(spokes) / static_cast<float>(graph.edge_count() + 1), 1.0F);
  return {.length = std::lerp(0.6F, 1.75F, share),
          .ink = std::lerp(0.8F, 0.1F, share),
          .anchor = 3,
          .overlong = std::lerp(0.0F, 4.5F, share)};
}

AngleSettings standard_angles(const Graph& graph) {
  return {.sweeps = scaled_count(graph, 7500, 12, 72),
          .may_skip_sweeps = true,
          .first_radius = 1.4,
          .last_radius = 0.18,
          .heat = 0,
          .grid = 3,
          .weights = {.angles = {.evenness = 3, .needle = 0.12F, .needle_width = 0.025F, .fairness = 1.1F},
                      .in_the_open = {.length = 0.55F, .ink = 0, .anchor = 0.002F, .overlong = 0},
                      .in_a_tangle = tangle_restraint(graph),
                      .length_slack = kernels::kHuge,
                      .crossing = 0.35F,
                      .near_edge = 0.3F,
                      .near_vertex = 1.2F,
                      .clear_distance = 0.25F,
                      .least_gain = 0.0007F,
                      .search_budget = scaled_count(graph, 30000, 60, 400)},
          .no_new_crossings = false,
          .first_bend = graph.size(),
          .seed = 0};
}

/// Tiny graphs are searched from many random starts, with crossings weighed ever more heavily.
void diversify(Recipe& recipe, int attempt) {
  recipe.start_at_random = attempt % 2 == 1;
  recipe.angles.weights.crossing *= static_cast<float>(3 * (1 + attempt % 7));
  recipe.angles.weights.in_the_open.length *= 0.3F;
  recipe.angles.weights.in_the_open.anchor = 0;
  recipe.angles.first_radius = 4;
}

}  // namespace

void validate(const Options& options) {
  const auto require = [](bool holds, const char* message) {
    if (!holds) throw Error(message);
  };
  require(options.threads >= 0 && options.threads <= 4096, "threads must be from 0 to 4096");
  require(options.device >= 0, "device must not be negative");
  require(options.iterations.value_or(0) >= 0 && options.iterations.value_or(0) <= 100'000'000,
          "iterations must be from 0 to 100000000");
  require(options.radius.value_or(1) > 0 && options.radius.value_or(1) <= 1e6,
          "radius must be above 0 and at most 1000000");
  require(options.grid >= 1 && options.grid <= 1000, "grid must be from 1 to 1000");
  require(options.length_tolerance >= 0 && options.length_tolerance <= 10, "length-tolerance must be from 0 to 10");
  require(options.bends >= 0 && options.bends <= 100, "bends must be from 0 to 100");
  require(options.restarts >= 1 && options.restarts <= 1'000'000, "restarts must be from 1 to 1000000");
  require(!options.no_new_crossings || options.preset != Preset::paper,
          "no-new-crossings cannot be had with the paper preset, which does not look at crossings");
  require(options.time_limit.value_or(0) >= 0, "time-limit must not be negative");
}

int attempt_count(const Options& options, const Problem& problem) {
  const Graph& graph = problem.graph;
  if (options.iterations == 0) return 1;
  if (problem.has_full_start() || options.preset == Preset::paper || (graph.has_lengths() && problem.is_forest()))
    return options.restarts;
  int tries = 1;
  // Over a large floppy graph luck evens out, and the first start wins.
  if (graph.has_lengths() && options.preset != Preset::fast && !(problem.is_floppy() && graph.size() > 20'000))
    tries = problem.is_floppy() && graph.size() <= 10 * kTinyGraph ? 3 : 2;
  if (options.preset == Preset::quality)
    tries = static_cast<int>(
        std::clamp<Index>(3000 / (graph.size() + graph.edge_count() + 1), graph.has_lengths() ? 4 : 2, 200));
  return options.restarts * tries;
}

Recipe recipe_for(const Options& options, const Problem& problem, int attempt) {
  const Graph& graph = problem.graph;
  Recipe recipe{.global_effort = 1,
                .start = start_for(problem, attempt),
                .start_at_random = options.preset == Preset::paper,
                .fit_iterations = scaled_count(graph, 600'000, 300, 6000),
                .rigid_rounds = scaled_count(graph, 2400, 6, 60),
                .angles = standard_angles(graph),
                .seed = kernels::mix(options.seed, attempt)};
  AngleSettings& angles = recipe.angles;
  if (options.preset == Preset::fast) {
    recipe.global_effort = 0.35;
    recipe.fit_iterations /= 3;
    recipe.rigid_rounds /= 3;
    angles.sweeps /= 4;
    angles.first_radius = 1;
    angles.weights.search_budget /= 2;
  } else if (options.preset == Preset::quality) {
    recipe.global_effort = 3;
    recipe.fit_iterations *= 4;
    recipe.rigid_rounds *= 8;
    angles.sweeps *= 6;
    angles.heat = graph.has_lengths() || problem.has_full_start() ? 0 : 3;
    angles.may_skip_sweeps = graph.size() > kTinyGraph;
    angles.weights.search_budget *= 2;
    angles.weights.least_gain /= 3;
    if (graph.size() <= kTinyGraph && attempt > 0 && !graph.has_lengths()) diversify(recipe, attempt);
  }
  if (problem.has_full_start()) {
    angles.first_radius = 0.6;
    angles.weights.in_the_open.anchor = 0.03F;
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
    recipe.rigid_rounds = *options.iterations;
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

}  // namespace isogon::host
