#pragma once

#include "host/geometry/segment_tree.h"
#include "host/lengths/cuts.h"
#include "kernels/mma/displacement.h"

namespace isogon::host {

/// x -> centre + turn (x - centre) + shift, where x - centre is first conjugated if it `mirrors`.
struct RigidMotion {
  Vec2d centre;
  Vec2d turn;
  Vec2d shift;
  bool mirrors = false;

  Vec2d operator()(const Vec2d& x) const {
    return centre + times(mirrors ? conjugate(x - centre) : x - centre, turn) + shift;
  }
};

/// Tries motions of one side of a cut at a time, against the rest of a drawing.
class MovingSide {
 public:
  MovingSide(const Graph& graph, const Cuts& cuts, Positions& positions);

  /// False for a cut at a hub, whose angles are too many to judge. `cut` must outlive its use.
  bool select(const Cut& cut);

  /// The cut's own motion, by the angle of `turn`.
  RigidMotion motion(const Vec2d& turn) const;
  Vec2d moved(Vertex v, const RigidMotion& by) const { return moving_[v] != 0 ? by(positions_[v]) : positions_[v]; }
  void apply(const RigidMotion& by);

  /// Calls `use(v, headings, degree)` for each vertex whose angles the motion changes.
  template <class Use>
  void for_each_joint(const RigidMotion& by, Use use) const {
    const auto visit = [&](Vertex v) {
      kernels::Heading headings[kernels::kMaxPairwiseDegree];
      int degree = 0;
      for (const Vertex u : graph_.neighbours(v)) headings[degree++] = heading_of(narrow(moved(u, by) - moved(v, by)));
      use(v, headings, degree);
    };
    if (cut_->motion != Cut::Motion::twist) visit(cut_->link.u);
    if (cut_->motion != Cut::Motion::swing) visit(cut_->link.v);
  }

  /// Calls `found(edge, other)` for the pairs that the motion could part or join, and that cross after it, until that
  /// returns false. Returns whether it never did.
  template <class Found>
  bool for_each_crossing(const RigidMotion& by, Found found) {
    bool goes_on = true;
    for (const Vertex v : cuts_.side(*cut_)) {
      for (const Vertex u : graph_.neighbours(v)) {
        if (moving_[u] != 0 && u < v) continue;
        const Edge edge{u, v};
        const Vec2d from = moved(u, by);
        const Vec2d to = moved(v, by);
        work_ += tree_.for_each_crossing(edge, from, to, 0, [&](const Edge& other) {
          if (moving_[other.u] == 0 && moving_[other.v] == 0) goes_on = found(edge, other);
          return goes_on;
        });
        // The link moves too, but not always as the side does, and the tree has it where it was.
        const Edge link = cut_->link;
        if (goes_on && !share_an_end(edge, link) && segments_cross(from, to, moved(link.u, by), moved(link.v, by)))
          goes_on = found(edge, link);
        if (!goes_on) return false;
      }
    }
    return true;
  }

  /// Boxes tested so far.
  Index work() const { return work_; }

 private:
  const Graph& graph_;
  const Cuts& cuts_;
  Positions& positions_;
  SegmentTree tree_;
  std::vector<std::uint32_t> places_;  ///< Of each arc in the tree.
  std::vector<std::uint8_t> moving_;
  const Cut* cut_ = nullptr;
  Index work_ = 0;
};

}  // namespace isogon::host
