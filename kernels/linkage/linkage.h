// A drawing with given lengths, as a linkage: rigid bars whose directions are the only unknowns.
//
// The bars form a tree. Each joint hangs from its parent by a bar, and joints are numbered in preorder, so a subtree is
// a run of them, and a sum over it is a difference of running sums. Two kinds of turn move the linkage. A *swing* turns
// a whole subtree about its parent. A *slide* turns one set of bars, and what hangs from them goes along unturned.
#pragma once

#include "kernels/core/running_sums.h"
#include "kernels/core/vec2.h"

namespace isogon::kernels {

using JointId = std::uint32_t;
inline constexpr std::uint32_t kNone = 0xffffffffU;

/// Joint 0 is the ground, and a component's first joint hangs from it. An edge that closes a cycle ends in a joint of
/// its own. The edges of a hub hang from a balanced tree of joints with no length, so that groups of them can swing as
/// one.
struct Joint {
  Vec2d bar;     ///< From the parent, at the start.
  double depth;  ///< The length of the bars between it and the ground.
  JointId parent;
  JointId end;   ///< Just past its last descendant.
  JointId jump;  ///< An ancestor further up, for climbing in logarithmic time (Myers's skew-binary pointers).
  std::uint32_t level;
  JointId from;  ///< The joint that places the vertex at which its bar begins.
  JointId to;    ///< The one that places the vertex at which its bar ends: itself, unless it closes a cycle.
  std::uint32_t
      slide;  ///< The turn of its set of bars. kNone if the bar is no edge. The turn that swings it has its own number.
  /// The corners clockwise and anticlockwise of its bar where that begins, and then where it ends. May be kNone.
  std::uint32_t corners[4];
  JointId root;                ///< The first joint of its component.
  JointId port;                ///< The nearest joint, itself or above it, whose bar is on a cycle. Or kNone.
  JointId block;               ///< The joint that the cycles at its port hang from.
  std::uint32_t group_levels;  ///< How many swings at its hub share those first two corners.
  /// Back ends are compared byte by byte, so what is uploaded may have no padding of unknown value.
  std::uint32_t padding = 0;
};

/// The angle between two bars that follow one another anticlockwise around a vertex.
struct Corner {
  double start;  ///< In radians.
  JointId first;
  JointId second;
  double weight;

  ISOGON_HD double angle(const double* turned) const { return start + (turned[second] - turned[first]); }
};

/// One unknown, in radians from the start.
struct Turn {
  double angle;
  float step;    ///< The change that is being tried.
  float daring;  ///< The share of a full step that it takes. It falls when a step is blocked, and is 0 if it is locked.
};

struct Linkage {
  const Joint* joints;
  const Corner* corners;
  Turn* turns;
  std::uint8_t* blocked;  ///< For each turn: whether its step is refused.

  ISOGON_HD double tried_angle(std::uint32_t turn) const {
    return turns[turn].angle + (blocked[turn] != 0 ? 0.0F : turns[turn].step);
  }
  ISOGON_HD bool is_above(JointId above, JointId joint) const { return above <= joint && joint < joints[above].end; }

  /// The lowest joint above the bar `bar` that is also `joint` or above it.
  ISOGON_HD JointId meeting(JointId joint, JointId bar) const {
    JointId at = joints[bar].parent;
    while (!is_above(at, joint)) at = is_above(joints[at].jump, joint) ? joints[at].parent : joints[at].jump;
    return at;
  }

  /// Refuses every step on the way between two joints, which leaves them and their bars as they were to one another.
  ISOGON_HD void block_between(JointId a, JointId b) const {
    const JointId top = meeting(joints[a].parent, b);
    for (int side = 0; side < 2; ++side) {
      for (JointId at = side == 0 ? a : b; at != top; at = joints[at].parent) {
        raise_flag(blocked + at);
        if (joints[at].slide != kNone) raise_flag(blocked + joints[at].slide);
      }
    }
  }

  /// A walk around the tree meets each joint on the way down and on the way up. With a value at the first and its
  /// negative at the second, the running sum is that over the joint's ancestors.
  ISOGON_HD Index way_down(JointId joint) const { return 2 * Index{joint} - joints[joint].level; }
  ISOGON_HD Index way_up(JointId joint) const { return 2 * Index{joints[joint].end} - joints[joint].level - 1; }
};

/// The unit vector at an angle, from a short series at a small part of it, squared back up.
ISOGON_HD Vec2d rotation_by(double angle) {
  constexpr int kHalvings = 6;
  const double x = angle * (1.0 / (1 << kHalvings));
  const double x2 = x * x;
  Vec2d unit{1 + x2 * (-1.0 / 2 + x2 * (1.0 / 24 + x2 * (-1.0 / 720 + x2 * (1.0 / 40320)))),
             x * (1 + x2 * (-1.0 / 6 + x2 * (1.0 / 120 + x2 * (-1.0 / 5040 + x2 * (1.0 / 362880)))))};
  for (int i = 0; i < kHalvings; ++i) unit = times(unit, unit);
  return unit * (1 / norm(unit));
}

struct SpreadSwings {
  static constexpr const char* kName = "spread_swings";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 8;
  Linkage linkage;
  double* swings;  ///< Around the tree.

  ISOGON_HD void operator()(Index item) const {
    const auto joint = static_cast<JointId>(item);
    swings[linkage.way_down(joint)] = linkage.tried_angle(joint);
    swings[linkage.way_up(joint)] = -linkage.tried_angle(joint);
  }
};

struct TurnBars {
  static constexpr const char* kName = "turn_bars";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 30;
  Linkage linkage;
  RunningSums swings;
  double* turned;  ///< For each joint: how far its bar has turned in all.
  double* bars;    ///< Around the tree, x and y.

  ISOGON_HD void operator()(Index item) const {
    const auto id = static_cast<JointId>(item);
    const Joint& joint = linkage.joints[id];
    const Index down = linkage.way_down(id);
    const Index up = linkage.way_up(id);
    turned[id] = swings.through(down, 0) + (joint.slide != kNone ? linkage.tried_angle(joint.slide) : 0);
    const Vec2d bar = joint.slide != kNone ? times(joint.bar, rotation_by(turned[id])) : joint.bar;
    bars[2 * down] = bar.x;
    bars[2 * down + 1] = bar.y;
    bars[2 * up] = -bar.x;
    bars[2 * up + 1] = -bar.y;
  }
};

struct PlaceJoints {
  static constexpr const char* kName = "place_joints";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 8;
  Linkage linkage;
  RunningSums bars;
  Vec2d* positions;

  ISOGON_HD void operator()(Index item) const {
    const Index down = linkage.way_down(static_cast<JointId>(item));
    positions[item] = {bars.through(down, 0), bars.through(down, 1)};
  }
};

}  // namespace isogon::kernels
