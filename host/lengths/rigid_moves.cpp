#include "host/lengths/rigid_moves.h"

#include "host/lengths/cuts.h"
#include "host/metrics/segment_tree.h"

namespace isogon::host {
namespace {

// In radians. Small turns let neighbouring branches share the room between them.
constexpr double kFirstTurn = 0.1;
constexpr double kLongestTurn = 0.3;
constexpr double kMostDaylight = 0.06;

/// x -> centre + turn (x - centre) + shift
struct RigidMotion {
  Vec2d centre;
  Vec2d turn;
  Vec2d shift;

  Vec2d operator()(const Vec2d& x) const { return centre + times(x - centre, turn) + shift; }
};

class RigidMover {
 public:
  RigidMover(const Graph& graph, const Cuts& cuts, const RigidSettings& settings, Positions& positions)
      : graph_(graph),
        cuts_(cuts),
        settings_(settings),
        positions_(positions),
        tree_(graph, positions),
        places_(graph.targets.size()),
        moving_(graph.size()) {
    for (Index place = 0; place < graph.edge_count(); ++place) {
      const auto [u, v] = tree_.edges()[place];
      places_[graph.arc(u, v)] = places_[graph.arc(v, u)] = static_cast<std::uint32_t>(place);
    }
  }

  /// Turns by at most `reach` radians, which grows while that goes well and shrinks when something is in the way.
  void improve(const Cut& cut, double& reach) {
    const auto is_hub = [&](const Edge& link) {
      return std::max(graph_.degree(link.u), graph_.degree(link.v)) > kernels::kMaxPairwiseDegree;
    };
    if (std::ranges::any_of(cuts_.row(cut), is_hub)) return;
    for (const Vertex v : cuts_.side(cut)) moving_[v] = 1;
    if (const double angle = best_angle(cut, reach); angle != 0) {
      // Looking further than the move goes leaves daylight between the parts.
      const double beyond = angle + std::copysign(std::min(std::abs(angle) + 0.2 * narrowest_, kMostDaylight), angle);
      const bool clear = adds_no_crossing(cut, motion(cut, beyond)) && adds_no_crossing(cut, motion(cut, angle));
      if (clear) apply(cut, motion(cut, angle));
      reach = clear ? std::min(2 * std::abs(angle), kLongestTurn) : std::abs(angle) / 3;
    } else {
      reach /= 2;
    }
    for (const Vertex v : cuts_.side(cut)) moving_[v] = 0;
  }

 private:
  RigidMotion motion(const Cut& cut, double angle) const {
    const auto [stays, moves] = cuts_.row(cut)[0];
    const double t = angle / 2;
    const Vec2d turn = Vec2d{1 - t * t, 2 * t} * (1 / (1 + t * t));
    if (cut.motion != Cut::Motion::slide)
      return {positions_[cut.motion == Cut::Motion::swing ? stays : moves], turn, {0, 0}};
    const Vec2d link = positions_[moves] - positions_[stays];
    return {{0, 0}, {1, 0}, times(link, turn) - link};
  }

  Vec2d moved(Vertex v, const RigidMotion& by) const { return moving_[v] != 0 ? by(positions_[v]) : positions_[v]; }

  float cost_at(Vertex v, const RigidMotion& by) {
    kernels::Heading headings[kernels::kMaxPairwiseDegree];
    int degree = 0;
    for (const Vertex u : graph_.neighbours(v)) {
      headings[degree] = heading_of(narrow(moved(u, by) - moved(v, by)));
      for (int i = 0; i < degree; ++i)
        narrowest_ = std::min(narrowest_, 6.28 * kernels::in_turns(kernels::separation(headings[i], headings[degree])));
      ++degree;
    }
    return settings_.cost.at_vertex<float>(headings, degree) * (v < settings_.first_bend ? 1 : kernels::kBendWeight);
  }

  float cost(const Cut& cut, double angle) {
    const RigidMotion by = motion(cut, angle);
    float total = 0;
    for (const Edge& link : cuts_.row(cut)) {
      if (cut.motion != Cut::Motion::twist) total += cost_at(link.u, by);
      if (cut.motion != Cut::Motion::swing) total += cost_at(link.v, by);
    }
    return total;
  }

  double best_angle(const Cut& cut, double reach) {
    double best = 0;
    narrowest_ = 1;
    float lowest = cost(cut, 0) - 1e-4F;
    const double narrowest_now = narrowest_;
    for (const double angle : {reach, -reach, reach / 3, -reach / 3}) {
      const float here = cost(cut, angle);
      if (here < lowest) {
        lowest = here;
        best = angle;
      }
    }
    narrowest_ = narrowest_now;
    return best;
  }

  bool adds_no_crossing(const Cut& cut, const RigidMotion& by) const {
    bool clear = true;
    const auto keeps_clear = [&](const Edge& edge, const Edge& other) {
      clear = !segments_cross(moved(edge.u, by), moved(edge.v, by), moved(other.u, by), moved(other.v, by)) ||
              segments_cross(positions_[edge.u], positions_[edge.v], positions_[other.u], positions_[other.v]);
      return clear;
    };
    const auto share_an_end = [](const Edge& a, const Edge& b) {
      return a.u == b.u || a.u == b.v || a.v == b.u || a.v == b.v;
    };
    for (const Vertex v : cuts_.side(cut)) {
      for (const Vertex u : graph_.neighbours(v)) {
        if (moving_[u] != 0 && u < v) continue;
        const Edge edge{u, v};
        tree_.for_each_crossing(edge, moved(u, by), moved(v, by), 0, [&](const Edge& other) {
          return moving_[other.u] != 0 || moving_[other.v] != 0 || keeps_clear(edge, other);
        });
        // The links move too, but not as the side does, and the tree has them where they were.
        for (const Edge& link : cuts_.row(cut))
          if (clear && !share_an_end(edge, link)) keeps_clear(edge, link);
        if (!clear) return false;
      }
    }
    return true;
  }

  void apply(const Cut& cut, const RigidMotion& by) {
    for (const Vertex v : cuts_.side(cut)) positions_[v] = by(positions_[v]);
    for (const Vertex v : cuts_.side(cut))
      for (Index arc = graph_.begin(v); arc < graph_.end(v); ++arc)
        if (moving_[graph_.targets[arc]] == 0 || graph_.targets[arc] > v) tree_.refit(places_[arc]);
  }

  const Graph& graph_;
  const Cuts& cuts_;
  const RigidSettings& settings_;
  Positions& positions_;
  SegmentTree tree_;
  std::vector<std::uint32_t> places_;  ///< Of each arc in the tree.
  std::vector<std::uint8_t> moving_;
  double narrowest_ = 1;  ///< In radians, among the angles that the cut changes.
};

}  // namespace

void rigid_moves(Run& run, const Graph& graph, std::span<const std::uint8_t> fixed, const RigidSettings& settings) {
  constexpr int kRoundsAStep = 6;
  for (int first = 0; first < settings.rounds; first += kRoundsAStep) {
    run.step([&] {
      if (!run.keep_going(1.0 * first / settings.rounds)) return;
      Positions positions = run.state().positions;
      // A move costs as much as the side that it carries, so in a large, deep tree the trunk stays as it started.
      const Index budget = 50'000 + 6 * Index{graph.size()};
      const Cuts cuts = find_cuts(graph, positions, fixed, budget);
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
