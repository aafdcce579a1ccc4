// What is near each vertex of a linkage, and the checks that keep a step from closing a gap or making a crossing.
#pragma once

#include "kernels/linkage/strip_tree.h"

namespace isogon::kernels {

/// The tightest gap on one side of a vertex. Its clearance is its width over the walk around it along the bars.
struct Gap {
  JointId bar;  ///< kNone if that side is clear.
  JointId meeting;
  Vec2f normal;  ///< From the bar to the vertex.
  float width;
  float foot;  ///< The share of the bar that lies before its nearest point.
  float walk;
  float clearance;
};

struct FindGaps {
  static constexpr const char* kName = "find_gaps";
  static constexpr Team kTeam = Team::lanes;
  static constexpr int kLanes = kGroupLanes;
  static constexpr int kCost = 700;
  static constexpr int kLaterGuesses = 4;
  static constexpr int kFirstGuesses = 28;  ///< While `gaps` is still zero.
  Linkage linkage;
  StripTree tree;
  const Vec2d* positions;
  float longest_walk;   ///< A walk counts as at most this, so a gap as wide is clear.
  Index search_budget;  ///< With none, only the last gaps are measured again.
  Gap* gaps;            ///< Two a joint: to the right of its bar, and to the left. The last ones are tried first.
  Index first_joint = 0;

  template <class Lanes>
  ISOGON_HD void operator()(Index place, Lanes lanes) const {
    using Real = typename Lanes::Real;
    const Index item = first_joint + place;
    const auto id = static_cast<JointId>(item);
    const Joint& joint = linkage.joints[id];
    Gap right{kNone, 0, {0, 0}, 0, 0, 0, 1};
    Gap left = right;
    if (joint.to == id) {
      const Vec2d at = positions[id];
      const Strip own = strip_of(positions[joint.from], at, kNone);
      const auto consider = [&](const BarEnds& ends) {
        if (ends.from == id || ends.to == id) return;
        const Vec2d along = positions[ends.to] - positions[ends.from];
        const double foot = foot_on(along, at - positions[ends.from]);
        const Vec2d offset = at - positions[ends.from] - along * foot;
        const bool is_right = cross(widen(own.axis), offset) > 0;
        const float to_beat = is_right ? right.clearance : left.clearance;
        if (norm2(offset) >= square<double>(to_beat * longest_walk) || norm2(offset) < kTiny) return;
        const Gap gap = gap_to(id, ends.bar, offset, foot);
        if (gap.clearance < to_beat && is_right) right = gap;
        if (gap.clearance < to_beat && !is_right) left = gap;
      };
      // Likely ones first, so that the search can pass over most of the tree.
      const int guesses = gaps[2 * item].bar == 0 ? kFirstGuesses : kLaterGuesses;
      for (int guess = 0; guess < guesses; ++guess) {
        const JointId bar = likely_bar(id, guess);
        if (bar != kNone && linkage.joints[bar].slide != kNone)
          consider({bar, linkage.joints[bar].from, linkage.joints[bar].to});
      }
      // Near a hub the strips of all its bars overlap. Corners keep those apart, so the two beside this one are enough.
      const JointId own_hub = joint.group_levels > 1 ? joint.from : id;
      const Vec2f point = narrow(at);
      const auto hits = [&](const StripNode& node) {
        const Strips<Lanes> strips(lanes, node);
        const Vec2<Real> offset = strips.centre - spread<Real>(point);
        const Real distance2 = square(max(abs(dot(offset, strips.axis)) - strips.half_length, Real(0.0F))) +
                               square(max(abs(cross(offset, strips.axis)) - strips.half_width, Real(0.0F)));
        const Real leftward = cross(spread<Real>(own.axis), offset);
        const Real reach = strips.reach_along(perpendicular(own.axis));
        return lanes.ballot((((distance2 < square(right.clearance * longest_walk)) & (leftward < reach)) |
                             ((distance2 < square(left.clearance * longest_walk)) & (-leftward < reach))) &
                            !((strips.common == id) | (strips.common == own_hub)) & (strips.half_length >= 0.0F));
      };
      tree.search(0, search_budget, hits, consider);
    }
    // Every lane has read the last gaps before the leader replaces them.
    lanes.wait();
    if (lanes.leader()) {
      gaps[2 * item] = right;
      gaps[2 * item + 1] = left;
    }
  }

  /// The last gaps' bars, those beside its own, and then some ever further round the tree, both ways. May be kNone.
  ISOGON_HD JointId likely_bar(JointId id, int guess) const {
    const Joint& joint = linkage.joints[id];
    if (guess < 2) return gaps[2 * Index{id} + guess].bar;
    if (guess < kLaterGuesses) return bar_beside(joint, guess - 2);
    const Index step = Index{1} << ((guess - kLaterGuesses) / 2);
    const Index other = guess % 2 == 0 ? id - step : joint.end - 1 + step;
    return other > joint.root && other < linkage.joints[joint.root].end ? static_cast<JointId>(other) : kNone;
  }

  ISOGON_HD JointId bar_beside(const Joint& joint, int side) const {
    if (joint.corners[side] == kNone) return kNone;
    return side == 0 ? linkage.corners[joint.corners[0]].first : linkage.corners[joint.corners[1]].second;
  }

  ISOGON_HD Gap gap_to(JointId id, JointId bar, const Vec2d& offset, double foot) const {
    const Joint* joints = linkage.joints;
    const JointId meeting = linkage.meeting(id, bar);
    const double foot_depth = joints[bar].depth - (1 - foot) * (joints[bar].depth - joints[joints[bar].parent].depth);
    double walk = linkage.is_above(bar, id) ? joints[id].depth - foot_depth
                                            : joints[id].depth + foot_depth - 2 * joints[meeting].depth;
    // The tree may go a long way round among cycles, so there the straight line stands in for the walk.
    if (const JointId port = joints[id].port; port != kNone && joints[id].block == joints[bar].block) {
      const JointId far_port = joints[bar].port;
      const Vec2d across = positions[port] - (far_port == bar ? positions[id] - offset : positions[far_port]);
      if (port != far_port || far_port == bar)
        walk = min(
            walk, joints[id].depth - joints[port].depth + norm(across) + max(foot_depth - joints[far_port].depth, 0.0));
    }
    const double width = norm(offset);
    return {bar,
            meeting,
            narrow(offset * (1 / width)),
            static_cast<float>(width),
            static_cast<float>(foot),
            static_cast<float>(walk),
            static_cast<float>(width / min(max(walk, width), double{longest_walk}))};
  }
};

/// Blocks the steps that take most of a gap or of a corner away.
struct GuardGaps {
  static constexpr const char* kName = "guard_gaps";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 25;
  static constexpr double kLeastShareLeft = 0.25;
  Linkage linkage;
  const Gap* gaps;
  const double* turned_before;
  const double* turned;
  const Vec2d* positions;
  std::uint8_t* objects;  ///< For each joint: whether it blocked any.

  ISOGON_HD void operator()(Index item) const {
    const auto id = static_cast<JointId>(item);
    const Joint& joint = linkage.joints[id];
    objects[id] = 0;
    for (int side = 0; side < 2; ++side) {
      const Gap& gap = gaps[2 * item + side];
      if (gap.bar == kNone) continue;
      const Vec2d from = positions[linkage.joints[gap.bar].from];
      const Vec2d along = positions[linkage.joints[gap.bar].to] - from;
      const double foot = foot_on(along, positions[id] - from);
      if (dot(positions[id] - from - along * foot, widen(gap.normal)) >= kLeastShareLeft * gap.width) continue;
      objects[id] = 1;
      linkage.block_between(id, gap.bar);
    }
    for (int end = 0; end < 2 && joint.slide != kNone; ++end) {
      if (joint.corners[2 * end] == kNone) continue;
      const Corner& corner = linkage.corners[joint.corners[2 * end]];
      constexpr double kRoundingError = 1e-13;
      if (corner.angle(turned) >= kLeastShareLeft * corner.angle(turned_before) - kRoundingError) continue;
      objects[id] = 1;
      linkage.block_between(corner.first, corner.second);
    }
  }
};

/// Blocks the steps that make two bars cross.
struct GuardBars {
  static constexpr const char* kName = "guard_bars";
  static constexpr Team kTeam = Team::lanes;
  static constexpr int kLanes = kGroupLanes;
  static constexpr int kCost = 300;
  Linkage linkage;
  StripTree tree;
  const Vec2d* positions_before;
  const Vec2d* positions;
  std::uint8_t* objects;  ///< For each place in the tree: whether its bar blocked any.

  template <class Lanes>
  ISOGON_HD void operator()(Index place, Lanes lanes) const {
    using Real = typename Lanes::Real;
    const BarEnds own = tree.bars[place];
    const Strip strip = tree.nodes[place / kGroupLanes].get(place % kGroupLanes);
    // Two rectangles are apart if they are along one of their axes.
    const auto hits = [&](const StripNode& node) {
      const Strips<Lanes> strips(lanes, node);
      const Vec2<Real> offset = strips.centre - spread<Real>(strip.centre);
      const Vec2<Real> extent = spread<Real>(strip.axis * strip.half_length);
      return lanes.ballot(
          (abs(dot(offset, strips.axis)) <= strips.half_length + abs(dot(extent, strips.axis)) + strip.half_width) &
          (abs(cross(offset, strips.axis)) <= strips.half_width + abs(cross(extent, strips.axis)) + strip.half_width) &
          (abs(cross(offset, spread<Real>(strip.axis))) <=
           strips.reach_along(perpendicular(strip.axis)) + strip.half_width) &
          !((strips.common == own.from) | (strips.common == own.to)));
    };
    bool blocks = false;
    constexpr Index kNoBudget = Index{1} << 62;
    tree.search(place, kNoBudget, hits, [&](const BarEnds& other) {
      const auto cross_in = [&](const Vec2d* at) {
        return segments_cross(at[own.from], at[own.to], at[other.from], at[other.to]);
      };
      if (other.to == own.from || other.to == own.to || !cross_in(positions) || cross_in(positions_before)) return;
      blocks = true;
      if (lanes.leader()) linkage.block_between(own.bar, other.bar);
    });
    if (lanes.leader()) objects[place] = blocks ? 1 : 0;
  }
};

}  // namespace isogon::kernels
