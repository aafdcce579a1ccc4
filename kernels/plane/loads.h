// The spring-electrical model on a mesh, where a vertex and the edge that it faces also repel one another. The items of
// the kernels that work on vertices are the bodies: those after the frame's corners.
#pragma once

#include "kernels/levels/drawing.h"
#include "kernels/plane/repair.h"

namespace isogon::kernels {

/// The graph's edges among a mesh's vertices.
struct MeshSprings {
  struct Spring {
    Vertex far_end;
    float stiffness;
  };
  static constexpr Dart kHubDegree = 16;
  const Dart* offsets;
  const Spring* all;

  ISOGON_HD Dart degree(Vertex v) const { return offsets[v + 1] - offsets[v]; }
  ISOGON_HD bool is_leaf_of_hub(Vertex v) const {
    return degree(v) == 1 && degree(all[offsets[v]].far_end) >= kHubDegree;
  }
};

/// The edge of the graph that the obtuse corner of a triangle sees under an obtuse angle, perhaps across some filling.
struct Contact {
  Side through;  ///< The triangle's side opposite that corner, or kNoSide if there is no contact.
  Side edge;
  float strength;
};

struct FindContacts {
  static constexpr const char* kName = "find_contacts";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 25;
  Mesh mesh;
  const float* charges;
  float decay;
  Contact* contacts;

  ISOGON_HD void operator()(Index triangle) const {
    const Side through = mesh.obtuse_side(static_cast<std::uint32_t>(triangle));
    const Side edge = through == kNoSide || mesh.apex(through) < kFrameCorners ? kNoSide : edge_faced(through);
    contacts[triangle] =
        edge == kNoSide ? Contact{kNoSide, kNoSide, 0} : Contact{through, edge, strength(mesh.apex(through), edge)};
  }

  ISOGON_HD Side edge_faced(Side side) const {
    constexpr int kDeepest = 12;
    const Vec2d at = mesh.positions[mesh.apex(side)];
    const auto is_faced = [&](Side each) {
      return dot(mesh.positions[mesh.origin(each)] - at, mesh.positions[mesh.target(each)] - at) < 0;
    };
    for (int depth = 0; depth < kDeepest; ++depth) {
      if (mesh.is_edge_of_graph(side)) return side;
      const Side beyond = mesh.twin(side);
      if (beyond == kNoSide) break;
      side = side_after(beyond);
      if (is_faced(side)) continue;
      side = side_before(beyond);
      if (!is_faced(side)) break;
    }
    return kNoSide;
  }

  /// They repel the more, the flatter their triangle is.
  ISOGON_HD float strength(Vertex v, Side edge) const {
    constexpr double kAgainstVertices = 1.5;
    const Vertex a = mesh.origin(edge);
    const Vertex b = mesh.target(edge);
    const Vec2d from_a = mesh.positions[v] - mesh.positions[a];
    const Vec2d from_b = mesh.positions[v] - mesh.positions[b];
    const Vec2d away = from_a - (from_a - from_b) * foot_on(from_a - from_b, from_a);
    const double flatness = square(dot(from_a, from_b)) / (norm2(from_a) * norm2(from_b));
    const double found = kAgainstVertices * flatness * charges[v - kFrameCorners] *
                         min(charges[a - kFrameCorners], charges[b - kFrameCorners]) *
                         rough_power(static_cast<float>(squared_gap(away)), -(decay + 1) / 2);
    return static_cast<float>(min<double>(found, kHuge));
  }

  static ISOGON_HD double squared_gap(const Vec2d& away) {
    constexpr double kLeast = 1e-20;
    return max(norm2(away), kLeast);
  }
};

/// A step of Newton's method for each vertex alone.
struct ProposeMoves {
  static constexpr const char* kName = "propose_moves";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 120;
  Mesh mesh;
  MeshSprings springs;
  const float* charges;
  const Push* pushes;
  const Contact* contacts;
  const double* spring_factor;
  float decay;
  float momentum;
  float longest_step;  ///< In mean lengths of the vertex's edges.
  Vec2d* moves;        ///< The last ones, which are replaced.

  /// The forces on a vertex, and how fast they grow as it moves: a symmetric matrix, since a vertex that is wedged
  /// between two edges can still slide along them.
  struct Load {
    Vec2d force{0, 0};
    double xx = 0;
    double yy = 0;
    double xy = 0;

    ISOGON_HD Vec2d step() const {
      const double determinant = xx * yy - xy * xy;
      if (!(determinant > 0)) return {0, 0};
      return Vec2d{yy * force.x - xy * force.y, xx * force.y - xy * force.x} * (1 / determinant);
    }
  };

  ISOGON_HD void operator()(Index body) const {
    constexpr double kLeastReach = 0.1;
    const auto v = static_cast<Vertex>(kFrameCorners + body);
    Load load{widen(pushes[body].force) * static_cast<double>(charges[body])};
    mesh.for_each_around(v, [&](Side side) {
      const Contact& contact = contacts[side / 3];
      if (contact.through == side_after(side)) {
        add(contact, v, load);
      } else if (contact.through != kNoSide && contact.through == contact.edge) {
        add_all_facing(contact.edge, v, load);
      }
    });
    double stiffness = static_cast<double>(kPushStiffness * pushes[body].stiffness) * charges[body];
    double lengths = 0;
    for (Dart arc = springs.offsets[v]; arc < springs.offsets[v + 1]; ++arc) {
      const Vec2d toward = mesh.positions[springs.all[arc].far_end] - mesh.positions[v];
      const double length = norm(toward);
      const double pull = *spring_factor * springs.all[arc].stiffness * length;
      load.force += toward * pull;
      stiffness += kSpringStiffness * pull;
      lengths += length;
    }
    load.xx += stiffness;
    load.yy += stiffness;
    // As a force, momentum is spent against an edge that the vertex is closing on.
    if (!springs.is_leaf_of_hub(v)) load.force += moves[v] * (momentum * stiffness);
    moves[v] = limited(load.step(), longest_step * (lengths / springs.degree(v) + kLeastReach));
  }

  /// The share of a contact that falls on `v`, which is its corner or an end of its edge.
  ISOGON_HD void add(const Contact& contact, Vertex v, Load& load) const {
    const Vertex a = mesh.origin(contact.edge);
    const Vertex b = mesh.target(contact.edge);
    const Vec2d along = mesh.positions[b] - mesh.positions[a];
    const Vec2d from_a = mesh.positions[mesh.apex(contact.through)] - mesh.positions[a];
    const double foot = foot_on(along, from_a);
    const Vec2d away = from_a - along * foot;
    const double strength = contact.strength * (v == a ? foot - 1 : (v == b ? -foot : 1));
    load.force += away * strength;
    const Vec2d scaled = away * (decay * abs(strength) / FindContacts::squared_gap(away));
    load.xx += scaled.x * away.x;
    load.yy += scaled.y * away.y;
    load.xy += scaled.x * away.y;
  }

  /// In a Delaunay triangulation the triangles that have a contact with an edge form a tree, from the edge's own. This
  /// walks round its outline.
  ISOGON_HD void add_all_facing(Side edge, Vertex v, Load& load) const {
    Side side = edge;
    for (bool is_new = true; is_new || side != edge;) {
      if (is_new) add(contacts[side / 3], v, load);
      side = side_after(side);
      const Side beyond = mesh.twin(side);
      is_new = beyond != kNoSide && contacts[beyond / 3].through == beyond && contacts[beyond / 3].edge == edge;
      if (is_new || (side != edge && side == contacts[side / 3].through)) side = beyond;
    }
  }
};

/// The gaps between a hub's leaves are far narrower than its steps, so they go along with it.
struct CarryLeaves {
  static constexpr const char* kName = "carry_leaves";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 4;
  MeshSprings springs;
  Vec2d* moves;

  ISOGON_HD void operator()(Index body) const {
    const auto v = static_cast<Vertex>(kFrameCorners + body);
    if (springs.is_leaf_of_hub(v)) moves[v] += moves[springs.all[springs.offsets[v]].far_end];
  }
};

struct MoveInMesh {
  static constexpr const char* kName = "move_in_mesh";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 3;
  const Vec2d* moves;  ///< Null, to fill in `narrowed` alone.
  Vec2d* positions;
  Vec2f* narrowed;  ///< For each body, as the repulsion reads it.
  MeshSprings springs;
  std::uint8_t* slowings;  ///< Reset for RepairFaults.

  ISOGON_HD void operator()(Index body) const {
    const Index v = kFrameCorners + body;
    if (moves != nullptr) positions[v] += moves[v];
    narrowed[body] = narrow(positions[v]);
    // All the triangles around a hub are looked at again each time that it is slowed, so it stops sooner.
    constexpr Dart kEdgesASlowing = 16;
    slowings[v] = static_cast<std::uint8_t>(
        min<Dart>(springs.degree(static_cast<Vertex>(v)) / kEdgesASlowing, RepairFaults::kStopped - 1));
  }
};

/// The work of the repulsion and of the natural springs, as x and y, for each run of bodies.
struct SumMeshWork {
  static constexpr const char* kName = "sum_mesh_work";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 800;
  static constexpr Index kRun = 64;
  Index body_count;
  const Vec2d* positions;
  MeshSprings springs;
  const float* charges;
  const Push* work;  ///< From Repulsion::measure_work.
  Vec2d* sums;

  ISOGON_HD void operator()(Index run) const {
    Vec2d sum{0, 0};
    for (Index body = run * kRun; body < min((run + 1) * kRun, body_count); ++body) {
      const Index v = kFrameCorners + body;
      sum.x += 0.5 * charges[body] * work[body].stiffness;
      for (Dart arc = springs.offsets[v]; arc < springs.offsets[v + 1]; ++arc)
        sum.y += spring_work(springs.all[arc].stiffness, norm(positions[springs.all[arc].far_end] - positions[v]));
    }
    sums[run] = sum;
  }
};

/// One item. It adds up the runs in pairs, and so in an order that does not depend on the size of the block.
struct BalanceMeshSprings {
  static constexpr const char* kName = "balance_mesh_springs";
  static constexpr Team kTeam = Team::block;
  static constexpr int kCost = 1000;
  Index run_count;
  Vec2d* sums;
  double* spring_factor;

  template <class Block>
  ISOGON_HD void operator()(Index /*item*/, const Block& block) const {
    for (Index left = run_count; left > 1; left = (left + 1) / 2) {
      for (Index i = block.rank(); i < left / 2; i += block.size()) sums[i] += sums[left - 1 - i];
      block.wait();
    }
    if (block.rank() == 0) *spring_factor = balancing_factor(sums[0].x, sums[0].y);
  }
};

}  // namespace isogon::kernels
