#pragma once

#include <optional>

#include "host/geometry/box_tree.h"

namespace isogon::host {

/// Finds ways for edges round the boxes of the vertices that they do not end at.
class Detours {
 public:
  /// Reads `boxes`, one for each vertex, for as long as it lives.
  explicit Detours(std::span<const Bounds> boxes) : boxes_(boxes), tree_(boxes) {}

  bool is_blocked(const Edge& edge, std::span<const Vec2d> line) const;
  /// A short line with the same ends that keeps about `margin` from the boxes, if one is found with little effort.
  std::optional<Positions> route(const Edge& edge, std::span<const Vec2d> line, double margin) const;

 private:
  std::vector<Vertex> blockers(const Edge& edge, const Vec2d& from, const Vec2d& to, double margin) const;
  std::optional<Positions> search(const Edge& edge, const Vec2d& from, const Vec2d& to, double margin) const;

  std::span<const Bounds> boxes_;
  BoxTree tree_;
};

}  // namespace isogon::host
