#include "host/global/communities.h"

#include <numeric>

#include "host/geometry/orientation.h"
#include "host/global/stress.h"
#include "host/graph/device_graph.h"
#include "host/graph/parallel.h"
#include "kernels/forces/communities.h"

namespace isogon::host {
namespace {

using kernels::kArcsAPiece;
using kernels::kGroupLanes;
using kernels::Vec2f;

/// The arcs, as kernels::PullPieces reads them.
struct Pieces {
  std::vector<Index> group_starts{0};
  std::vector<Vertex> targets;
  std::vector<float> weights;
  std::vector<Vertex> owners;
  std::vector<Vertex> slots;
  std::vector<Vertex> more_pieces;
};

Pieces cut_into_pieces(const Graph& graph) {
  Pieces pieces;
  pieces.more_pieces.push_back(graph.size());
  std::array<Index, kArcsAPiece + 2> places{};
  const auto size_of = [&](Vertex v, Index part) {
    return std::min(graph.degree(v) - part * kArcsAPiece, kArcsAPiece);
  };
  const auto for_each_piece = [&](auto use) {
    for (Vertex v = 0; v < graph.size(); ++v)
      for (Index part = 0; part * kArcsAPiece < graph.degree(v); ++part) use(v, part);
  };
  for (Vertex v = 0; v < graph.size(); ++v)
    pieces.more_pieces.push_back(pieces.more_pieces.back() + static_cast<Vertex>((graph.degree(v) - 1) / kArcsAPiece));

  // The largest come first, so that the lanes of a group finish together.
  for_each_piece([&](Vertex v, Index part) { ++places[kArcsAPiece - size_of(v, part) + 1]; });
  std::partial_sum(places.begin(), places.end(), places.begin());
  const Index count = places.back();
  const Index groups = chunk_count(count, kGroupLanes);
  pieces.owners.resize(groups * kGroupLanes);
  pieces.slots.resize(groups * kGroupLanes);
  std::iota(pieces.slots.begin(), pieces.slots.end(), 0);
  for_each_piece([&](Vertex v, Index part) {
    const Index place = places[kArcsAPiece - size_of(v, part)]++;
    pieces.owners[place] = v;
    pieces.slots[place] = part == 0 ? v : pieces.more_pieces[v] + static_cast<Vertex>(part - 1);
  });
  const auto part_at = [&](Index place) -> Index {
    return pieces.slots[place] < graph.size() ? 0 : pieces.slots[place] - pieces.more_pieces[pieces.owners[place]] + 1;
  };
  for (Index place = 0; place < count; place += kGroupLanes)
    pieces.group_starts.push_back(pieces.group_starts.back() +
                                  kGroupLanes * size_of(pieces.owners[place], part_at(place)));
  pieces.targets = large_vector<Vertex>(pieces.group_starts.back());
  pieces.weights.resize(graph.weights.empty() ? 0 : pieces.targets.size());
  parallel_for(groups * kGroupLanes, [&](Index place) {
    const Vertex v = pieces.owners[place];
    Index arc = place < count ? graph.begin(v) + part_at(place) * kArcsAPiece : graph.end(v);
    const Index group = place / kGroupLanes;
    for (Index at = pieces.group_starts[group] + place % kGroupLanes; at < pieces.group_starts[group + 1];
         at += kGroupLanes, ++arc) {
      pieces.targets[at] = arc < graph.end(v) ? graph.targets[arc] : v;
      if (!graph.weights.empty() && arc < graph.end(v)) pieces.weights[at] = graph.weights[arc];
    }
  });
  return pieces;
}

int pass_count(const Graph& graph, double effort) {
  constexpr double kBudget = 85e6;  // Vertices and edges, over all the passes.
  constexpr double kFewest = 80;
  constexpr double kMost = 1200;
  return static_cast<int>(effort *
                          std::clamp(kBudget / static_cast<double>(graph.size() + graph.edge_count()), kFewest, kMost));
}

/// The forces when this share of the passes is done. At first long edges still pull, which gathers
/// each community and puts related ones side by side. Then long edges let go, the more so the more communities share
/// the page.
kernels::CommunityForces forces_at(const Graph& graph, double done) {
  constexpr double kGatheringShare = 0.3;
  constexpr double kFirstFarPull = 0.1;
  constexpr double kFarPull = 0.022;
  constexpr double kSizeAtFarPull = 25'000;
  constexpr float kPush = 2.7F;
  constexpr double kEvenPush = 0.55;  // In mean degrees. It spreads the leaves, which otherwise lie along their edges.
  const double ramp = std::min(done / kGatheringShare, 1.0);
  const double far_pull = kFarPull * std::sqrt(std::sqrt(std::min(kSizeAtFarPull / graph.size(), 1.0)));
  return {.far_pull = static_cast<float>(std::lerp(kFirstFarPull, far_pull, ramp)),
          .near_pull = 0.8F,
          .push = kPush,
          .even_push = static_cast<float>(kEvenPush * static_cast<double>(graph.targets.size()) / graph.size())};
}

/// PivotMDS sets out the largest communities, whose order the passes are slow to change.
std::vector<Vec2f> pivot_start(Run& run, const Graph& graph, std::uint64_t seed) {
  constexpr double kRadius = 3;  // The root mean square.
  const Positions drawn = rough_stress_layout(run, graph, seed);
  double squares = 0;
  for (const Vec2d& position : drawn) squares += norm2(position);
  std::vector<Vec2f> start(graph.size());
  std::ranges::transform(drawn, start.begin(),
                         [&](const Vec2d& at) { return narrow(at * (kRadius / std::sqrt(squares / graph.size()))); });
  return start;
}

void draw_communities(Run& run, const Graph& graph, double effort, std::uint64_t seed, std::vector<Vec2f>& start) {
  kernels::Backend& backend = run.backend();
  const Index groups = chunk_count(graph.size(), kGroupLanes);
  start.resize(groups * kGroupLanes);
  const Pieces pieces = cut_into_pieces(graph);
  std::vector<float> strengths(groups * kGroupLanes);
  parallel_for(graph.size(), [&](Vertex v) {
    strengths[v] = graph.weights.empty()
                       ? static_cast<float>(graph.degree(v))
                       : std::accumulate(graph.weights.begin() + graph.begin(v), graph.weights.begin() + graph.end(v),
                                         0.0F, [](float sum, float weight) { return sum + std::abs(weight); });
  });
  const Mirror<Index> group_starts(backend, pieces.group_starts);
  const Mirror<Vertex> targets(backend, pieces.targets);
  const Mirror<float> weights(backend, pieces.weights);
  const Mirror<Vertex> owners(backend, pieces.owners);
  const Mirror<Vertex> slots(backend, pieces.slots);
  const Mirror<Vertex> more_pieces(backend, pieces.more_pieces);
  const Mirror<float> device_strengths(backend, strengths);
  const Buffer<kernels::Pull> pulls(backend, pieces.slots.size());
  const Buffer<float> pushers(backend, 2 * kernels::kPushers);
  Buffer<Vec2f> current(backend, start);
  Buffer<Vec2f> previous(backend, start);

  // In a small graph the noise of fewer samples would show, and the time does not matter.
  constexpr Vertex kLargeGraph = 10'000;
  const std::uint32_t samples = graph.size() < kLargeGraph ? 64 : 32;
  constexpr float kMomentum = 0.9F;
  constexpr float kLastStep = 0.3F;
  constexpr float kCoolingShare = 0.5F;
  const int passes = pass_count(graph, effort);
  const auto make_pass = [&](Index pass) {
    const float done = static_cast<float>(pass) / static_cast<float>(passes);
    const float heat = std::min((1 - done) / kCoolingShare, 1.0F);
    const kernels::CommunityForces forces = forces_at(graph, done);
    const std::uint64_t pass_seed = kernels::mix(seed + 1, pass);
    backend.launch(kernels::kPushers, kernels::DrawPushers{current.data(), graph.size(), pass_seed, pushers.data(),
                                                           pushers.data() + kernels::kPushers});
    backend.launch(std::ssize(pieces.group_starts) - 1,
                   kernels::PullPieces{group_starts.data(), targets.data(), weights.data(), owners.data(), slots.data(),
                                       current.data(), forces, pulls.data()});
    backend.launch(groups, kernels::DriftVertices{graph.size(), device_strengths.data(), more_pieces.data(),
                                                  pulls.data(), pushers.data(), pushers.data() + kernels::kPushers,
                                                  current.data(), forces, samples, std::lerp(kLastStep, 1.0F, heat),
                                                  kMomentum * heat, ~pass_seed, previous.data()});
    current.swap(previous);
  };
  run.short_steps(passes, std::tie(current, previous), make_pass);
  current.download(start);
}

/// Draws the outermost vertices in toward the rest, in their order, so that a few of them do not decide the page.
void draw_in_outliers(Positions& positions) {
  constexpr std::size_t kOutsideOneIn = 40;
  constexpr std::size_t kFewestVertices = 1000;
  constexpr double kSoftness = 0.03;  // A vertex twice as far out as the rim ends up 0.29 of its radius beyond it.
  if (positions.size() < kFewestVertices) return;
  lay_flat(positions);
  const Vec2d centre = sum_over(0, positions.size(), [&](std::size_t v) { return positions[v]; }) *
                       (1.0 / static_cast<double>(positions.size()));
  const Vec2d spread = sum_over(0, positions.size(), [&](std::size_t v) {
    return Vec2d{std::abs(positions[v].x - centre.x), std::abs(positions[v].y - centre.y)};
  });
  if (!(spread.x > 0 && spread.y > 0)) return;
  const auto radius_of = [&](const Vec2d& at) {
    return norm(Vec2d{(at.x - centre.x) / spread.x, (at.y - centre.y) / spread.y});
  };
  std::vector<double> radii(positions.size());
  std::ranges::transform(positions, radii.begin(), radius_of);
  const auto rim = radii.begin() + static_cast<Index>(radii.size() / kOutsideOneIn);
  std::nth_element(radii.begin(), rim, radii.end(), std::greater<>());
  for (Vec2d& at : positions)
    if (const double out = radius_of(at) / *rim; out > 1 && std::isfinite(out))
      at = centre + (at - centre) * ((1 + 2 * kSoftness * (std::sqrt(1 + (out - 1) / kSoftness) - 1)) / out);
}

}  // namespace

Positions community_layout(Run& run, const Graph& graph, double effort, std::uint64_t seed) {
  std::vector<Vec2f> drawn;
  run.in_turn(
      std::tie(drawn), [&] { drawn = pivot_start(run, graph, seed); },
      [&] { draw_communities(run, graph, effort, seed, drawn); });
  Positions positions = large_vector<Vec2d>(graph.size());
  parallel_for(graph.size(), [&](Vertex v) { positions[v] = widen(drawn[v]); });
  draw_in_outliers(positions);
  return positions;
}

}  // namespace isogon::host
