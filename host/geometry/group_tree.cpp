#include "host/geometry/group_tree.h"

#include <numeric>
#include <unordered_map>

#include "host/geometry/box_tree.h"

namespace isogon::host {

GroupTree::Lists::Lists(std::span<const Group> keys, Group key_count, std::uint32_t first)
    : starts(key_count + 2), items(keys.size() - first) {
  for (const Group key : keys.subspan(first)) ++starts[key + 2];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (std::uint32_t i = first; i < keys.size(); ++i) items[starts[keys[i] + 1]++] = i;
}

GroupTree::GroupTree(std::span<const Group> groups, std::span<const Group> parents) : of_vertices_(groups.size()) {
  std::unordered_map<Group, Group> numbers{{0, 0}};
  for (Group g : groups)
    for (; numbers.try_emplace(g).second; g = parents[g]) origins_.push_back(g);
  std::ranges::sort(origins_);
  for (Group g = 0; g < origins_.size(); ++g) {
    numbers[origins_[g]] = g;
    parents_.push_back(numbers[parents[origins_[g]]]);
  }
  parallel_for(groups.size(), [&](std::size_t v) { of_vertices_[v] = numbers.at(groups[v]); });
  heights_.resize(size());
  for (Group g = size() - 1; g > 0; --g) heights_[parent(g)] = std::max(heights_[parent(g)], heights_[g] + 1);
  subgroups_ = Lists(parents_, size(), 1);
  own_vertices_ = Lists(of_vertices_, size(), 0);
}

Vec2d GroupTree::margin(Group g, double padding) const {
  constexpr double kLevelsAtFullMargin = 4;
  const double share =
      g == 0 ? 0 : kernels::square(kLevelsAtFullMargin / std::max<double>(heights_[g], kLevelsAtFullMargin));
  return Vec2d{1, 2} * (padding * share);
}

std::vector<Bounds> GroupTree::boxes(std::span<const Vec2d> positions, std::span<const Shape> shapes,
                                     double padding) const {
  std::vector<Bounds> found(size());
  for (Vertex v = 0; v < of_vertices_.size(); ++v) found[of_vertex(v)].add(bounds_of(positions, shapes, v));
  for (Group g = size() - 1; g > 0; --g) found[parent(g)].add(found[g] = found[g].grown(margin(g, padding)));
  return found;
}

Index GroupTree::count_overlapping(std::span<const Vec2d> positions, std::span<const Shape> shapes,
                                   double padding) const {
  const std::vector<Bounds> all = boxes(positions, shapes, padding);
  Index count = 0;
  std::vector<Bounds> siblings;
  for (Group g = 0; g < size(); ++g) {
    if (subgroups(g).empty()) continue;
    siblings.clear();
    for (const Group child : subgroups(g)) siblings.push_back(all[child]);
    for (const Vertex v : own_vertices(g)) siblings.push_back(bounds_of(positions, shapes, v));
    const BoxTree tree(siblings);
    for (Index i = 0; i < std::ssize(subgroups(g)); ++i)
      count += tree.any_of(siblings[i], [&](Index other) { return other != i; }) ? 1 : 0;
  }
  return count;
}

std::vector<Bounds> GroupTree::regions(std::span<const Vec2d> positions, std::span<const Shape> shapes, double most,
                                       int upward) const {
  constexpr int kBisections = 6;
  constexpr double kShareUsed = 0.75;  // The rest is left between the boxes.
  const Index unpadded = count_overlapping(positions, shapes);
  double low = 0;
  double high = most / kShareUsed;
  if (count_overlapping(positions, shapes, high) == unpadded) low = high;
  for (int i = 0; i < kBisections && low < high; ++i) {
    const double middle = (low + high) / 2;
    (count_overlapping(positions, shapes, middle) == unpadded ? low : high) = middle;
  }
  std::vector<Bounds> found = boxes(positions, shapes, kShareUsed * low);
  for (Group g = 1; g < size(); ++g)
    (upward > 0 ? found[g].low : found[g].high).y += upward * margin(g, kShareUsed * low).y / 2;
  return found;
}

}  // namespace isogon::host
