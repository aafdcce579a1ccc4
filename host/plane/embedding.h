#pragma once

#include "host/graph/graph.h"
#include "kernels/plane/mesh.h"

namespace isogon::host {

/// One direction of an edge. The two of edge e, in the order of Graph::edges, are 2e from `u` and 2e + 1 from `v`.
using kernels::Dart;
using kernels::kNoDart;
inline Dart reversed(Dart dart) { return dart ^ 1U; }

/// The order of the edges around each vertex, which is all that a plane drawing has but for its geometry.
struct Embedding {
  Embedding() = default;
  /// Every dart is in a ring of its own.
  explicit Embedding(const Graph& graph);

  Dart dart_count() const { return static_cast<Dart>(origins.size()); }
  Vertex target(Dart dart) const { return origins[reversed(dart)]; }
  /// The next dart around the face that is on the left of this one.
  Dart along_face(Dart dart) const { return previous[reversed(dart)]; }

  void link(Dart first, Dart second) {
    next[first] = second;
    previous[second] = first;
  }
  /// Puts the whole ring of `last` into the corner after `at`, so that it ends with `last`.
  void splice(Dart at, Dart last) {
    const Dart after = next[at];
    link(at, next[last]);
    link(last, after);
  }

  template <class Use>
  void for_each_around(Dart start, Use use) const {
    Dart dart = start;
    do {
      use(dart);
    } while ((dart = next[dart]) != start);
  }
  template <class Use>
  void for_each_along_face(Dart start, Use use) const {
    Dart dart = start;
    do {
      use(dart);
    } while ((dart = along_face(dart)) != start);
  }

  template <class Archive>
  void archive_state(Archive& archive) {
    archive(vertex_count, origins, next, previous, outer);
  }

  Vertex vertex_count = 0;
  std::vector<Vertex> origins;
  std::vector<Dart> next;  ///< Anticlockwise around the origin.
  std::vector<Dart> previous;
  Dart outer = 0;  ///< Has the outer face on its left.
};

/// The dart of each arc.
std::vector<Dart> darts_of_arcs(const Graph& graph);

struct Faces {
  /// An edge counts toward the lengths by its entry in `widths`, or as 1 if there are none.
  explicit Faces(const Embedding& embedding, std::span<const Index> widths = {});

  std::vector<std::uint32_t> left_of;  ///< For each dart.
  std::vector<Index> lengths;          ///< For each face.
};

}  // namespace isogon::host
