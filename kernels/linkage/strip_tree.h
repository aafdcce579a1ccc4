// A tree of turned rectangles over the bars (Ballard's strip tree), sixteen children to a node. The branches of a
// phylogeny run side by side in long thin bundles, which upright boxes cannot tell apart.
#pragma once

#include "kernels/linkage/linkage.h"

namespace isogon::kernels {

/// A bar by its place in the tree, with the joints that place its ends.
struct BarEnds {
  JointId bar;
  JointId from;
  JointId to;
};

struct Strip {
  Vec2f centre;
  Vec2f axis;
  float half_length;  ///< Negative for an empty one.
  float half_width;
  JointId common;  ///< A joint at which all of its bars begin, so that a hub's bars do not test one another. Or kNone.
};

ISOGON_HD Strip empty_strip() { return {{0, 0}, {1, 0}, -kHuge, -kHuge, kNone}; }

/// More than the relative error of the few float operations between a bar and a test of its strip.
inline constexpr float kFloatSlack = 1e-6F;

struct StripNode {
  float x[kGroupLanes], y[kGroupLanes], axis_x[kGroupLanes], axis_y[kGroupLanes];
  float half_length[kGroupLanes], half_width[kGroupLanes], common[kGroupLanes];

  ISOGON_HD void set(Index child, const Strip& strip) {
    x[child] = strip.centre.x;
    y[child] = strip.centre.y;
    axis_x[child] = strip.axis.x;
    axis_y[child] = strip.axis.y;
    half_length[child] = strip.half_length;
    half_width[child] = strip.half_width;
    memcpy(&common[child], &strip.common, sizeof(float));
  }
  ISOGON_HD Strip get(Index child) const {
    return {{x[child], y[child]},
            {axis_x[child], axis_y[child]},
            half_length[child],
            half_width[child],
            as_bits(common[child])};
  }
};

/// The strips of one node, a lane each.
template <class Lanes>
struct Strips {
  using Real = typename Lanes::Real;
  Vec2<Real> centre;
  Vec2<Real> axis;
  Real half_length;
  Real half_width;
  typename Lanes::Bits common;

  ISOGON_HD Strips(Lanes lanes, const StripNode& node)
      : centre{lanes.load(node.x), lanes.load(node.y)},
        axis{lanes.load(node.axis_x), lanes.load(node.axis_y)},
        half_length(lanes.load(node.half_length)),
        half_width(lanes.load(node.half_width)),
        common(as_bits(lanes.load(node.common))) {}

  /// How far each reaches from its centre along a unit vector.
  ISOGON_HD Real reach_along(const Vec2f& direction) const {
    return abs(dot(axis, spread<Real>(direction))) * half_length +
           abs(cross(axis, spread<Real>(direction))) * half_width;
  }
};

/// The strip of one segment, widened by what floats may lose.
ISOGON_HD Strip strip_of(const Vec2d& from, const Vec2d& to, JointId common) {
  const Vec2f centre = narrow((from + to) * 0.5);
  const double length = norm(to - from);
  const float slack = kFloatSlack * (abs(centre.x) + abs(centre.y) + static_cast<float>(length));
  return {centre, length > 0 ? narrow((to - from) * (1 / length)) : Vec2f{1, 0}, static_cast<float>(length / 2) + slack,
          slack, common};
}

inline constexpr int kMaxStripLevels = 8;

struct StripTree {
  const BarEnds* bars;
  StripNode* nodes;
  int levels;
  Index starts[kMaxStripLevels];

  /// Goes into each child that `hits(node)` has a bit for, and calls `visit` with the bars that it comes to, from
  /// place `first` on. Gives up after `budget` nodes and bars.
  template <class Hits, class Visit>
  ISOGON_HD void search(Index first, Index budget, Hits&& hits, Visit&& visit) const {
    std::uint32_t pending[kMaxStripLevels];
    int level = levels - 1;
    for (Index node = 0; budget > 0; --budget) {
      const Index passed = max((first >> (4 * level)) - node * kGroupLanes, Index{0});
      std::uint32_t open = hits(nodes[starts[level] + node]) >> passed << passed;
      for (; level == 0 && open != 0; open &= open - 1, --budget) visit(bars[node * kGroupLanes + lowest_bit(open)]);
      while (open == 0) {
        if (++level == levels) return;
        node /= kGroupLanes;
        open = pending[level];
      }
      pending[level--] = open & (open - 1);
      node = node * kGroupLanes + lowest_bit(open);
    }
  }
};

struct FitLeafStrips {
  static constexpr const char* kName = "fit_leaf_strips";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 15;
  const BarEnds* bars;
  Index bar_count;
  const Vec2d* positions;
  StripNode* leaves;

  ISOGON_HD void operator()(Index place) const {
    Strip strip = empty_strip();
    if (place < bar_count) strip = strip_of(positions[bars[place].from], positions[bars[place].to], bars[place].from);
    leaves[place / kGroupLanes].set(place % kGroupLanes, strip);
  }
};

struct FitInnerStrips {
  static constexpr const char* kName = "fit_inner_strips";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 150;
  const StripNode* children;
  Index child_count;
  StripNode* parents;

  ISOGON_HD void operator()(Index child) const {
    Strip strip = empty_strip();
    if (child < child_count) strip = around(children[child]);
    parents[child / kGroupLanes].set(child % kGroupLanes, strip);
  }

  /// Along the long axis of the children's ends.
  static ISOGON_HD Strip around(const StripNode& node) {
    int count = 0;
    Vec2f mean{0, 0};
    for (; count < kGroupLanes && node.half_length[count] >= 0; ++count) mean += node.get(count).centre;
    mean = mean * (1 / static_cast<float>(count));
    Vec2d squares{0, 0};
    for (int i = 0; i < count; ++i) {
      const Strip child = node.get(i);
      const Vec2d offset = widen(child.centre - mean);
      const Vec2d extent = widen(child.axis * child.half_length);
      squares += times(offset, offset) + times(extent, extent);
    }
    const Vec2d along = at_half_angle(squares);
    const Vec2f axis = norm(squares) > 1e-100 ? narrow(along * (1 / norm(along))) : Vec2f{1, 0};

    Vec2f low{kHuge, kHuge};
    Vec2f high{-kHuge, -kHuge};
    JointId common = node.get(0).common;
    for (int i = 0; i < count; ++i) {
      const Strip child = node.get(i);
      const Vec2f at = times(child.centre - mean, conjugate(axis));
      const float cosine = abs(dot(child.axis, axis));
      const float sine = abs(cross(child.axis, axis));
      const Vec2f reach{cosine * child.half_length + sine * child.half_width,
                        sine * child.half_length + cosine * child.half_width};
      low = {min(low.x, at.x - reach.x), min(low.y, at.y - reach.y)};
      high = {max(high.x, at.x + reach.x), max(high.y, at.y + reach.y)};
      common = child.common == common ? common : kNone;
    }
    const Vec2f extent = (high - low) * 0.5F;
    const float slack = kFloatSlack * (abs(mean.x) + abs(mean.y) + extent.x + extent.y);
    return {mean + times((low + high) * 0.5F, axis), axis, extent.x + slack, extent.y + slack, common};
  }
};

}  // namespace isogon::kernels
