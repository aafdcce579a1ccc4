#include "host/lengths/linkage_plan.h"

#include <numbers>
#include <numeric>

#include "host/graph/parallel.h"
#include "host/graph/search_forest.h"
#include "kernels/angle/angle_cost.h"

namespace isogon::host {
namespace {

using kernels::Joint;
using kernels::JointId;
using kernels::kNone;

class LinkagePlanner {
 public:
  LinkagePlanner(const Graph& graph, const Positions& positions, const EdgeSets& sets,
                 std::span<const std::uint8_t> fixed)
      : graph_(graph),
        positions_(positions),
        sets_(sets),
        fixed_(fixed),
        stems_(graph.size(), -1),
        rings_(graph.targets.size()),
        clockwise_(graph.targets.size()),
        bar_of_(graph.targets.size(), kNone) {
    plan_.of_vertices.assign(graph.size(), kNone);
    plan_.corners.resize(graph.targets.size());
  }

  LinkagePlan plan(Vertex first_bend) {
    sort_rings();
    add_joint(0, {0, 0}, kNone);
    const SearchForest forest = centred_forest(graph_, fixed_);
    for (const Vertex v : forest.order)
      if (forest.parents[v] == kNoVertex) add_component(v);
    for (auto id = static_cast<JointId>(joints().size()) - 1; id > 0; --id)
      joints()[joints()[id].parent].end = std::max(joints()[joints()[id].parent].end, joints()[id].end);
    join_corners(first_bend);
    list_bars();
    add_turns();
    pair_far_joints();
    return std::move(plan_);
  }

 private:
  /// A run of the ring around a vertex, whose edges are still to be hung from a joint.
  struct Branches {
    Vertex vertex;
    Index first;
    Index last;
    JointId parent;
  };

  std::vector<Joint>& joints() { return plan_.joints; }
  Index in_ring(Vertex v, Index place) const { return rings_[graph_.begin(v) + place % graph_.degree(v)]; }
  Index reverse_of(Vertex v, Index arc) const { return graph_.arc(graph_.targets[arc], v); }

  void sort_rings() {
    std::vector<double> headings(graph_.targets.size());
    parallel_for(graph_.size(), [&](Vertex v) {
      for (Index arc = graph_.begin(v); arc < graph_.end(v); ++arc) {
        const Vec2d edge = positions_[graph_.targets[arc]] - positions_[v];
        headings[arc] = std::atan2(edge.y, edge.x);
        rings_[arc] = arc;
      }
      std::sort(rings_.begin() + graph_.begin(v), rings_.begin() + graph_.end(v),
                [&](Index a, Index b) { return std::pair(headings[a], a) < std::pair(headings[b], b); });
      for (Index place = 0; place < graph_.degree(v); ++place) {
        const Index arc = in_ring(v, place);
        const Index next = in_ring(v, place + 1);
        clockwise_[next] = arc;
        plan_.corners[arc].start =
            headings[next] - headings[arc] + (place + 1 == graph_.degree(v) ? 2 * std::numbers::pi : 0);
      }
    });
  }

  JointId add_joint(JointId parent, const Vec2d& bar, JointId from) {
    const auto id = static_cast<JointId>(joints().size());
    Joint joint{bar, 0,     parent, id + 1, parent, 0, from, kNone, kNone, {kNone, kNone, kNone, kNone},
                id,  kNone, kNone,  1};
    if (id > 0) {
      const Joint& above = joints()[parent];
      const Joint& further = joints()[above.jump];
      joint.depth = above.depth + norm(bar);
      joint.level = above.level + 1;
      joint.root = parent == 0 ? id : above.root;
      joint.port = above.port;
      joint.block = above.block;
      if (above.level - further.level == further.level - joints()[further.jump].level) joint.jump = further.jump;
    }
    joints().push_back(joint);
    return id;
  }

  /// The tree is breadth-first, so that a walk along it is not much longer than one along the graph.
  void add_component(Vertex root) {
    std::vector<Vertex> queue{root};
    for (std::size_t head = 0; head < queue.size(); ++head) {
      for (const Vertex v : graph_.neighbours(queue[head])) {
        if (v == root || stems_[v] >= 0) continue;
        stems_[v] = graph_.arc(v, queue[head]);
        queue.push_back(v);
      }
    }
    const JointId id = add_joint(0, positions_[root], 0);
    plan_.of_vertices[root] = joints()[id].to = id;
    std::vector<Branches> stack;
    push_branches({root, 0, graph_.degree(root), id}, stack);
    while (!stack.empty()) {
      const Branches branches = stack.back();
      stack.pop_back();
      branches.last - branches.first == 1 ? add_bar(branches, stack) : add_group(branches, stack);
    }
  }

  /// One by one, or in two halves if they are many and can each swing.
  void push_branches(const Branches& all, std::vector<Branches>& stack) const {
    constexpr Index kMostUngrouped = 3;
    bool is_grouped = all.last - all.first > kMostUngrouped;
    for (Index place = all.first; place < all.last && is_grouped; ++place)
      is_grouped = sets_.kind_of(in_ring(all.vertex, place)) == EdgeSets::Kind::bridge;
    const Index run = is_grouped ? (all.last - all.first + 1) / 2 : 1;
    for (Index last = all.last; last > all.first; last -= run)
      stack.push_back({all.vertex, std::max(last - run, all.first), last, all.parent});
  }

  JointId add_branching(const Branches& branches, const Vec2d& bar) {
    const JointId from = plan_.of_vertices[branches.vertex];
    const JointId id = add_joint(branches.parent, bar, from);
    Joint& joint = joints()[id];
    if (graph_.degree(branches.vertex) > 1) {
      joint.corners[0] = static_cast<std::uint32_t>(clockwise_[in_ring(branches.vertex, branches.first)]);
      joint.corners[1] = static_cast<std::uint32_t>(in_ring(branches.vertex, branches.last - 1));
    }
    joint.group_levels = branches.parent == from ? 1 : joints()[branches.parent].group_levels + 1;
    return id;
  }

  void add_group(const Branches& branches, std::vector<Branches>& stack) {
    push_branches({branches.vertex, branches.first, branches.last, add_branching(branches, {0, 0})}, stack);
  }

  void add_bar(const Branches& branches, std::vector<Branches>& stack) {
    const Vertex u = branches.vertex;
    const Index arc = in_ring(u, branches.first);
    const Vertex v = graph_.targets[arc];
    const Index back = reverse_of(u, arc);
    if (bar_of_[arc] != kNone) return;
    const JointId id = bar_of_[arc] = bar_of_[back] = add_branching(branches, positions_[v] - positions_[u]);
    Joint& joint = joints()[id];
    joint.slide = sets_.of_arcs[arc];
    if (sets_.kind_of(arc) != EdgeSets::Kind::bridge) {
      if (joint.port != joint.parent) joint.block = joint.parent;
      joint.port = id;
    }
    if (graph_.degree(v) > 1) {
      joint.corners[2] = static_cast<std::uint32_t>(clockwise_[back]);
      joint.corners[3] = static_cast<std::uint32_t>(back);
    }
    if (stems_[v] != back) return;
    plan_.of_vertices[v] = id;
    const auto ring = rings_.begin() + graph_.begin(v);
    const Index stem = std::find(ring, ring + graph_.degree(v), back) - ring;
    push_branches({v, stem + 1, stem + graph_.degree(v), id}, stack);
  }

  void join_corners(Vertex first_bend) {
    for (Index arc = 0; arc < std::ssize(graph_.targets); ++arc) {
      plan_.corners[arc].first = plan_.corners[clockwise_[arc]].second = bar_of_[arc];
      plan_.corners[arc].weight = arc < graph_.begin(first_bend) ? 1 : kernels::kBendWeight;
    }
  }

  void list_bars() {
    graph_.for_each_edge([&](Vertex u, Vertex v, Index arc) {
      Joint& joint = joints()[bar_of_[arc]];
      joint.to = plan_.of_vertices[joint.from == plan_.of_vertices[u] ? v : u];
      plan_.bars.push_back({bar_of_[arc], joint.from, joint.to});
    });
    std::ranges::sort(plan_.bars, {}, [](const kernels::BarEnds& ends) { return std::pair(ends.from, ends.bar); });
    plan_.set_starts.assign(sets_.kinds.size() + 2, 0);
    for (const kernels::BarEnds& ends : plan_.bars) ++plan_.set_starts[joints()[ends.bar].slide + 2];
    std::partial_sum(plan_.set_starts.begin(), plan_.set_starts.end(), plan_.set_starts.begin());
    plan_.set_bars.resize(plan_.bars.size());
    for (const kernels::BarEnds& ends : plan_.bars)
      plan_.set_bars[plan_.set_starts[joints()[ends.bar].slide + 1]++] = ends.bar;
  }

  void add_turns() {
    const auto count = static_cast<JointId>(joints().size());
    plan_.turns.assign(count + sets_.kinds.size(), {0, 0, 1});
    std::vector<bool> holds_a_pin(count);
    for (Vertex v = 0; v < graph_.size(); ++v) holds_a_pin[plan_.of_vertices[v]] = fixed_[v] != 0;
    for (JointId id = count; id-- > 0;) {
      Joint& joint = joints()[id];
      if (joint.parent == 0 || joint.port == id || holds_a_pin[id]) plan_.turns[id].daring = 0;
      if (joint.slide != kNone) joint.slide += count;
      if (joint.slide != kNone && holds_a_pin[id]) plan_.turns[joint.slide].daring = 0;
      if (holds_a_pin[id]) holds_a_pin[joint.parent] = true;
    }
  }

  /// Each joint with those a fixed share of the way round its component, both ways.
  void pair_far_joints() {
    constexpr std::array<double, kernels::kFarJoints / 2> kShares{0.43, 0.26, 0.11};
    const kernels::Linkage linkage{joints().data(), nullptr, nullptr, nullptr};
    plan_.far_joints.resize(joints().size() * kernels::kFarJoints);
    for (JointId root = 1; root < joints().size(); root = joints()[root].end) {
      const JointId size = joints()[root].end - root;
      parallel_for(size, [&](JointId i) {
        for (std::size_t k = 0; k < kShares.size(); ++k) {
          const JointId a = root + i;
          const JointId b = root + static_cast<JointId>((i + static_cast<Index>(kShares[k] * size)) % size);
          const JointId meeting = linkage.is_above(b, a) ? b : linkage.meeting(a, b);
          const auto walk = static_cast<float>(joints()[a].depth + joints()[b].depth - 2 * joints()[meeting].depth);
          plan_.far_joints[std::size_t{a} * kernels::kFarJoints + 2 * k] = {b, walk};
          plan_.far_joints[std::size_t{b} * kernels::kFarJoints + 2 * k + 1] = {a, walk};
        }
      });
    }
  }

  const Graph& graph_;
  const Positions& positions_;
  const EdgeSets& sets_;
  std::span<const std::uint8_t> fixed_;
  std::vector<Index> stems_;      ///< The arc from each vertex to its parent.
  std::vector<Index> rings_;      ///< The arcs of each vertex, anticlockwise.
  std::vector<Index> clockwise_;  ///< The arc before each in its ring.
  std::vector<JointId> bar_of_;   ///< Each arc's.
  LinkagePlan plan_;
};

}  // namespace

LinkagePlan plan_linkage(const Graph& graph, const Positions& positions, const EdgeSets& sets,
                         std::span<const std::uint8_t> fixed, Vertex first_bend) {
  return LinkagePlanner(graph, positions, sets, fixed).plan(first_bend);
}

}  // namespace isogon::host
