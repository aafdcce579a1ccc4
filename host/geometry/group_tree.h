#pragma once

#include <span>
#include <vector>

#include "host/graph/bounds.h"

namespace isogon::host {

/// The groups that some vertices are in, numbered afresh so that each comes after its parent. Group 0 is the whole.
class GroupTree {
 public:
  /// `groups` has the innermost of each vertex, and `parents` is as in Grouping.
  GroupTree(std::span<const Group> groups, std::span<const Group> parents);

  Group size() const { return static_cast<Group>(parents_.size()); }
  Group parent(Group g) const { return parents_[g]; }
  Group of_vertex(Vertex v) const { return of_vertices_[v]; }
  /// The number that it was given by.
  Group origin(Group g) const { return origins_[g]; }
  std::span<const Group> subgroups(Group g) const { return subgroups_.of(g); }
  /// Those that are in none of its subgroups.
  std::span<const Vertex> own_vertices(Group g) const { return own_vertices_.of(g); }

  /// Visits the groups but for the whole, depth first.
  template <class Open, class Close>
  void walk(const Open& open, const Close& close) const {
    for (std::vector<std::pair<Group, std::size_t>> path{{0, 0}};;) {
      auto& [g, next] = path.back();
      if (next < subgroups(g).size()) {
        const Group child = subgroups(g)[next++];
        open(child);
        path.emplace_back(child, 0);
      } else if (g == 0) {
        return;
      } else {
        close(g);
        path.pop_back();
      }
    }
  }

  /// Between a group's box and what it holds. There is twice as much above and below, for its name. It shrinks with
  /// the levels within the group, so that any number of them have a bounded sum.
  Vec2d margin(Group g, double padding) const;
  /// The box of each group. `shapes` may be empty.
  std::vector<Bounds> boxes(std::span<const Vec2d> positions, std::span<const Shape> shapes, double padding) const;
  /// How many groups' boxes overlap a sibling's, or a vertex that is beside them in their parent.
  Index count_overlapping(std::span<const Vec2d> positions, std::span<const Shape> shapes, double padding = 0) const;
  /// The boxes to paint: with as much padding, up to `most`, as makes no more of them overlap. Names go
  /// on the side that `upward` points to, and the other side has no more margin than the left and the right.
  std::vector<Bounds> regions(std::span<const Vec2d> positions, std::span<const Shape> shapes, double most,
                              int upward = 1) const;

 private:
  /// The numbers from `first` on, listed by their keys.
  struct Lists {
    Lists() = default;
    Lists(std::span<const Group> keys, Group key_count, std::uint32_t first);
    std::span<const std::uint32_t> of(Group key) const {
      return {items.data() + starts[key], items.data() + starts[key + 1]};
    }

    std::vector<std::uint32_t> starts;
    std::vector<std::uint32_t> items;
  };

  std::vector<Group> origins_{0};
  std::vector<Group> parents_;
  std::vector<Group> of_vertices_;
  std::vector<std::uint32_t> heights_;
  Lists subgroups_;
  Lists own_vertices_;
};

}  // namespace isogon::host
