#include "host/confined/separation.h"

#include <algorithm>
#include <numeric>

#include "host/confined/cuts.h"

namespace isogon::host {
namespace {

using kernels::Cell;

/// The boxes of the groups, and what each holds.
class Holdings {
 public:
  Holdings(const GroupedDrawing& drawing, std::span<const Vec2d> positions)
      : drawing_(drawing), positions_(positions), groups_(drawing.tree.size()) {}

  std::vector<Holding> of(Group g) const {
    std::vector<Holding> held;
    for (const Group child : drawing_.tree.subgroups(g)) held.push_back(groups_[child]);
    for (const Vertex v : drawing_.tree.own_vertices(g)) {
      const Bounds box = bounds_of(positions_, drawing_.shapes, v);
      held.push_back({box, !drawing_.pinned.empty() && drawing_.pinned[v] != 0 ? box : Bounds(), v, false});
    }
    return held;
  }

  /// Subgroups come first.
  void enclose(Group g, std::span<const Holding> held) {
    const Holding all = together(held);
    const Vec2d margin = drawing_.tree.margin(g, drawing_.padding);
    groups_[g] = {all.box.grown(margin), all.pins.grown(margin), g, true};
  }

  void enclose_all() {
    for (Group g = drawing_.tree.size() - 1; g > 0; --g) enclose(g, of(g));
  }

  static Holding together(std::span<const Holding> held) {
    Holding all{};
    for (const Holding& each : held) {
      all.box.add(each.box);
      all.pins.add(each.pins);
    }
    return all;
  }

 private:
  const GroupedDrawing& drawing_;
  std::span<const Vec2d> positions_;
  std::vector<Holding> groups_;
};

bool needs_cut(std::span<const Holding> held) {
  return held.size() > 1 && std::ranges::any_of(held, &Holding::is_group);
}

/// Parts each half, and then the two halves from each other. `move(holding, shift)` is told of each move.
template <class Move>
void part_holdings(std::span<Holding> held, const Vec2d& flow, int depth, const Move& move) {
  if (!needs_cut(held)) return;
  const auto [axis, place] = choose_cut(held, flow, depth);
  const std::array halves{held.first(place), held.subspan(place)};
  for (const std::span<Holding> half : halves) part_holdings(half, flow, depth + 1, move);
  const std::array wholes{Holdings::together(halves[0]), Holdings::together(halves[1])};
  const double overlap = wholes[0].box.high.*axis - wholes[1].box.low.*axis;
  if (overlap <= kNegligibleOverlap || flow.*axis != 0) return;
  for (const int side : {0, 1}) {
    if (!wholes[side].pins.empty()) continue;
    Vec2d shift{0, 0};
    shift.*axis = (side == 0 ? -overlap : overlap) / (wholes[1 - side].pins.empty() ? 2 : 1);
    for (Holding& each : halves[side]) {
      each.box = {each.box.low + shift, each.box.high + shift};
      move(each, shift);
    }
  }
}

/// Calls `assign(holding, cell)` for each.
template <class Assign>
void share_cell(std::span<Holding> held, const Cell& cell, const Vec2d& flow, int depth, const Assign& assign) {
  if (!needs_cut(held)) {
    for (const Holding& each : held) assign(each, cell);
    return;
  }
  const auto [axis, place] = choose_cut(held, flow, depth);
  const Holding below = Holdings::together(held.first(place));
  const Holding above = Holdings::together(held.subspan(place));
  const double middle = (below.box.high.*axis + above.box.low.*axis) / 2;
  const double wall = std::min(std::max(middle, below.pins.high.*axis), above.pins.low.*axis);
  Cell first = cell;
  Cell second = cell;
  first.high.*axis = std::min(wall, cell.high.*axis);
  second.low.*axis = std::max(wall, cell.low.*axis);
  share_cell(held.first(place), first, flow, depth + 1, assign);
  share_cell(held.subspan(place), second, flow, depth + 1, assign);
}

Cell shrunk(const Cell& cell, const Vec2d& margin) { return {cell.low + margin, cell.high - margin}; }

/// Where one thing comes wholly after another along the flow, but too soon for their margins, all that lies further
/// along moves on. That keeps every arc's direction, and lets the two lie one after the other, and not side by side.
void open_gaps_across_flow(const GroupedDrawing& drawing, std::span<Vec2d> positions) {
  const GroupTree& tree = drawing.tree;
  const Axis along = drawing.flow.x != 0 ? &Vec2d::x : &Vec2d::y;
  const std::vector<Bounds> cores = tree.boxes(positions, {}, 0);
  const auto core_of = [&](const Holding& each) {
    return each.is_group ? cores[each.id] : bounds_of(positions, {}, each.id);
  };
  struct Gap {
    double end;
    double start;
    double least;
  };
  std::vector<Gap> gaps;
  Holdings holdings(drawing, positions);
  holdings.enclose_all();
  for (Group g = 0; g < tree.size(); ++g) {
    const std::vector<Holding> held = holdings.of(g);
    for (const Holding& a : held) {
      for (const Holding& b : held) {
        const double start = core_of(a).high.*along;
        const double end = core_of(b).low.*along;
        if ((a.is_group || b.is_group) && start < end && a.box.overlaps(b.box))
          gaps.push_back({end, start, end - start + a.box.high.*along - b.box.low.*along});
      }
    }
  }
  std::ranges::sort(gaps, {}, &Gap::end);
  std::vector<std::pair<double, double>> shifts{{-HUGE_VAL, 0}};  // From each coordinate on.
  const auto shift_at = [&](double at) {
    return std::prev(std::ranges::upper_bound(shifts, std::pair(at, HUGE_VAL)))->second;
  };
  for (const auto& [end, start, least] : gaps)
    shifts.emplace_back(end, std::max(shifts.back().second, start + shift_at(start) + least - end));
  for (Vec2d& position : positions) position.*along += shift_at(position.*along);
}

void fold_into_cells(const GroupedDrawing& drawing, std::span<Vec2d> positions) {
  std::vector<Cell> cells(positions.size());
  find_cells(drawing, positions, cells);
  for (Vertex v = 0; v < positions.size(); ++v) {
    for (const Axis axis : {&Vec2d::x, &Vec2d::y}) {
      double& at = positions[v].*axis;
      const double low = cells[v].low.*axis;
      const double high = cells[v].high.*axis;
      const double beyond = std::max(low - at, at - high);
      if (drawing.pinned[v] != 0 || beyond <= kNegligibleOverlap) continue;
      const double depth = std::min(1.0, (high - low) / 2) * (low < high ? beyond / (1 + beyond) : 1);
      at = at < low ? low + depth : high - depth;
    }
  }
}

}  // namespace

double padding_for(const GroupTree& tree, Vertex vertices, std::span<const Shape> shapes) {
  constexpr double kLeast = 0.28;
  constexpr double kShareOfSide = 0.04;  // Of a typical group.
  constexpr double kShareOfShape = 0.7;  // Of half the median height.
  std::vector<float> heights(std::max<std::size_t>(shapes.size(), 1));
  std::ranges::transform(shapes, heights.begin(), [](const Shape& shape) { return shape.bounds().y; });
  const auto median = heights.begin() + std::ssize(heights) / 2;
  std::ranges::nth_element(heights, median);
  return std::max({kLeast, kShareOfSide * std::sqrt(1.0 * vertices / tree.size()), kShareOfShape * *median});
}

void separate_groups(const GroupedDrawing& drawing, std::span<Vec2d> positions) {
  constexpr std::size_t kMostToStack = 2000;  // Every pair is compared.
  const GroupTree& tree = drawing.tree;
  const bool has_pins = std::ranges::count(drawing.pinned, 1) > 0;
  if (norm2(drawing.flow) > 0 && !has_pins && positions.size() + tree.size() <= kMostToStack)
    open_gaps_across_flow(drawing, positions);
  Holdings holdings(drawing, positions);
  Positions shifts(tree.size(), {0, 0});
  for (Group g = tree.size(); g-- > 0;) {
    std::vector<Holding> held = holdings.of(g);
    part_holdings(held, drawing.flow, 0, [&](const Holding& moved, const Vec2d& shift) {
      (moved.is_group ? shifts[moved.id] : positions[moved.id]) += shift;
    });
    holdings.enclose(g, held);
  }
  for (Group g = 1; g < tree.size(); ++g) shifts[g] += shifts[tree.parent(g)];
  for (Vertex v = 0; v < positions.size(); ++v) positions[v] += shifts[tree.of_vertex(v)];
  if (has_pins) fold_into_cells(drawing, positions);
}

void find_cells(const GroupedDrawing& drawing, std::span<const Vec2d> positions, std::span<Cell> cells) {
  const GroupTree& tree = drawing.tree;
  Holdings holdings(drawing, positions);
  holdings.enclose_all();
  // The outermost groups would otherwise stretch their boxes far out for wider angles.
  constexpr Vec2d kBeyondDrawing{1, 1};
  const Bounds page = Holdings::together(holdings.of(0)).box.grown(kBeyondDrawing);
  std::vector<Cell> of_groups(tree.size(), {page.low, page.high});
  for (Group g = 0; g < tree.size(); ++g) {
    std::vector<Holding> held = holdings.of(g);
    share_cell(held, shrunk(of_groups[g], tree.margin(g, drawing.padding)), drawing.flow, 0,
               [&](const Holding& each, const Cell& cell) {
                 if (each.is_group) return void(of_groups[each.id] = cell);
                 cells[each.id] = shrunk(cell, each.box.size() * 0.5);
               });
  }
}

}  // namespace isogon::host
