#include "host/lengths/rigid_moves.h"

#include "host/lengths/moving_side.h"

namespace isogon::host {
namespace {

// In radians. Small turns let neighbouring branches share the room between them.
constexpr double kFirstTurn = 0.1;
constexpr double kLongestTurn = 0.3;
constexpr double kMostDaylight = 0.06;

class RigidMover {
 public:
  RigidMover(const Graph& graph, const Cuts& cuts, const RigidSettings& settings, Positions& positions)
      : settings_(settings), positions_(positions), side_(graph, cuts, positions) {}

  /// Turns by at most `reach` radians, which grows while that goes well and shrinks when something is in the way.
  void improve(const Cut& cut, double& reach) {
    if (!side_.select(cut)) return;
    if (const double angle = best_angle(reach); angle != 0) {
      // Looking further than the move goes leaves daylight between the parts.
      const double beyond = angle + std::copysign(std::min(std::abs(angle) + 0.2 * narrowest_, kMostDaylight), angle);
      const bool clear = adds_no_crossing(motion(beyond)) && adds_no_crossing(motion(angle));
      if (clear) side_.apply(motion(angle));
      reach = clear ? std::min(2 * std::abs(angle), kLongestTurn) : std::abs(angle) / 3;
    } else {
      reach /= 2;
    }
  }

 private:
  RigidMotion motion(double angle) const {
    const double t = angle / 2;
    return side_.motion(Vec2d{1 - t * t, 2 * t} * (1 / (1 + t * t)));
  }

  float cost(double angle) {
    float total = 0;
    side_.for_each_joint(motion(angle), [&](Vertex v, const kernels::Heading* headings, int degree) {
      for (int i = 0; i < degree; ++i)
        for (int j = 0; j < i; ++j)
          narrowest_ = std::min(narrowest_, 6.28 * kernels::in_turns(kernels::separation(headings[j], headings[i])));
      total +=
          settings_.cost.at_vertex<float>(headings, degree) * (v < settings_.first_bend ? 1 : kernels::kBendWeight);
    });
    return total;
  }

  double best_angle(double reach) {
    double best = 0;
    narrowest_ = 1;
    float lowest = cost(0) - 1e-4F;
    const double narrowest_now = narrowest_;
    for (const double angle : {reach, -reach, reach / 3, -reach / 3}) {
      const float here = cost(angle);
      if (here < lowest) {
        lowest = here;
        best = angle;
      }
    }
    narrowest_ = narrowest_now;
    return best;
  }

  bool adds_no_crossing(const RigidMotion& by) {
    return side_.for_each_crossing(by, [&](const Edge& edge, const Edge& other) {
      return segments_cross(positions_[edge.u], positions_[edge.v], positions_[other.u], positions_[other.v]);
    });
  }

  const RigidSettings& settings_;
  const Positions& positions_;
  MovingSide side_;
  double narrowest_ = 1;  ///< In radians, among the angles that the cut changes.
};

}  // namespace

void rigid_moves(Run& run, const Graph& graph, std::span<const std::uint8_t> fixed, const RigidSettings& settings) {
  constexpr int kRoundsAStep = 6;
  for (int first = 0; first < settings.rounds && !run.was_cut_short(); first += kRoundsAStep) {
    run.step([&] {
      if (!run.keep_going(1.0 * first / settings.rounds)) return;
      Positions positions = run.state().positions;
      const Cuts cuts = find_cuts(graph, positions, fixed, side_budget(graph));
      RigidMover mover(graph, cuts, settings, positions);
      std::vector<double> reaches(cuts.cuts.size());
      for (std::size_t i = 0; i < reaches.size(); ++i)
        reaches[i] = kFirstTurn * (0.5 + kernels::unit_interval(kernels::mix(settings.seed + first, i)));
      for (int round = first; round < std::min(first + kRoundsAStep, settings.rounds); ++round)
        for (std::size_t i = 0; i < reaches.size() && (i % 64 != 0 || run.keep_going()); ++i)
          mover.improve(cuts.cuts[i], reaches[i]);
      run.state().positions = std::move(positions);
    });
  }
}

}  // namespace isogon::host
