// One step of a linkage toward wide corners, clear gaps and a shape that spreads. docs/algorithm.md gives the cost.
//
// Each turn takes its torque over a bound on its stiffness, with momentum. A gap acts on the turns along the walk
// around it and on no other, so what it adds at its two ends is taken away again where they meet.
#pragma once

#include "kernels/core/graph_view.h"
#include "kernels/linkage/gaps.h"

namespace isogon::kernels {

struct LinkageWeights {
  double corner;     ///< On the logarithm of each corner's angle.
  double narrowest;  ///< On the narrowest corner of each vertex, as a share of the even one.
  double outward;    ///< On how far each branch points away from the line out from the root.
  double gap;        ///< On the logarithm of each gap's clearance.
  double tight;      ///< The clearance below which a gap or a corner resists far harder.
  double spread;     ///< On the squared share by which two far joints are nearer than the walk between them.
  double step;       ///< In multiples of the step that cannot overshoot.
  double momentum;
  double longest_step;  ///< In radians.
};

/// How many times harder than its logarithm a tight gap or corner resists.
ISOGON_HD double tightness_at(const LinkageWeights& weights, double clearance) {
  constexpr double kMost = 1000;
  return min(square(square(weights.tight / clearance)), kMost);
}

/// A torque, and a bound on how fast it falls off as it is given way to.
struct Strain {
  double torque;
  double stiffness;
};

/// How hard each corner of a vertex presses its two bars apart.
struct PressCorners {
  static constexpr const char* kName = "press_corners";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 30;
  /// Corners share the weight of the narrowest by this power of how near they come to it, so that none takes it
  /// abruptly.
  static constexpr double kSharpness = 8;
  const Index* corner_starts;
  const Corner* corners;
  LinkageWeights weights;
  const double* turned;
  Strain* pressures;

  ISOGON_HD void operator()(Index v) const {
    constexpr double kLeastAngle = 1e-12;
    const auto per_angle = [&](Index corner) { return 1 / max(corners[corner].angle(turned), kLeastAngle); };
    const auto claim = [](double inverse) { return square(square(square(inverse))); };
    const Index first = corner_starts[v];
    const Index last = corner_starts[v + 1];
    if (last - first < 2) return;
    double claims = 0;
    for (Index corner = first; corner < last; ++corner) claims += claim(per_angle(corner));
    const double of_claim = weights.narrowest * static_cast<double>(last - first) / (2 * std::numbers::pi * claims);
    for (Index corner = first; corner < last; ++corner) {
      const double inverse = per_angle(corner);
      const double barrier = weights.corner * corners[corner].weight * inverse;
      const double reward = of_claim * claim(inverse) * min(corners[corner].weight, 1.0);
      // Two equal bars have a clearance of half the angle between them.
      const double tight = barrier * tightness_at(weights, 0.5 / inverse);
      pressures[corner] = {barrier + tight + reward, (barrier + 5 * tight + kSharpness / 2 * reward) * inverse};
    }
  }
};

/// A joint far off in the same component, and the length of the walk to it. Each is also the other's.
struct FarJoint {
  JointId joint;
  float walk;
};
inline constexpr int kFarJoints = 6;

/// The columns of the running sums of loads.
enum Load : std::uint8_t { kForceX, kForceY, kMoment, kSlideStiffness, kSwingStiffness, kLoadColumns };

/// Sorts the far ends of the gaps by the joint that feels them: first the bars, and then the meetings.
struct GapKeys {
  static constexpr const char* kName = "gap_keys";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 3;
  const Gap* gaps;
  JointId joint_count;
  std::uint64_t* keys;
  std::uint32_t* order;

  ISOGON_HD void operator()(Index item) const {
    const Gap& gap = gaps[item];
    keys[2 * item] = 2 * std::uint64_t{gap.bar == kNone ? joint_count : gap.bar};
    keys[2 * item + 1] = 2 * std::uint64_t{gap.bar == kNone ? joint_count : gap.meeting} + 1;
    order[2 * item] = order[2 * item + 1] = static_cast<std::uint32_t>(item);
  }
};

struct GatherLoads {
  static constexpr const char* kName = "gather_loads";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 120;
  Linkage linkage;
  LinkageWeights weights;
  const Vec2d* positions;
  const Gap* gaps;
  const std::uint64_t* keys;  ///< From GapKeys, sorted.
  const std::uint32_t* order;
  Index key_count;
  const FarJoint* far_joints;
  double visible_length;
  double* loads;
  double* short_torques;  ///< What a slide gains less, from forces that act part of the way along its own bar.

  struct Push {
    Vec2d force;  ///< On the vertex.
    double moment;
    double slide_stiffness;
    double swing_stiffness;
  };

  /// By Cauchy's inequality, a spring across the gap is no stiffer than these on each turn along the walk.
  ISOGON_HD Push push_of(Index which) const {
    const Gap& gap = gaps[which];
    const Joint* joints = linkage.joints;
    const double tightness = tightness_at(weights, gap.clearance);
    const double per_width = 1 / double{gap.width};
    const Vec2d force = widen(gap.normal) * (weights.gap * (1 - gap.clearance) * (1 + tightness) * per_width);
    const double stiffness = weights.gap * (1 + 5 * tightness) * per_width * per_width;
    const auto joint = which / 2;
    const double bars = joints[joint].level + joints[gap.bar].level - 2 * joints[gap.meeting].level;
    return {force, cross(positions[joint], force), stiffness * gap.walk, stiffness * bars * square<double>(gap.walk)};
  }

  /// It is weak on a branch that is too short to be seen, and on one that points nearly outward already.
  ISOGON_HD Strain turning_outward(JointId id, const Vec2d& bar) const {
    const Joint& joint = linkage.joints[id];
    const Vec2d out = positions[joint.parent] - positions[joint.root];
    const double sizes = sqrt(norm2(bar) * norm2(out));
    if (joint.slide == kNone || joint.block != kNone || sizes <= 0) return {0, 0};
    const double weight = weights.outward * min(norm(bar) / visible_length, 1.0);
    const double away = 1 - dot(bar, out) / sizes;
    return {cross(bar, out) > 0 ? weight * away : -weight * away, weight * min(away, 1.0)};
  }

  ISOGON_HD void operator()(Index item) const {
    const auto id = static_cast<JointId>(item);
    Push sum{{0, 0}, 0, 0, 0};
    const auto add = [&](const Push& push, double of_force, double of_stiffness) {
      sum = {sum.force + push.force * of_force, sum.moment + push.moment * of_force,
             sum.slide_stiffness + push.slide_stiffness * of_stiffness,
             sum.swing_stiffness + push.swing_stiffness * of_stiffness};
    };
    for (Index own = 2 * item; own < 2 * item + 2; ++own)
      if (gaps[own].bar != kNone) add(push_of(own), 1, 1);

    const Vec2d bar = positions[id] - positions[linkage.joints[id].parent];
    double short_torque = 0;
    for (Index k = find_sorted(keys, 0, key_count, 2 * std::uint64_t{id}); k < key_count && keys[k] / 2 == id; ++k) {
      const Push push = push_of(order[k]);
      const bool is_meeting = keys[k] % 2 == 1;
      add(push, is_meeting ? 0 : -1, is_meeting ? -2 : 1);
      if (!is_meeting) short_torque += (1 - gaps[order[k]].foot) * cross(push.force, bar);
    }
    const Strain outward = turning_outward(id, bar);
    add({{0, 0}, outward.torque, 0, outward.stiffness}, 1, 1);
    short_torques[id] = short_torque - outward.torque;

    for (int k = 0; k < kFarJoints; ++k) {
      const FarJoint far = far_joints[item * kFarJoints + k];
      const Vec2d away = positions[id] - positions[far.joint];
      const double distance = norm(away);
      if (far.walk <= 0 || distance <= 0) continue;
      const double weight = weights.spread / (kFarJoints * double{far.walk});
      const Vec2d force = away * (weight * (1 / distance - 1 / double{far.walk}));
      add({force, cross(positions[id], force), weight, weight * far.walk}, 1, 1);
    }
    double* row = loads + item * kLoadColumns;
    row[kForceX] = sum.force.x;
    row[kForceY] = sum.force.y;
    row[kMoment] = sum.moment;
    row[kSlideStiffness] = sum.slide_stiffness;
    row[kSwingStiffness] = sum.swing_stiffness;
  }
};

/// Makes each turn's last step its own, unless it was blocked, and chooses the next.
struct StepTurns {
  static constexpr const char* kName = "step_turns";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 40;
  Linkage linkage;
  LinkageWeights weights;
  JointId joint_count;
  const Index* set_starts;  ///< The bars of each slide.
  const JointId* set_bars;
  const Vec2d* positions;
  const Strain* pressures;
  RunningSums loads;
  const double* short_torques;

  ISOGON_HD void operator()(Index item) const {
    constexpr float kDaringLost = 0.4F;
    constexpr float kDaringRegained = 1.25F;
    constexpr float kLeastDaring = 1e-4F;
    constexpr double kMomentumUphill = 0.5;
    Turn& turn = linkage.turns[item];
    const bool was_blocked = linkage.blocked[item] != 0;
    turn.angle = linkage.tried_angle(static_cast<std::uint32_t>(item));
    linkage.blocked[item] = 0;
    if (turn.daring == 0) return;
    turn.daring = was_blocked ? max(turn.daring * kDaringLost, kLeastDaring) : min(turn.daring * kDaringRegained, 1.0F);
    const Strain strain = item < joint_count ? of_swing(static_cast<JointId>(item)) : of_slide(item - joint_count);
    const double kept = was_blocked ? 0 : weights.momentum * (turn.step * strain.torque < 0 ? kMomentumUphill : 1);
    const double step = kept * turn.step + turn.daring * weights.step * strain.torque / (strain.stiffness + kTiny);
    const double longest = turn.daring * weights.longest_step;
    turn.step = static_cast<float>(min(max(step, -longest), longest));
  }

  ISOGON_HD double below(JointId id, Load column) const { return loads.between(id, linkage.joints[id].end, column); }

  /// The corners on both sides of one end of a bar, each of which `sharers` turns are opening at once.
  ISOGON_HD void add_corners(const std::uint32_t* two, double sharers, Strain& strain) const {
    for (int side = 0; side < 2; ++side) {
      if (two[side] == kNone) continue;
      strain.torque += side == 0 ? pressures[two[side]].torque : -pressures[two[side]].torque;
      strain.stiffness += sharers * pressures[two[side]].stiffness;
    }
  }

  ISOGON_HD Strain of_swing(JointId id) const {
    const Joint& joint = linkage.joints[id];
    const Vec2d force{below(id, kForceX), below(id, kForceY)};
    Strain strain{below(id, kMoment) - cross(positions[joint.parent], force), max(below(id, kSwingStiffness), 0.0)};
    add_corners(joint.corners, 2.0 * joint.group_levels, strain);
    return strain;
  }

  ISOGON_HD Strain of_slide(Index set) const {
    Strain strain{0, 0};
    for (Index k = set_starts[set]; k < set_starts[set + 1]; ++k) {
      const JointId id = set_bars[k];
      const Joint& joint = linkage.joints[id];
      const Vec2d bar = positions[id] - positions[joint.parent];
      strain.torque += cross(bar, Vec2d{below(id, kForceX), below(id, kForceY)}) - short_torques[id];
      strain.stiffness += norm(bar) * max(below(id, kSlideStiffness), 0.0);
      add_corners(joint.corners, 2, strain);
      add_corners(joint.corners + 2, 2, strain);
    }
    return strain;
  }
};

}  // namespace isogon::kernels
