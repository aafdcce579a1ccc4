#include "host/global/relax.h"

#include "host/global/repulsion.h"
#include "host/graph/parallel.h"
#include "kernels/levels/drawing.h"

namespace isogon::host {
namespace {

using kernels::Push;
using kernels::Totals;
using kernels::Vec2f;

/// The totals of each component.
std::vector<Totals> totals_of(kernels::Backend& backend, const DeviceLevel& level, const Vec2f* positions,
                              bool with_edges, const Push* work = nullptr) {
  std::vector<Vertex> run_starts;
  for (Index c = 0; c < level.component_count(); ++c)
    for (Vertex v = level.starts[c]; v < level.starts[c + 1]; v += kernels::SumRuns::kLongestRun)
      run_starts.push_back(v);
  const Buffer<Totals> of_runs(backend, run_starts.size());
  run_starts.push_back(level.size());
  const Mirror<Vertex> device_starts(backend, run_starts);
  backend.launch(of_runs.size(),
                 kernels::SumRuns{level.view, device_starts.data(), positions, with_edges, work, of_runs.data()});
  std::vector<Totals> totals;
  const Vertex* start = run_starts.data();
  for (const Totals& run : of_runs.to_vector()) {
    if (*start++ == level.starts[totals.size()]) totals.emplace_back();
    totals.back().add(run);
  }
  return totals;
}

Totals sum_of(const std::vector<Totals>& parts) {
  Totals whole;
  for (const Totals& part : parts) whole.add(part);
  return whole;
}

/// In iterations, how often the vertices are regrouped for the repulsion, and how often they walk its tree.
struct Rhythm {
  int sort;
  int walk;

  bool walks_at(int iteration) const { return iteration % walk == 0; }
  /// The iteration at which the vertices are regrouped for the time that has this number. It is one that walks. The
  /// second time comes early, since the start is rough.
  int sorted_at(Index number) const {
    const int early = sort / 2 / walk * walk;
    return number == 0 ? 0 : early + sort * static_cast<int>(early > 0 ? number - 1 : number);
  }
};

/// A step is about an edge long, so the more vertices lie within that distance of one another, the sooner the old
/// groups are mixed up. In a small level nothing is really far, and a push that is kept would shake it.
Rhythm rhythm_for(const DeviceLevel& level, const Totals& whole) {
  const double crowd =
      level.size() * whole.first_edge2 / (whole.position2 + 1e-30) / static_cast<double>(level.component_count());
  constexpr double kDenseCrowd = 200;
  constexpr double kLooseCrowd = 40;
  constexpr Vertex kSmallLevel = 300;
  const Rhythm rhythm = crowd > kDenseCrowd ? Rhythm{1, 1} : (crowd > kLooseCrowd ? Rhythm{3, 3} : Rhythm{10, 5});
  return {rhythm.sort, level.size() < kSmallLevel ? 1 : rhythm.walk};
}

Buffer<float> balanced_springs(kernels::Backend& backend, const DeviceLevel& level, const std::vector<Totals>& totals) {
  std::vector<float> factors;
  factors.reserve(totals.size());
  for (const Totals& component : totals)
    factors.push_back(static_cast<float>(kernels::balancing_factor(component.pushing, component.pulling)));
  const Mirror<float> device_factors(backend, factors);
  Buffer<float> springs(backend, level.arcs);
  backend.launch(level.size(), kernels::ScaleSprings{level.view, device_factors.data(), springs.data()});
  return springs;
}

std::vector<Vertex> hubs_of(kernels::Backend& backend, const DeviceLevel& level) {
  std::vector<Index> offsets(level.size() + 1);
  backend.download(offsets.data(), level.view.graph.offsets, offsets.size() * sizeof(Index));
  std::vector<Vertex> hubs;
  for (Vertex v = 0; v < level.size(); ++v)
    if (offsets[v + 1] - offsets[v] > kernels::kMostSpringsALane) hubs.push_back(v);
  return hubs;
}

}  // namespace

/// Approximate forces are not equal and opposite, so a heavy cluster can tow a chain out straight. The coarse levels
/// have such clusters, and can afford to be more exact.
float opening_for(Index size, Level::Kind kind) {
  constexpr double kBudget = 700;
  constexpr double kLeast = 4.5;
  constexpr double kMostAtInput = 6;
  constexpr double kMostAbove = 12;
  const double affordable = kBudget / std::sqrt(static_cast<double>(size));
  return static_cast<float>(std::clamp(affordable, kLeast, kind == Level::Kind::input ? kMostAtInput : kMostAbove));
}

Buffer<Vec2f> narrowed(kernels::Backend& backend, std::span<const Vec2d> positions) {
  std::vector<Vec2f> floats(positions.size());
  parallel_for(positions.size(), [&](std::size_t v) { floats[v] = narrow(positions[v]); });
  return {backend, floats};
}

void widen_into(const Buffer<Vec2f>& drawing, std::span<const std::uint8_t> fixed, Vec2d* positions) {
  const std::vector<Vec2f> floats = drawing.to_vector();
  parallel_for(floats.size(), [&](std::size_t v) {
    if (fixed.empty() || fixed[v] == 0) positions[v] = widen(floats[v]);
  });
}

void relax(Run& run, const DeviceLevel& level, const Relaxation& relaxation, const std::uint8_t* fixed,
           Buffer<Vec2f>& positions) {
  if (relaxation.iterations == 0 || level.arcs == 0 || !run.keep_going()) return;
  kernels::Backend& backend = run.backend();
  kernels::Box box;
  Rhythm rhythm{};
  Buffer<float> springs(backend, 0);
  Buffer<Vertex> hubs(backend, 0);
  Buffer<Vec2f> previous(backend, level.size());
  Buffer<kernels::Tension> hub_tensions(backend, 0);
  std::optional<Repulsion> repulsion;
  const auto balance = [&] {
    const Buffer<Push> work(backend, level.size());
    repulsion->measure_work(positions.data(), work.data());
    const std::vector<Totals> totals = totals_of(backend, level, positions.data(), true, work.data());
    const Totals whole = sum_of(totals);
    rhythm = rhythm_for(level, whole);
    springs = balanced_springs(backend, level, totals);
    if (whole.hubs > 0) hubs = Buffer<Vertex>(backend, hubs_of(backend, level));
    hub_tensions = Buffer<kernels::Tension>(backend, hubs.size());
  };

  // Each round begins with a sort, after which the repulsion holds nothing of the past.
  constexpr float kMomentum = 0.93F;
  const auto state = std::tie(positions, previous, box, rhythm, springs, hubs, hub_tensions);
  run.rounds(relaxation.iterations, state, [&](Index round) {
    if (round == 0) box = sum_of(totals_of(backend, level, positions.data(), false)).box;
    if (!repulsion)
      repulsion.emplace(
          backend, Repulsion::Bodies{level.size(), level.component_count(), level.view.charges, level.view.components},
          Bounds{widen(box.low), widen(box.high)}, relaxation.decay, opening_for(level.size(), level.kind));
    repulsion->sort(positions.data());
    round == 0 ? balance() : repulsion->gather(positions.data(), previous.data());
    const int last = std::min(rhythm.sorted_at(round + 1), relaxation.iterations);
    for (int iteration = rhythm.sorted_at(round); iteration < last && run.keep_going(); ++iteration) {
      const float left = 1 - static_cast<float>(iteration) / static_cast<float>(relaxation.iterations);
      repulsion->settle({level.view.graph, level.arcs - 1, springs.data(), fixed, hubs.data(), hubs.size(),
                         hub_tensions.data(), positions.data(), momentum_at(kMomentum, left),
                         step_limit_at(relaxation.longest_step, left), previous.data()},
                        rhythm.walks_at(iteration));
      positions.swap(previous);
    }
    return last < relaxation.iterations && !run.was_cut_short();
  });
}

void relax(Run& run, const Graph& graph, const Level& level, const Relaxation& relaxation,
           std::span<const std::uint8_t> fixed, Positions& positions) {
  const MirroredLevel mirrored(run.backend(), graph, level);
  const Mirror<std::uint8_t> held(run.backend(), fixed);
  Buffer<Vec2f> drawing = narrowed(run.backend(), positions);
  relax(run, mirrored.level(), relaxation, held.data(), drawing);
  widen_into(drawing, fixed, positions.data());
}

void normalise(kernels::Backend& backend, const DeviceLevel& level, const Buffer<Vec2f>& positions) {
  const std::vector<Totals> totals = totals_of(backend, level, positions.data(), true);
  std::vector<kernels::Frame> frames;
  frames.reserve(totals.size());
  for (std::size_t c = 0; c < totals.size(); ++c)
    frames.push_back({narrow(totals[c].position * (1.0 / (level.starts[c + 1] - level.starts[c]))),
                      static_cast<float>(totals[c].drawn > 0 ? totals[c].hops / totals[c].drawn : 1)});
  const Mirror<kernels::Frame> device_frames(backend, frames);
  backend.launch(level.size(), kernels::Reframe{level.view.components, device_frames.data(), positions.data()});
}

}  // namespace isogon::host
