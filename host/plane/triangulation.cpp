#include "host/plane/triangulation.h"

#include "host/graph/bounds.h"
#include "host/graph/parallel.h"
#include "kernels/cpu/radix_sort.h"

namespace isogon::host {

Triangulation::Triangulation(double frame_radius, Vertex vertices, Dart darts)
    : sides_(9), sides_of_darts_(darts), any_sides_(kFrame + Index{vertices}) {
  sides_.reserve(6 * std::size_t{vertices} + 3);
  positions.reserve(any_sides_.size());
  for (const Vec2d& corner : {Vec2d{1, 0}, {-0.5, 0.875}, {-0.5, -0.875}, {0, 0}})
    positions.push_back(corner * frame_radius);
  for (Vertex corner = 0; corner < kFrame; ++corner) {
    const Vertex next = (corner + 1) % kFrame;
    put(3 * corner, {corner, kNoSide, kNoDart});
    put(3 * corner + 1, {next, 3 * next + 2, kNoDart});
    put(3 * next + 2, {kFrame, 3 * corner + 1, kNoDart});
  }
}

void Triangulation::put(Side side, const SideData& data) {
  sides_[side] = data;
  any_sides_[data.origin] = side;
  if (data.twin != kNoSide) sides_[data.twin].twin = side;
  if (data.dart != kNoDart) sides_of_darts_[data.dart] = side;
}

void Triangulation::assign(Side side, Dart dart) {
  put(side, {origin(side), twin(side), dart});
  put(twin(side), {target(side), side, dart == kNoDart ? kNoDart : reversed(dart)});
}

Triangulation::Split Triangulation::split(Side first, Side last, const Vec2d& at) {
  const Vertex old = origin(first);
  const auto added = static_cast<Vertex>(positions.size());
  positions.push_back(at);
  const Side last_inside = twin(last);
  for (Side side = first; side != last; side = anticlockwise(side)) sides_[side].origin = added;
  const SideData to_first = sides_[first];
  const SideData from_first = sides_[to_first.twin];
  const SideData to_last = sides_[last];
  const SideData from_last = sides_[last_inside];
  sides_[to_first.twin].dart = sides_[last].dart = kNoDart;

  // The triangles (old, first's end, added) and (old, added, last's end).
  const Side right = side_count();
  const Side left = right + 3;
  sides_.resize(left + 3);
  put(right, {old, to_first.twin, kNoDart});
  put(right + 1, {from_first.origin, first, from_first.dart});
  put(right + 2, {added, left, kNoDart});
  put(left, {old, right + 2, kNoDart});
  put(left + 1, {added, last_inside, to_last.dart});
  put(left + 2, {from_last.origin, last, kNoDart});
  return {left, right, last};
}

void Triangulation::flip_from(std::vector<Side>& sides) {
  // Rounding could otherwise flip a few edges round and round.
  constexpr Index kMostFlipsASide = 100;
  for (Index budget = kMostFlipsASide * std::ssize(sides); !sides.empty() && budget > 0;) {
    const Side side = sides.back();
    sides.pop_back();
    if (!view().should_flip(side)) continue;
    --budget;
    const Side other = twin(side);
    view().flip(side);
    for (const Side moved : {side, other})
      if (dart(moved) != kNoDart) sides_of_darts_[dart(moved)] = moved;
    sides.insert(sides.end(), {side, side_after(side), other, side_after(other)});
  }
  sides.clear();
}

std::vector<Vertex> Triangulation::sort_by_place() {
  const auto size = static_cast<Vertex>(positions.size());
  const kernels::HilbertCurve curve = bounds_of(std::span(positions).subspan(kFrame)).curve(size);
  std::vector<Vertex> order;
  const auto sort = [&](Vertex count, int key_bits, const auto& key_of) {
    std::vector<std::uint64_t> keys(count);
    order.resize(count);
    parallel_for(count, [&](Vertex i) {
      keys[i] = key_of(i);
      order[i] = i;
    });
    kernels::radix_sort(keys.data(), order.data(), count, key_bits);
    std::vector<Vertex> ranks(count);
    parallel_for(count, [&](Vertex rank) { ranks[order[rank]] = rank; });
    return ranks;
  };
  const std::vector<Vertex> names =
      sort(size, 2 * curve.bits, [&](Vertex v) { return v < kFrame ? 0 : curve.key(positions[v]); });
  const Positions old_positions = positions;
  parallel_for(size, [&](Vertex v) { positions[v] = old_positions[order[v]]; });

  const std::vector<Vertex> ranks = sort(side_count() / 3, static_cast<int>(std::bit_width(size)), [&](Vertex t) {
    return std::max({names[origin(3 * t)], names[origin(3 * t + 1)], names[origin(3 * t + 2)]});
  });
  const auto renamed = [&](Side side) { return side == kNoSide ? side : 3 * ranks[side / 3] + side % 3; };
  const std::vector<SideData> old_sides = sides_;
  parallel_for(side_count(), [&](Side side) {
    const SideData& old = old_sides[3 * order[side / 3] + side % 3];
    sides_[side] = {names[old.origin], renamed(old.twin), old.dart};
    if (old.dart != kNoDart) sides_of_darts_[old.dart] = side;
  });
  for (Side side = 0; side < side_count(); ++side) any_sides_[origin(side)] = side;
  return names;
}

void MeshLoan::fetch() const {
  positions_.fetch();
  sides_.fetch();
  any_sides_.fetch();
  parallel_for(mesh_.side_count(), [&](Side side) {
    if (mesh_.dart(side) != kNoDart) mesh_.sides_of_darts_[mesh_.dart(side)] = side;
  });
}

}  // namespace isogon::host
