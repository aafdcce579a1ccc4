#include "host/geometry/point_tree.h"

#include <algorithm>
#include <nanoflann.hpp>

namespace isogon::host {

// nanoflann sets the names of the members of these two.
struct PointCloud {
  const Positions& positions;

  std::size_t kdtree_get_point_count() const { return positions.size(); }
  double kdtree_get_pt(std::size_t v, std::size_t axis) const { return axis == 0 ? positions[v].x : positions[v].y; }
  template <class Box>
  bool kdtree_get_bbox(Box& /*box*/) const {
    return false;
  }
};

/// Gathers twice as many as are wanted and then drops the far half. The library's own result set keeps them sorted,
/// which is quadratic for the many neighbours of a hub.
struct NearestSet {
  using DistanceType = double;
  using IndexType = Vertex;
  Vertex from;
  std::size_t count;
  std::vector<std::pair<double, Vertex>> found = {};
  double reach2 = std::numeric_limits<double>::max();

  bool full() const { return found.size() >= count; }
  void sort() const {}  // The caller needs no order.
  double worstDist() const { return reach2; }
  /// Returns whether a nearer point could still be found.
  bool addPoint(double distance2, Vertex v) {
    if (v != from) found.emplace_back(distance2, v);
    if (found.size() == 2 * count) trim();
    return reach2 > 0;
  }
  void trim() {
    const auto last = found.begin() + static_cast<Index>(std::min(count, found.size())) - 1;
    std::nth_element(found.begin(), last, found.end());
    reach2 = last->first;
    found.erase(last + 1, found.end());
  }
};

struct PointTree::Tree {
  explicit Tree(const Positions& positions) : cloud{positions}, index(2, cloud) {}
  PointCloud cloud;
  nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, PointCloud>, PointCloud, 2, Vertex> index;
};

PointTree::PointTree(const Positions& positions) : tree_(std::make_shared<const Tree>(positions)) {}

std::vector<Vertex> PointTree::nearest(Vertex v, std::size_t count) const {
  NearestSet set{v, count};
  const double point[2] = {tree_->cloud.positions[v].x, tree_->cloud.positions[v].y};
  tree_->index.findNeighbors(set, point, {});
  if (!set.found.empty()) set.trim();
  std::vector<Vertex> vertices;
  vertices.reserve(set.found.size());
  for (const auto& entry : set.found) vertices.push_back(entry.second);
  return vertices;
}

}  // namespace isogon::host
