#include "host/metrics/point_tree.h"

#include <algorithm>

namespace isogon::host {

/// Gathers up to twice as many as are wanted and then drops the far half, which is cheaper than a heap for a hub.
struct PointTree::Search {
  Vertex from;
  std::size_t count;
  std::vector<std::pair<double, Vertex>> found = {};
  double reach2 = HUGE_VAL;

  void trim() {
    const auto last = found.begin() + static_cast<Index>(std::min(count, found.size())) - 1;
    std::nth_element(found.begin(), last, found.end());
    reach2 = last->first;
    found.erase(last + 1, found.end());
  }
};

PointTree::PointTree(const Positions& positions) : positions_(positions) {
  entries_.reserve(positions.size());
  for (Vertex v = 0; v < positions.size(); ++v) entries_.push_back({positions[v], v});
  split(0, std::ssize(entries_), true);
}

void PointTree::split(Index first, Index last, bool by_x) {
  if (last - first < 2) return;
  const Index middle = (first + last) / 2;
  std::nth_element(entries_.begin() + first, entries_.begin() + middle, entries_.begin() + last,
                   [by_x](const Entry& a, const Entry& b) { return by_x ? a.at.x < b.at.x : a.at.y < b.at.y; });
  split(first, middle, !by_x);
  split(middle + 1, last, !by_x);
}

void PointTree::visit(Search& search, Index first, Index last, bool by_x) const {
  if (first >= last) return;
  const Index middle = (first + last) / 2;
  const Vec2d offset = positions_[search.from] - entries_[middle].at;
  const double beyond = by_x ? offset.x : offset.y;
  visit(search, beyond < 0 ? first : middle + 1, beyond < 0 ? middle : last, !by_x);
  if (entries_[middle].vertex != search.from && norm2(offset) <= search.reach2) {
    search.found.emplace_back(norm2(offset), entries_[middle].vertex);
    if (search.found.size() == 2 * search.count) search.trim();
  }
  if (beyond * beyond <= search.reach2 && search.reach2 > 0)
    visit(search, beyond < 0 ? middle + 1 : first, beyond < 0 ? last : middle, !by_x);
}

std::vector<Vertex> PointTree::nearest(Vertex v, std::size_t count) const {
  Search search{v, count};
  visit(search, 0, std::ssize(entries_), true);
  if (!search.found.empty()) search.trim();
  std::vector<Vertex> vertices;
  vertices.reserve(search.found.size());
  for (const auto& entry : search.found) vertices.push_back(entry.second);
  return vertices;
}

}  // namespace isogon::host
