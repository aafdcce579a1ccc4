#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "host/graph/bounds.h"

namespace isogon::host {

/// A hierarchy of boxes, split at medians, that finds those which meet a given box.
class BoxTree {
 public:
  /// Reads `boxes` for as long as it lives. Empty ones meet nothing.
  explicit BoxTree(std::span<const Bounds> boxes) : boxes_(boxes), order_(boxes.size()), spans_(boxes.size()) {
    std::iota(order_.begin(), order_.end(), 0);
    build(0, std::ssize(boxes));
  }

  /// Whether `holds(i)` for one of the boxes that overlap or touch this one.
  template <class Holds>
  bool any_of(const Bounds& box, const Holds& holds) const {
    return search(0, std::ssize(order_), box, holds);
  }

 private:
  /// Each range of `order_` is a subtree, whose root is its middle.
  Bounds build(Index first, Index last) {
    Bounds centres;
    for (Index i = first; i < last; ++i) centres.add(boxes_[order_[i]].centre());
    if (first == last) return {};
    const Index middle = (first + last) / 2;
    const auto axis = centres.size().x > centres.size().y ? &Vec2d::x : &Vec2d::y;
    std::ranges::nth_element(order_.begin() + first, order_.begin() + middle, order_.begin() + last, {},
                             [&](Index i) { return std::pair(boxes_[i].centre().*axis, i); });
    spans_[middle] = boxes_[order_[middle]];
    spans_[middle].add(build(first, middle));
    spans_[middle].add(build(middle + 1, last));
    return spans_[middle];
  }

  template <class Holds>
  bool search(Index first, Index last, const Bounds& box, const Holds& holds) const {
    const Index middle = (first + last) / 2;
    if (first == last || !spans_[middle].overlaps(box)) return false;
    return (boxes_[order_[middle]].overlaps(box) && holds(order_[middle])) || search(first, middle, box, holds) ||
           search(middle + 1, last, box, holds);
  }

  std::span<const Bounds> boxes_;
  std::vector<Index> order_;
  std::vector<Bounds> spans_;
};

}  // namespace isogon::host
