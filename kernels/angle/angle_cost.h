// What the angles at a vertex cost. A gap is measured as a share of the even gap, 360 degrees / degree.
#pragma once

#include "kernels/core/graph_view.h"
#include "kernels/core/heading.h"

namespace isogon::kernels {

/// A bend is there to be bent, so its angle counts for less than a vertex's.
inline constexpr float kBendWeight = 0.25F;

/// What a crossing costs for its angle, from the square of its cosine: 0 at a right angle, 0.5 at 45 degrees, 2 at 30
/// degrees, and 50 where the edges lie along one another.
template <class Real>
ISOGON_HD Real crossing_sharpness(const Real& cosine2) {
  constexpr float kSlope = 0.5F;
  constexpr float kPole = 1.02F;
  return cosine2 * (kSlope + cosine2 * cosine2 / (kPole - min(cosine2, Real(1.0F))));
}

struct AngleCost {
  float evenness;  ///< The weight of all the gaps, which gives a slope where the narrowest gap has none.
  float needle;    ///< The weight of the barrier against very narrow gaps.
  float needle_width;
  float fairness;  ///< How much more a gain counts at a vertex that is worse off.
  /// Unless it is 0, an angle under this many turns meets a steep barrier, whatever the degree.
  float sharp_angle = 0;

  template <class Real>
  ISOGON_HD Real of_narrowest(const Real& gap, float degree) const {
    const Real share = gap * degree;
    // Two barriers under one division. The second, far narrower, keeps edges from lying on top of one another.
    constexpr float kSliver = 3e-5F;
    const Real barriers =
        (needle * (share + 1e-6F) + kSliver * (share + needle_width)) / ((share + needle_width) * (share + 1e-6F));
    const Real cost = barriers - share + fairness * square(1.0F - share);
    if (sharp_angle == 0) return cost;
    // Bounded, so that a vertex with more edges than have room is still judged by the rest of its cost.
    constexpr float kMostBarrier = 4;
    return cost + kMostBarrier / (1.0F + (kMostBarrier - 1) * square(square(square(gap * (1 / sharp_angle)))));
  }

  template <class Real>
  ISOGON_HD Real of_gap(const Real& gap, float degree) const {
    const Real shortfall = max(1.0F - gap * degree, Real(0.0F));
    return shortfall * shortfall * (evenness / degree);
  }

  /// The cost at a vertex whose edges have these headings.
  template <class Real, class Bits>
  ISOGON_HD Real at_vertex(const Bits* headings, int degree) const {
    if (degree < 2) return 0.0F;
    const auto count = static_cast<float>(degree);
    Real narrowest = 1.0F;
    Real cost = 0.0F;
    for (int i = 0; i < degree; ++i) {
      Bits next = kFullTurn;
      for (int j = 0; j < degree; ++j)
        if (j != i) next = min(next, headings[j] - headings[i]);
      const Real gap = in_turns(next);
      narrowest = min(narrowest, gap);
      cost = cost + of_gap(gap, count);
    }
    return cost + of_narrowest(narrowest, count);
  }

  /// The cost at a neighbour, but for a constant, when its edge with the heading `from` takes the heading `to`.
  template <class Real, class Bits>
  ISOGON_HD Real at_neighbour(const Heading* headings, int degree, Heading from, const Bits& to) const {
    int turning = 0;
    for (int i = 1; i < degree; ++i) turning = headings[i] == from ? i : turning;
    // Skipping that edge would be a branch that cannot be predicted.
    const auto other = [&](int i) { return headings[i + (i >= turning ? 1 : 0)]; };
    Bits next = other(0) - to;
    Bits last = next;
    Heading others = kFullTurn;
    for (int i = 1; i < degree - 1; ++i) {
      const Bits offset = other(i) - to;
      next = min(next, offset);
      last = max(last, offset);
      for (int j = 0; j < i; ++j) others = min(others, separation(other(i), other(j)));
    }
    const auto count = static_cast<float>(degree);
    const Real after = in_turns(next);
    const Real before = in_turns(kFullTurn - last);
    return of_gap(after, count) + of_gap(before, count) - of_gap(after + before, count) +
           of_narrowest(min(min(after, before), Real(in_turns(others))), count);
  }

  /// The same at a hub, from the few edges beside this one in its sorted `ring`. Further off, a typical gap is assumed.
  template <class Real, class Bits>
  ISOGON_HD Real at_hub(const Heading* ring, Index degree, Heading from, const Bits& to) const {
    constexpr int kWindow = 4;
    const Index slot = find_sorted(ring, 0, degree, from);
    const auto beside = [&](Index step) {
      const Index place = slot + step;
      return ring[place < 0 ? place + degree : (place >= degree ? place - degree : place)];
    };
    Bits nearest = kFullTurn;
    for (int step = 1; step <= kWindow; ++step)
      nearest = min(nearest, min(separation(to, Bits(beside(step))), separation(to, Bits(beside(-step)))));
    const auto count = static_cast<float>(degree);
    const auto in_window = in_turns(to - beside(-kWindow)) <= in_turns(beside(kWindow) - beside(-kWindow));
    const Real gap = select(in_window, in_turns(nearest), min(in_turns(nearest), Real(0.1F / count)));
    return of_gap(gap, count) + of_narrowest(min(gap, Real(1 / count)), count) * (4 / count);
  }
};

}  // namespace isogon::kernels
