// The Barnes-Hut walk, for any force. A group of neighbouring bodies walks the tree together, a lane each.
//
// The push from afar changes slowly, so a walk keeps it for the next few steps, which sum only the bodies nearby
// (multiple time steps, as in Streett, Tildesley and Saville's molecular dynamics).
#pragma once

#include "kernels/forces/charge_tree.h"

namespace isogon::kernels {

/// What a group found on its last walk.
struct Field {
  static constexpr std::uint32_t kMostNearby = 31;
  float far_x[kGroupLanes], far_y[kGroupLanes], far_stiffness[kGroupLanes];
  std::uint32_t nearby_count;
  std::uint32_t nearby[kMostNearby];  ///< Nodes of level 0, whose bodies are left out of the far push.
};

/// Fills the field, adds its push to `far`, and returns its `nearby_count`. A node of level 0 is nearby within
/// `nearby_share` of its `near2`. Each lane writes all of the list, so none need wait to read it.
template <class Bodies, class Sum>
ISOGON_HD std::uint32_t walk_tree(const ChargeTree& tree, const Bodies& group, float nearby_share, Field& field,
                                  Sum& far) {
  std::uint32_t nearby = 0;
  // Four bits a level say which of the current node's siblings are still to be opened.
  std::uint64_t pending = 1;
  int level = tree.levels;
  Index siblings = 0;
  while (pending != 0) {
    const int climb = lowest_bit(pending) / 4;
    pending >>= 4 * climb;
    siblings = 4 * (((siblings >> (2 * climb)) & ~Index{3}) + lowest_bit(pending));
    pending = (pending & (pending - 1)) << 4U;
    level += climb - 1;
    const ChargeNode* nodes = tree.nodes + tree.starts[level] + siblings;
    const Index count = tree.size(level) - siblings;
    std::uint32_t opened = 0;
    ISOGON_UNROLL for (int i = 0; i < 4; ++i) if (i < count) opened |= group.open_or_feel(nodes[i], far) << i;
    for (; level == 0 && opened != 0; opened &= opened - 1) {
      const int i = lowest_bit(opened);
      if (nearby < Field::kMostNearby && group.comes_within(nodes[i], nearby_share * nodes[i].near2)) {
        field.nearby[nearby++] = static_cast<std::uint32_t>(siblings + i);
      } else {
        group.feel_bodies(tree, siblings + i, far);
      }
    }
    pending |= opened;
  }
  group.lanes.store(far.force.x, field.far_x);
  group.lanes.store(far.force.y, field.far_y);
  group.lanes.store(far.stiffness, field.far_stiffness);
  return field.nearby_count = nearby;
}

}  // namespace isogon::kernels
