#include "host/communities/map_layout.h"

#include <utility>
#include "host/communities/louvain.h"
#include "host/communities/map_level.h"
#include "host/graph/parallel.h"
#include "kernels/core/random.h"

namespace isogon::host {
namespace {

using kernels::Vec2f;

void scale_to_sum(std::vector<float>& values, double wanted) {
  const auto factor =
      static_cast<float>(wanted / sum_over(0, values.size(), [&](std::size_t i) { return std::abs(1.0 * values[i]); }));
  parallel_for(values.size(), [&](std::size_t i) { values[i] *= factor; });
}

/// Each end adds one over the root of its degree, so that hubs do not pull everything to the middle. A weight counts
/// against the others at that end, as in t-SNE, so that a vertex with only light edges is held as firmly as any.
std::vector<float> pulls_of(const Graph& graph) {
  std::vector<float> shares(graph.size());
  parallel_for(graph.size(), [&](Vertex v) {
    const auto degree = static_cast<float>(graph.degree(v));
    float strength = graph.weights.empty() ? degree : kernels::kTiny;
    for (Index arc = graph.begin(v); arc < graph.end(v) && !graph.weights.empty(); ++arc)
      strength += std::abs(graph.weights[arc]);
    shares[v] = std::sqrt(degree) / strength;
  });
  std::vector<float> pulls = large_vector<float>(graph.targets.size());
  parallel_for(graph.size(), [&](Vertex v) {
    for (Index arc = graph.begin(v); arc < graph.end(v); ++arc)
      pulls[arc] = (shares[v] + shares[graph.targets[arc]]) * (graph.weights.empty() ? 1 : graph.weights[arc]);
  });
  scale_to_sum(pulls, graph.size());
  return pulls;
}

/// Those of each level. A vertex of higher degree takes a little more room.
std::vector<std::vector<float>> masses_of(const Graph& graph, const CommunityTree& tree) {
  constexpr float kExponent = 0.3F;
  std::vector<std::vector<float>> masses{std::vector<float>(graph.size())};
  parallel_for(graph.size(),
               [&](Vertex v) { masses[0][v] = kernels::rough_power(static_cast<float>(graph.degree(v)), kExponent); });
  scale_to_sum(masses[0], graph.size());
  for (std::size_t l = 1; l < tree.levels.size(); ++l) {
    std::vector<double> sums(tree.levels[l].graph.size());
    for (std::size_t v = 0; v < masses[l - 1].size(); ++v) sums[tree.levels[l - 1].parents[v]] += masses[l - 1][v];
    masses.emplace_back(sums.begin(), sums.end());
  }
  return masses;
}

/// Strews each vertex over its parent's disc.
std::vector<Vec2f> strewn(std::span<const Vec2f> coarse, std::span<const float> coarse_masses,
                          std::span<const Vertex> parents, std::span<const float> masses, std::uint64_t seed) {
  constexpr float kShareOfDisc = 0.64F;
  constexpr float kLeastRoom = 0.01F;
  std::vector<Vec2f> positions(parents.size());
  parallel_for(parents.size(), [&](std::size_t v) {
    const std::uint64_t random = kernels::mix(seed, v);
    const float room = kShareOfDisc * kAreaOfMass * std::max(coarse_masses[parents[v]] - masses[v], kLeastRoom);
    positions[v] = coarse[parents[v]] +
                   kernels::random_direction(random) * std::sqrt(room * kernels::unit_interval(random >> 24U));
  });
  return positions;
}

/// Centres a drawing, draws its outlying communities in to `rim` median radii, and gives it a root mean square radius.
void draw_in(std::vector<Vec2f>& positions, float rim, double radius) {
  constexpr std::size_t kMostSampled = 4096;
  const auto size = static_cast<double>(positions.size());
  const Vec2f centre =
      narrow(sum_over(0, positions.size(), [&](std::size_t v) { return widen(positions[v]); }) * (1 / size));
  std::vector<float> radii2;
  for (std::size_t v = 0; v < positions.size(); v += positions.size() / kMostSampled + 1)
    radii2.push_back(norm2(positions[v] - centre));
  const auto median = radii2.begin() + std::ssize(radii2) / 2;
  std::ranges::nth_element(radii2, median);
  parallel_for(positions.size(), [&](std::size_t v) {
    const double out = norm2(positions[v] - centre) / (rim * rim * *median + kernels::kTiny);
    positions[v] = (positions[v] - centre) * static_cast<float>(1 / std::sqrt(std::sqrt(1 + out * out)));
  });
  const double squares = sum_over(0, positions.size(), [&](std::size_t v) { return norm2(widen(positions[v])); });
  const auto scale = static_cast<float>(radius / std::sqrt(squares / size + kernels::kTiny));
  parallel_for(positions.size(), [&](std::size_t v) { positions[v] = positions[v] * scale; });
}

MapSchedule schedule_for(std::size_t level, std::size_t levels, Vertex whole, double effort) {
  constexpr double kPassesAtOneVertex = 16000;
  constexpr double kFewestPasses = 32;
  constexpr double kMostPasses = 200;
  constexpr double kShareOnSecond = 0.45;
  constexpr double kShareAbove = 1.5;  // Those levels are small, and decide how long the longest edges are.
  constexpr double kEarlyExaggeration = 4;
  constexpr double kLateExaggeration = 1.05;
  const double passes = effort * std::clamp(kPassesAtOneVertex / std::sqrt(whole), kFewestPasses, kMostPasses);
  if (level == 0) return {static_cast<int>(passes), kEarlyExaggeration, kLateExaggeration};
  if (level + 1 == levels) return {static_cast<int>(effort * kMostPasses), 2, 1};
  return {static_cast<int>(passes * (level == 1 ? kShareOnSecond : kShareAbove)), 1, 1};
}

}  // namespace

Positions map_layout(Run& run, const Graph& graph, double effort, std::uint64_t seed,
                     std::vector<Vertex>* communities) {
  constexpr float kRim = 1.8F;
  CommunityTree tree = louvain(run, graph, kCommunitySeed, pulls_of(graph));
  if (communities != nullptr && !run.was_cut_short()) *communities = std::move(tree.communities);
  const std::vector<std::vector<float>> masses = masses_of(graph, tree);
  const std::size_t levels = tree.levels.size();
  const double root = std::sqrt(graph.size());
  std::vector<Vec2f> positions(masses.back().size());
  for (std::size_t v = 0; v < positions.size(); ++v)
    positions[v] = kernels::random_offset(kernels::mix(seed, v)) * static_cast<float>(root);
  run.rounds(static_cast<Index>(levels), std::tie(positions), [&](Index round) {
    const std::size_t l = levels - 1 - round;
    tree.levels.resize(l + 1);
    CommunityLevel& level = tree.levels[l];
    std::vector<Vec2f> own =
        round == 0 ? positions : strewn(positions, masses[l + 1], level.parents, masses[l], kernels::mix(seed + 1, l));
    if (l == 0) draw_in(own, kRim, first_radius(graph.size()));
    std::vector<float> areas(l == 0 ? 0 : own.size());
    for (std::size_t v = 0; v < areas.size(); ++v) areas[v] = kAreaOfMass * masses[l][v];
    const Pieces pieces(l == 0 ? graph : level.graph, std::exchange(level.pulls, {}), areas);
    settle_map(run, pieces, masses[l], graph.size(), schedule_for(l, levels, graph.size(), effort), own);
    positions = std::move(own);
  });
  Positions widened = large_vector<Vec2d>(graph.size());
  parallel_for(graph.size(), [&](Vertex v) { widened[v] = widen(positions[v]); });
  return widened;
}

}  // namespace isogon::host
