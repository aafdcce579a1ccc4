#include "host/lengths/untangle.h"

#include "host/lengths/moving_side.h"
#include "kernels/core/random.h"

namespace isogon::host {
namespace {

class Untangler {
 public:
  Untangler(const Graph& graph, const Cuts& cuts, const kernels::AngleCost& cost, Positions& positions)
      : cost_(cost), positions_(positions), side_(graph, cuts, positions) {}

  /// Returns whether the cut's side crossed the rest.
  bool improve(const Cut& cut, std::uint64_t seed) {
    if (!side_.select(cut)) return false;
    const RigidMotion none = side_.motion({1, 0});
    double lowest = score(none, HUGE_VAL);
    if (crossings_ == 0) return false;
    std::optional<RigidMotion> best;
    constexpr int kTries = 12;
    for (int k = 0; k < kTries; ++k) {
      const RigidMotion by = candidate(cut, k, kernels::mix(seed, k));
      if (const double here = score(by, lowest); here < lowest) {
        lowest = here;
        best = by;
      }
    }
    if (best) side_.apply(*best);
    return true;
  }

  Index work() const { return side_.work(); }

 private:
  /// Turns of every size, since the way out may be a narrow gap nearby or the far side of the stem. Every other one
  /// also mirrors the side about its stem.
  RigidMotion candidate(const Cut& cut, int k, std::uint64_t random) const {
    const Vec2d anywhere = widen(kernels::random_direction(random));
    const Vec2d toward = anywhere + Vec2d{k % 3 == 0 ? 0.0 : (k % 3 == 1 ? 2.0 : 10.0), 0};
    RigidMotion by = side_.motion(toward * (1 / norm(toward)));
    const auto [stays, moves] = cut.link;
    const Vec2d stem = positions_[moves] - positions_[stays];
    by.mirrors = k % 2 == 1 && cut.motion != Cut::Motion::slide && norm2(stem) > 0;
    if (by.mirrors) by.turn = times(by.turn, times(stem, stem) * (1 / norm2(stem)));
    return by;
  }

  /// Gives up once it reaches `bound`.
  double score(const RigidMotion& by, double bound) {
    constexpr double kAngleWeight = 0.2;  // Against one crossing.
    double angles = 0;
    side_.for_each_joint(by, [&](Vertex /*v*/, const kernels::Heading* headings, int degree) {
      angles += kAngleWeight * cost_.at_vertex<float>(headings, degree);
    });
    crossings_ = 0;
    if (angles < bound)
      side_.for_each_crossing(
          by, [&](const Edge& /*edge*/, const Edge& /*other*/) { return ++crossings_ + angles < bound; });
    return crossings_ + angles;
  }

  const kernels::AngleCost& cost_;
  Positions& positions_;
  MovingSide side_;
  int crossings_ = 0;  ///< In the last score.
};

}  // namespace

void untangle(Run& run, const Graph& graph, std::span<const std::uint8_t> fixed, const UntangleSettings& settings,
              Positions& positions) {
  const Cuts cuts = find_cuts(graph, fixed, side_budget(graph));
  // Among very many crossings each try is slow, and few help.
  Index work_left = settings.rounds * (2'000'000 + 100 * graph.edge_count());
  run.rounds(settings.rounds, std::tie(positions, work_left), [&](Index round) {
    Untangler untangler(graph, cuts, settings.cost, positions);
    bool is_tangled = false;
    for (std::size_t i = 0; i < cuts.cuts.size() && untangler.work() < work_left; ++i) {
      if (i % 16 == 0 && !run.keep_going()) return false;
      is_tangled = untangler.improve(cuts.cuts[i], kernels::mix(settings.seed + round, i)) || is_tangled;
    }
    work_left -= untangler.work();
    return is_tangled && work_left > 0;
  });
}

}  // namespace isogon::host
