#include "host/geometry/detours.h"

#include <queue>
#include <set>

namespace isogon::host {
namespace {

bool passes_through(const Bounds& box, const Vec2d& from, const Vec2d& to) {
  Bounds span{from, from};
  span.add(to);
  const Vec2d along = to - from;
  const Vec2d half = box.size() * 0.5;
  return span.overlaps(box) &&
         std::abs(cross(along, box.centre() - from)) <= half.x * std::abs(along.y) + half.y * std::abs(along.x);
}

}  // namespace

std::vector<Vertex> Detours::blockers(const Edge& edge, const Vec2d& from, const Vec2d& to, double margin) const {
  std::vector<Vertex> found;
  Bounds span{from, from};
  span.add(to);
  tree_.any_of(span.grown({margin, margin}), [&](Index v) {
    if (v != edge.u && v != edge.v && passes_through(boxes_[v].grown({margin, margin}), from, to))
      found.push_back(static_cast<Vertex>(v));
    return false;
  });
  std::ranges::sort(found);
  return found;
}

bool Detours::is_blocked(const Edge& edge, std::span<const Vec2d> line) const {
  for (std::size_t i = 1; i < line.size(); ++i)
    if (!blockers(edge, line[i - 1], line[i], 0).empty()) return true;
  return false;
}

/// A* over the corners of the boxes, with lazy steps: a step is tested only when it is the most promising, and the
/// boxes that block it then add their corners.
std::optional<Positions> Detours::search(const Edge& edge, const Vec2d& from, const Vec2d& to, double margin) const {
  constexpr int kMostSteps = 1500;
  constexpr double kClearShare = 0.7;  // Of the margin, so that a step may run from corner to corner of one box.
  constexpr double kCloseShare = 0.3;
  constexpr double kHaste = 1.3;  // The way ahead counts for more, which finds a nearly shortest way much sooner.
  struct Corner {
    Vec2d at;
    double distance = HUGE_VAL;  // From the start, once it is reached.
    std::size_t before = 0;
  };
  std::vector<Corner> corners{{from, 0}, {to}};
  using Step = std::tuple<double, std::size_t, std::size_t>;
  std::priority_queue<Step, std::vector<Step>, std::greater<>> steps;
  const auto offer = [&](std::size_t a, std::size_t b) {
    if (std::isfinite(corners[a].distance) && !std::isfinite(corners[b].distance))
      steps.emplace(corners[a].distance + norm(corners[b].at - corners[a].at) + kHaste * norm(to - corners[b].at), a,
                    b);
  };
  std::set<Vertex> met;
  const auto meet = [&](Vertex v) {
    const auto [low, high] = boxes_[v].grown({margin, margin});
    for (const Vec2d& at : {low, Vec2d{high.x, low.y}, high, Vec2d{low.x, high.y}}) {
      if (boxes_[edge.u].overlaps({at, at}) || boxes_[edge.v].overlaps({at, at}) ||
          !blockers(edge, at, at, kClearShare * margin).empty())
        continue;
      corners.push_back({at});
      for (std::size_t a = 0; a + 1 < corners.size(); ++a) offer(a, corners.size() - 1);
    }
  };
  offer(0, 1);
  for (int tested = 0; tested < kMostSteps && !steps.empty() && !std::isfinite(corners[1].distance);) {
    const auto [promise, a, b] = steps.top();
    steps.pop();
    if (std::isfinite(corners[b].distance)) continue;
    ++tested;
    const std::vector<Vertex> in_the_way = blockers(edge, corners[a].at, corners[b].at, kClearShare * margin);
    for (const Vertex v : in_the_way)
      if (met.insert(v).second) meet(v);
    if (!in_the_way.empty()) continue;
    corners[b].distance = corners[a].distance + norm(corners[b].at - corners[a].at);
    corners[b].before = a;
    for (std::size_t next = 1; next < corners.size(); ++next) offer(b, next);
  }
  if (!std::isfinite(corners[1].distance)) return std::nullopt;
  Positions way;
  for (std::size_t i = 1; i != 0; i = corners[i].before) {
    // Between two boxes a way could zigzag from the corner of one to that of the other, so it may cut a corner closely.
    if (way.empty() || !blockers(edge, corners[corners[i].before].at, way.front(), kCloseShare * margin).empty())
      way.insert(way.begin(), corners[i].at);
  }
  return way;
}

std::optional<Positions> Detours::route(const Edge& edge, std::span<const Vec2d> line, double margin) const {
  Positions routed{line[0]};
  for (const Vec2d& next : line.subspan(1)) {
    if (&next != &line.back() && !blockers(edge, next, next, margin).empty()) continue;
    const std::optional<Positions> way = search(edge, routed.back(), next, margin);
    if (!way) return std::nullopt;
    routed.insert(routed.end(), way->begin(), way->end());
  }
  return routed;
}

}  // namespace isogon::host
