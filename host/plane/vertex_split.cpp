#include "host/plane/vertex_split.h"

#include <numbers>

#include "host/geometry/direction.h"

namespace isogon::host {
namespace {

/// Where a new vertex goes, and the sides between which it takes over the old one's triangles.
struct Wedge {
  Side first;
  Side last;
  Vec2d direction;
  double distance;
};

Vec2d vector_of(const Triangulation& mesh, Side side) {
  return mesh.positions[mesh.target(side)] - mesh.positions[mesh.origin(side)];
}

/// Anticlockwise, in turns: above 0, and 1 from a side to itself.
double turns_between(const Triangulation& mesh, Side from, Side to) {
  const Vec2d a = vector_of(mesh, from);
  const Vec2d b = vector_of(mesh, to);
  const double turns = std::atan2(cross(a, b), dot(a, b)) / (2 * std::numbers::pi);
  return from == to ? 1 : (turns > 0 ? turns : turns + 1);
}

Vec2d turned_from(const Triangulation& mesh, Side side, double turns) {
  const Vec2d along = vector_of(mesh, side);
  return times(along * (1 / norm(along)), direction_at(turns));
}

/// The one triangle that lies this many turns anticlockwise of `side`.
Wedge wedge_at(const Triangulation& mesh, Side side, double turns, double distance) {
  constexpr double kClearOfSides = 0.1;
  for (;; side = mesh.anticlockwise(side)) {
    const Side next = mesh.anticlockwise(side);
    const double width = turns_between(mesh, side, next);
    if (turns <= width || mesh.dart(next) != kNoDart)
      return {side, next,
              turned_from(mesh, side, std::clamp(turns, kClearOfSides * width, (1 - kClearOfSides) * width)), distance};
    turns -= width;
  }
}

Wedge wedge_for(const Merge& merge, Vertex kept, double hop, const PlaneLevel& level) {
  const Triangulation& mesh = level.mesh;
  const double hops = level.ties[(merge.dart != kNoDart ? merge.dart : merge.right.own) / 2].hops;
  constexpr double kShareOfLength = 0.7;
  const double distance = kShareOfLength * hop * hops;
  if (merge.right.own == kNoDart) {
    if (merge.before == kNoDart) return wedge_at(mesh, mesh.any_side(kept), 0, distance);
    const Side before = mesh.side_of(merge.before);
    return wedge_at(mesh, before, merge.share * turns_between(mesh, before, mesh.side_of(merge.after)), distance);
  }
  const auto side_of = [&](const Flank& flank) {
    return mesh.side_of(flank.shared != kNoDart ? flank.shared : flank.own);
  };
  const Side first = side_of(merge.right);
  const Side last = side_of(merge.left);
  if (merge.right.own != merge.left.own)
    return {first, last, turned_from(mesh, first, turns_between(mesh, first, last) / 2), distance};

  // A vertex of degree 2 goes onto the edge that stood for it, or else beside the one that it was folded onto.
  if (merge.right.shared == kNoDart && merge.left.shared == kNoDart)
    return {mesh.clockwise(first), mesh.anticlockwise(first), turned_from(mesh, first, 0),
            norm(vector_of(mesh, first)) * hops / level.ties[merge.right.own / 2].hops};
  constexpr double kSixtyDegrees = 1.0 / 6;
  const bool is_on_left = merge.right.shared != kNoDart;
  const Side from = is_on_left ? first : mesh.clockwise(last);
  const double width = turns_between(mesh, from, mesh.anticlockwise(from));
  const double opening = std::min(width / 2, kSixtyDegrees);
  return wedge_at(mesh, from, is_on_left ? opening : width - opening, distance);
}

std::optional<Vec2d> place_in(const Triangulation& mesh, const Wedge& wedge) {
  constexpr double kShareToFilling = 0.9;
  constexpr double kShareToEdge = 0.55;
  const Vec2d centre = mesh.positions[mesh.origin(wedge.first)];
  double distance = wedge.distance;
  for (Side side = wedge.first; side != wedge.last; side = mesh.anticlockwise(side)) {
    const Vec2d a = vector_of(mesh, side);
    const Vec2d b = vector_of(mesh, mesh.anticlockwise(side));
    // An edge that is only filling will be flipped out of the way.
    const double share = mesh.dart(side_after(side)) == kNoDart ? kShareToFilling : kShareToEdge;
    const double closing = cross(wedge.direction, b - a);
    if (closing > 0) distance = std::min(distance, share * cross(a, b) / closing);
  }
  const Vec2d at = centre + wedge.direction * distance;
  bool is_open = is_surely_anticlockwise(at, centre, mesh.positions[mesh.target(wedge.first)]) &&
                 is_surely_anticlockwise(at, mesh.positions[mesh.target(wedge.last)], centre);
  for (Side side = wedge.first; side != wedge.last; side = mesh.anticlockwise(side))
    is_open =
        is_open && is_surely_anticlockwise(at, mesh.positions[mesh.target(side)], mesh.positions[mesh.apex(side)]);
  return is_open ? std::optional(at) : std::nullopt;
}

}  // namespace

bool split_vertex(const Merge& merge, Vertex kept, float charge, double hop, PlaneLevel& level) {
  Triangulation& mesh = level.mesh;
  const Wedge wedge = wedge_for(merge, kept, hop, level);
  const std::optional<Vec2d> at = place_in(mesh, wedge);
  if (!at) return false;
  const Dart on_first = mesh.dart(wedge.first);
  const Dart on_last = mesh.dart(wedge.last);
  const Triangulation::Split split = mesh.split(wedge.first, wedge.last, *at);
  const auto restore = [&](const Flank& flank, Dart was, Side at_old, Side at_new) {
    if (was == kNoDart || was == flank.own) return;
    const bool is_shared = was == flank.shared;
    mesh.assign(at_new, is_shared ? flank.own : kNoDart);
    mesh.assign(at_old, was);
    if (is_shared) level.ties[was / 2] = flank.shared_before;
  };
  restore(merge.right, on_first, split.old_first, wedge.first);
  restore(merge.left, on_last, split.old_last, side_after(split.between));

  thread_local std::vector<Side> around;
  mesh.view().for_each_around(mesh.target(split.between), [&](Side side) {
    const Dart dart = mesh.dart(side);
    const bool is_shared = (dart == merge.right.own && merge.right.shared != kNoDart) ||
                           (dart == merge.left.own && merge.left.shared != kNoDart);
    // Rounding must not take the whole of a hop that is short beside the other.
    constexpr float kLeastShareLeft = 1e-6F;
    if (dart != kNoDart && !is_shared) {
      float& hops = level.ties[dart / 2].hops;
      hops = std::max(hops - level.ties[merge.dart / 2].hops, kLeastShareLeft * hops);
    }
    around.insert(around.end(), {side, side_after(side)});
  });
  mesh.assign(split.between, merge.dart);
  mesh.flip_from(around);
  float& left_behind = level.bodies.charges[kept - Triangulation::kFrame];
  left_behind = std::max(left_behind - charge, 1.0F);
  level.bodies.charges.push_back(charge);
  return true;
}

}  // namespace isogon::host
