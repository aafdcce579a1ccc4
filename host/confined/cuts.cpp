#include "host/confined/cuts.h"

#include <algorithm>
#include <tuple>

namespace isogon::host {
namespace {

/// How far some holdings reach along an axis, toward a cut.
struct Reach {
  double box = -HUGE_VAL;
  double pins = -HUGE_VAL;
  bool is_of_group = false;

  void add(double of_box, double of_pins, bool is_group) {
    if (of_box > box) is_of_group = is_group;
    box = std::max(box, of_box);
    pins = std::max(pins, of_pins);
  }
};

void sort_along(std::span<Holding> holdings, Axis axis) {
  std::ranges::sort(holdings, {}, [&](const Holding& each) {
    const Bounds& box = each.pins.empty() ? each.box : each.pins;
    return std::tuple(box.low.*axis + box.high.*axis, each.is_group, each.id);
  });
}

}  // namespace

GroupCut choose_cut(std::span<Holding> holdings, const Vec2d& flow, int depth) {
  constexpr int kDeepest = 200;  // Past this, cuts only halve, so that the recursion stays shallow.
  const std::size_t count = holdings.size();
  GroupCut best{};
  std::tuple<bool, double, bool, double> least_cost;
  std::vector<Reach> from_above(count + 1);
  for (const Axis axis : {&Vec2d::x, &Vec2d::y}) {
    sort_along(holdings, axis);
    for (std::size_t i = count; i-- > 0;) {
      from_above[i] = from_above[i + 1];
      from_above[i].add(-(holdings[i].box.low.*axis), -(holdings[i].pins.low.*axis), holdings[i].is_group);
    }
    Reach from_below;
    for (std::size_t place = 1; place < count; ++place) {
      const Holding& last = holdings[place - 1];
      from_below.add(last.box.high.*axis, last.pins.high.*axis, last.is_group);
      const double overlap = from_below.box + from_above[place].box;
      const bool is_clear = overlap <= kNegligibleOverlap;
      if ((!is_clear && flow.*axis != 0) || (depth > kDeepest && place != count / 2)) continue;
      const auto fewer = static_cast<double>(std::min(place, count - place));
      const std::tuple cost(from_below.pins + from_above[place].pins > 0, is_clear ? 0 : overlap / std::sqrt(fewer),
                            !from_below.is_of_group && !from_above[place].is_of_group, -fewer);
      if (best.place != 0 && !(cost < least_cost)) continue;
      best = {axis, place};
      least_cost = cost;
    }
  }
  if (best.axis != &Vec2d::y) sort_along(holdings, best.axis);
  return best;
}

}  // namespace isogon::host
