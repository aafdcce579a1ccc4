#include "host/pipeline/first_drawing.h"

#include <bit>

#include "host/geometry/coincidence.h"
#include "host/geometry/orientation.h"
#include "host/global/closed_form.h"
#include "host/global/communities.h"
#include "host/global/multilevel.h"
#include "host/global/radial.h"
#include "host/global/relax.h"
#include "host/global/stress.h"
#include "host/graph/derived.h"
#include "host/graph/parallel.h"
#include "host/lengths/inflate.h"
#include "host/pipeline/anchoring.h"
#include "host/pipeline/packing.h"
#include "host/pipeline/plane_drawing.h"

namespace isogon::host {
namespace {

enum class Method : std::uint8_t { given, random, equal_angle, polygon, stress, multilevel, plane_tree, communities };

Method method_for(const Problem& problem, const Recipe& recipe, Vertex component) {
  const Graph& graph = problem.graph;
  const Vertex first = problem.starts[component];
  const Vertex last = problem.starts[component + 1];
  if (problem.anchored[component] && std::all_of(problem.known.begin() + first, problem.known.begin() + last, is_known))
    return Method::given;
  if (recipe.start_at_random && !(problem.is_plane[component] != 0 && problem.is_tree(component)))
    return Method::random;
  if (problem.is_network[component]) return Method::communities;
  Index branchings = 0;
  for (Vertex v = first; v < last; ++v) branchings += graph.degree(v) > 2 ? 1 : 0;
  if (problem.is_tree(component) && (graph.has_lengths() || branchings <= 1)) return Method::equal_angle;
  if (problem.is_tree(component) && problem.is_plane[component] != 0) return Method::plane_tree;
  if (branchings == 0 && graph.weights.empty()) return Method::polygon;
  return graph.has_lengths() && recipe.start == Start::stress ? Method::stress : Method::multilevel;
}

Positions random_layout(const Graph& graph, std::uint64_t seed) {
  Positions positions(graph.size());
  const double reach = 0.5 * std::sqrt(graph.size());
  for (Vertex v = 0; v < graph.size(); ++v) positions[v] = widen(kernels::random_offset(kernels::mix(seed, v))) * reach;
  return positions;
}

void finish_component(const Problem& problem, const Recipe& recipe, Vertex component, Method method,
                      const std::function<bool()>& keep_going, Positions& positions) {
  const Graph& graph = problem.graph;
  const Vertex first = problem.starts[component];
  const Vertex last = problem.starts[component + 1];
  const std::span<Vec2d> own = std::span(positions).subspan(first, last - first);
  const auto take = [&](const Positions& drawing) { std::ranges::copy(drawing, own.begin()); };
  switch (method) {
    case Method::given: std::copy_n(problem.known.begin() + first, own.size(), own.begin()); return;
    case Method::random: take(random_layout(slice(graph, first, last), kernels::mix(recipe.seed, component))); break;
    case Method::equal_angle: take(equal_angle_layout(with_lengths_of_weights(slice(graph, first, last)))); break;
    case Method::polygon: take(polygon_layout(slice(graph, first, last))); break;
    case Method::stress:
      take(stress_layout(slice(graph, first, last), static_cast<int>(30 * recipe.global_effort), recipe.seed,
                         keep_going));
      break;
    case Method::plane_tree:
    case Method::communities: break;
    case Method::multilevel:
      if (recipe.start != Start::radial) break;
      take(equal_angle_layout(spanning_tree(slice(graph, first, last)), own));
      method = Method::equal_angle;
      break;
  }
  const bool is_lattice = method == Method::multilevel && !graph.has_lengths() && graph.weights.empty() &&
                          snap_to_lattice(graph, first, last, own);
  if (!is_lattice && (method == Method::multilevel || method == Method::communities || method == Method::plane_tree ||
                      (graph.has_lengths() && method != Method::equal_angle)))
    scale_to_lengths(graph, first, last, positions);
  if (!is_lattice) lay_flat(own);
  if (problem.anchored[component]) bend_to_known(problem, component, positions);
}

/// Lets the vertices that were placed among known ones settle, while those stay.
void settle_among_known(Run& run, const Problem& problem, const std::vector<Method>& methods, const Recipe& recipe,
                        Positions& positions) {
  const Level level = finest_level(problem.starts, problem.graph.weights);
  std::vector<std::uint8_t> fixed(problem.graph.size());
  for (Vertex v = 0; v < fixed.size(); ++v) {
    const Vertex component = level.components[v];
    fixed[v] = !problem.anchored[component] || methods[component] == Method::random || problem.is_network[component] ||
                       is_known(problem.known[v])
                   ? 1
                   : 0;
  }
  if (std::ranges::count(fixed, 0) > 0)
    relax(run, problem.graph, level, {static_cast<int>(80 * recipe.global_effort), 2, 0.3F}, fixed, positions);
}

}  // namespace

void first_drawing(Run& run, const Problem& problem, const Recipe& recipe) {
  run.begin_stage("global layout");
  std::vector<Method> methods(problem.component_count());
  parallel_for(problem.component_count(), [&](Vertex c) { methods[c] = method_for(problem, recipe, c); });

  // Components within a factor of four in size share their launches. Any that lie between are drawn again below.
  const auto size_class = [&](Vertex c) { return std::bit_width(problem.starts[c + 1] - problem.starts[c]) / 2; };
  for (Vertex first = 0; first < problem.component_count(); ++first) {
    if (methods[first] != Method::multilevel) continue;
    Vertex last = first;
    for (Vertex c = first;
         c < problem.component_count() && size_class(c) == size_class(first) && !problem.is_network[c]; ++c)
      if (methods[c] == Method::multilevel) last = c;
    const std::span<const Vertex> starts = std::span(problem.starts).subspan(first, last - first + 2);
    multilevel_layout(run, problem.graph, starts, recipe.global_effort, recipe.seed);
    if (recipe.start == Start::inflated) inflate_to_lengths(run, problem.graph, starts, recipe.global_effort);
    first = last;
  }

  for (Vertex c = 0; c < problem.component_count(); ++c)
    if (methods[c] == Method::communities)
      community_layout(run, problem.graph, problem.starts[c], problem.starts[c + 1], recipe.global_effort,
                       kernels::mix(recipe.seed, c));

  run.step([&] {
    // For a checkpoint the snapshot must stay whole meanwhile.
    Positions positions = run.is_checkpointed() ? run.state().positions : std::exchange(run.state().positions, {});
    std::vector<Vertex> trees;
    for (Vertex c = 0; c < problem.component_count(); ++c)
      if (methods[c] == Method::plane_tree) trees.push_back(c);
    draw_plane_trees(run, problem, trees, recipe.global_effort, positions);
    // The large ones go one by one, on the thread that may ask whether to stop.
    constexpr Vertex kLarge = 10'000;
    Vertex large = 0;
    for (; large < problem.component_count() && problem.starts[large + 1] - problem.starts[large] >= kLarge; ++large)
      finish_component(
          problem, recipe, large, methods[large], [&] { return run.keep_going(); }, positions);
    const auto finish_small = [&](Vertex i) {
      finish_component(
          problem, recipe, large + i, methods[large + i], [] { return true; }, positions);
    };
    parallel_for(problem.component_count() - large, finish_small, 16);
    if (!problem.known.empty()) {
      if (!problem.graph.has_lengths()) settle_among_known(run, problem, methods, recipe, positions);
      separate(positions, problem.pinned, problem.graph.has_lengths() ? 1e-7 : 0.05);
    }
    pack(problem.component_of_each(), problem.anchored, kWellApart, positions);
    run.state().positions = std::move(positions);
    run.state().reached = std::max(run.state().reached, Milestone::laid_out);
  });
}

void fix_optimal_components(const Problem& problem, const Positions& positions, std::vector<std::uint8_t>& fixed) {
  if (!problem.graph.weights.empty()) return;
  parallel_for(problem.component_count(), [&](Vertex c) {
    if (is_optimal(problem.graph, problem.starts[c], problem.starts[c + 1], positions))
      std::fill_n(fixed.begin() + problem.starts[c], problem.size_of(c), 1);
  });
}

}  // namespace isogon::host
