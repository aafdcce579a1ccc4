// Keeps a mesh's triangles open as its vertices move, and near to the Delaunay triangulation once they have.
//
// One repair may call for another beside it, to any depth. So one block makes them all, in rounds, and the host need
// not wait to hear whether more are left. In each round every faulty triangle bids for what its repair would change,
// and the highest bidder changes it (Blelloch, Fineman, Gibbons and Shun's deterministic reservations). The
// result does not depend on the order of the threads, nor on their number.
#pragma once

#include "kernels/plane/mesh.h"

namespace isogon::kernels {

/// What makes a triangle faulty. With `moves`, it is that they would close it. Without, it is a side that should flip.
struct MeshFaults {
  Mesh mesh;
  Vec2d* moves;

  /// Only the end state counts, so a crowd can move together however tight it is. Corners that do not run anticlockwise
  /// now count as closed.
  ISOGON_HD bool would_close(Vertex a, Vertex b, Vertex c) const {
    constexpr double kLeastShareLeft = 0.2;
    // A corner of the frame is too far away to measure from.
    for (int turn = 0; turn < 2 && a < kFrameCorners; ++turn) {
      const Vertex first = a;
      a = b;
      b = c;
      c = first;
    }
    const Vec2d* at = mesh.positions;
    const Vec2d new_a = at[a] + moves[a];
    const Vec2d new_b = at[b] + moves[b];
    const Vec2d new_c = at[c] + moves[c];
    return !(cross(new_b - new_a, new_c - new_a) >= kLeastShareLeft * cross(at[b] - at[a], at[c] - at[a]) &&
             is_surely_anticlockwise(new_a, new_b, new_c) && is_surely_anticlockwise(at[a], at[b], at[c]));
  }

  ISOGON_HD bool would_close(std::uint32_t triangle) const {
    return would_close(mesh.origin(3 * triangle), mesh.origin(3 * triangle + 1), mesh.origin(3 * triangle + 2));
  }

  /// With moves, a flip lets a vertex pass an edge that is only filling.
  ISOGON_HD bool is_repaired_by_flip(Side side) const {
    if (moves == nullptr) return mesh.should_flip(side);
    if (!mesh.may_flip(side)) return false;
    const Vertex c = mesh.apex(side);
    const Vertex d = mesh.apex(mesh.twin(side));
    return !would_close(mesh.origin(side), d, c) && !would_close(mesh.target(side), c, d);
  }
};

struct FindFaults {
  static constexpr const char* kName = "find_faults";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 15;
  MeshFaults faults;
  std::uint8_t* is_faulty;

  ISOGON_HD void operator()(Index item) const {
    const auto triangle = static_cast<std::uint32_t>(item);
    if (faults.moves != nullptr) {
      is_faulty[item] = faults.would_close(triangle) ? 1 : 0;
    } else {
      // An edge that should flip lies opposite an obtuse angle in one of its triangles.
      const Side side = faults.mesh.obtuse_side(triangle);
      is_faulty[item] = side != kNoSide && faults.mesh.should_flip(side) ? 1 : 0;
    }
  }
};

/// One item. The corners of a triangle that would close, and that no flip helps, first move more alike, then less far,
/// and at last not at all.
struct RepairFaults {
  static constexpr const char* kName = "repair_faults";
  static constexpr Team kTeam = Team::block;
  static constexpr int kCost = 1000;
  static constexpr std::uint8_t kBlends = 4;
  static constexpr std::uint8_t kStopped = 8;
  /// Rounding could otherwise flip a few edges round and round.
  static constexpr std::uint32_t kMostDelaunayRounds = 2000;

  /// A repair is the set of corners that are slowed, one bit each, or kFlip and a side. Zero is none.
  using Repair = std::uint8_t;
  static constexpr Repair kFlip = 8;
  static constexpr Repair kTried = 16;

  struct Tally {
    std::uint32_t sizes[2];  ///< Of the two queues.
    std::uint32_t clock;     ///< It only rises, so old bids never need clearing.
  };

  MeshFaults faults;
  Index triangle_count;
  const std::uint64_t* is_faulty;  ///< The flags of FindFaults, in words.
  std::uint8_t* slowings;          ///< How often each vertex has been slowed.
  Vec2d* slowed;                   ///< New moves, until no other repair of the round reads the old.
  std::uint64_t* bids;             ///< The highest for a triangle, or for the vertex of the same number.
  std::uint32_t* queues;           ///< This round's triangles and the next's. It is left zero, as is `repairs`.
  Repair* repairs;                 ///< For each place in a queue.
  Tally* tally;

  template <class Block>
  ISOGON_HD void operator()(Index /*item*/, const Block& block) const {
    std::uint32_t clock = tally->clock;
    queue_faulty(block);
    block.wait();
    for (std::uint32_t round = 0; tally->sizes[round % 2] > 0; ++round, clock += 2) {
      const Index size = tally->sizes[round % 2];
      std::uint32_t* queue = queues + round % 2 * triangle_count;
      for (Index i = block.rank(); i < size; i += block.size()) repairs[i] = bid(block, queue[i], clock + 1);
      block.wait();
      if (block.rank() == 0) tally->sizes[round % 2] = 0;
      for (Index i = block.rank(); i < size; i += block.size())
        if (repairs[i] != 0) repairs[i] = kTried | make(queue[i], repairs[i], clock + 1);
      block.wait();
      for (Index i = block.rank(); i < size; i += block.size()) {
        if (repairs[i] != 0 && (faults.moves != nullptr || round < kMostDelaunayRounds))
          follow_up(block, queue[i], repairs[i] - kTried, (round + 1) % 2, clock + 2);
        queue[i] = repairs[i] = 0;
      }
      block.wait();
    }
    if (block.rank() == 0) tally->clock = clock;
  }

  template <class Block>
  ISOGON_HD void queue_faulty(const Block& block) const {
    for (Index word = block.rank(); 8 * word < triangle_count; word += block.size())
      for (std::uint64_t flags = is_faulty[word]; flags != 0; flags &= flags - 1)
        queues[block.count_up(&tally->sizes[0])] = static_cast<std::uint32_t>(8 * word + lowest_bit(flags) / 8);
  }

  /// No two triangles bid the same, and neighbours' bids are in no order, which would make them win one at a time.
  static ISOGON_HD std::uint64_t bid_of(std::uint32_t triangle, std::uint32_t time) {
    constexpr std::uint32_t kOddScrambler = 0x9e3779b1U;
    const std::uint32_t rank = triangle * kOddScrambler;
    return (std::uint64_t{time} << 32U) | rank;
  }

  ISOGON_HD Repair choose_repair(std::uint32_t triangle) const {
    if (faults.moves != nullptr && !faults.would_close(triangle)) return 0;
    Repair corners = 0;
    for (std::uint32_t k = 0; k < 3; ++k) {
      if (faults.is_repaired_by_flip(3 * triangle + k)) return static_cast<Repair>(kFlip + k);
      const Vertex v = faults.mesh.origin(3 * triangle + k);
      if (faults.moves != nullptr && v >= kFrameCorners && slowings[v] < kStopped) corners |= 1U << k;
    }
    return corners;
  }

  /// Whether `holds` is true of all the other triangles that a flip changes. Each is read from those before it, which
  /// no other repair can change if they are won.
  template <class Holds>
  ISOGON_HD bool for_all_flipped(Side side, Holds&& holds) const {
    const Mesh& mesh = faults.mesh;
    if (!holds(mesh.twin(side) / 3)) return false;
    const Side near = mesh.twin(side_before(side));
    const Side far = mesh.twin(side_before(mesh.twin(side)));
    return (near == kNoSide || holds(near / 3)) && (far == kNoSide || holds(far / 3));
  }

  template <class Block>
  ISOGON_HD Repair bid(const Block& block, std::uint32_t triangle, std::uint32_t time) const {
    const Repair repair = choose_repair(triangle);
    if (repair == 0) return 0;
    const auto bid_for = [&](std::uint32_t wanted) {
      block.raise(&bids[wanted], bid_of(triangle, time));
      return true;
    };
    bid_for(triangle);
    if (repair >= kFlip) for_all_flipped(3 * triangle + (repair - kFlip), bid_for);
    for (std::uint32_t k = 0; k < 3 && repair < kFlip; ++k)
      if (((repair >> k) & 1U) != 0) bid_for(faults.mesh.origin(3 * triangle + k));
    return repair;
  }

  /// Returns as much of the repair as was won. A flip needs all its bids, but each corner is slowed by whichever
  /// triangle wins it.
  ISOGON_HD Repair make(std::uint32_t triangle, Repair repair, std::uint32_t time) const {
    const auto has_won = [&](std::uint32_t wanted) { return bids[wanted] == bid_of(triangle, time); };
    const Mesh& mesh = faults.mesh;
    const Side first = 3 * triangle;
    if (!has_won(triangle)) return 0;
    if (repair >= kFlip) {
      if (!for_all_flipped(first + (repair - kFlip), has_won)) return 0;
      mesh.flip(first + (repair - kFlip));
      return repair;
    }
    const Vec2d* moves = faults.moves;
    const Vec2d mean =
        (moves[mesh.origin(first)] + moves[mesh.origin(first + 1)] + moves[mesh.origin(first + 2)]) * (1.0 / 3);
    Repair won = 0;
    for (std::uint32_t k = 0; k < 3; ++k) {
      const Vertex v = mesh.origin(first + k);
      if (((repair >> k) & 1U) == 0 || !has_won(v)) continue;
      won |= 1U << k;
      const std::uint8_t count = ++slowings[v];
      slowed[v] = count == kStopped ? Vec2d{0, 0} : (count <= kBlends ? moves[v] + mean : moves[v]) * 0.5;
    }
    return won;
  }

  /// Queues what must be looked at again. The first to raise a triangle's bid to `time` does so.
  template <class Block>
  ISOGON_HD void follow_up(const Block& block, std::uint32_t triangle, Repair made, std::uint32_t which,
                           std::uint32_t time) const {
    const auto enqueue = [&](std::uint32_t affected) {
      if (block.raise(&bids[affected], bid_of(0, time)))
        queues[which * triangle_count + block.count_up(&tally->sizes[which])] = affected;
    };
    const Mesh& mesh = faults.mesh;
    enqueue(triangle);
    if (made >= kFlip) enqueue(mesh.twin(side_before(3 * triangle + (made - kFlip))) / 3);
    for (std::uint32_t k = 0; k < 3 && made < kFlip; ++k) {
      if (((made >> k) & 1U) == 0) continue;
      const Vertex v = mesh.origin(3 * triangle + k);
      faults.moves[v] = slowed[v];
      mesh.for_each_around(v, [&](Side side) { enqueue(side / 3); });
    }
  }
};

}  // namespace isogon::kernels
