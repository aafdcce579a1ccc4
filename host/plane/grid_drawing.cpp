#include "host/plane/grid_drawing.h"

#include <array>
#include <set>

namespace isogon::host {
namespace {

/// Cuts corners off each face until it is a triangle, and never doubles an edge.
void triangulate(Embedding& embedding) {
  std::set<std::pair<Vertex, Vertex>> pairs;
  for (Dart dart = 0; dart < embedding.dart_count(); ++dart)
    pairs.emplace(embedding.origins[dart], embedding.target(dart));
  const auto add_dart = [&](Dart after, Vertex to) {
    const Dart dart = embedding.dart_count();
    pairs.emplace(embedding.origins[after], to);
    embedding.origins.push_back(embedding.origins[after]);
    embedding.next.push_back(dart);
    embedding.previous.push_back(dart);
    embedding.splice(after, dart);
  };
  for (Dart start = 0; start < embedding.dart_count(); ++start) {
    for (Dart dart = start;;) {
      const Dart third = embedding.along_face(embedding.along_face(dart));
      if (embedding.along_face(third) == dart) break;
      const Vertex from = embedding.origins[dart];
      const Vertex to = embedding.origins[third];
      if (from == to || pairs.contains({from, to})) {
        dart = embedding.along_face(dart);
        continue;
      }
      add_dart(dart, to);
      add_dart(third, from);
      dart = third;
    }
  }
}

/// Each vertex's parent in three trees, which between them hold every inner edge once.
struct SchnyderWood {
  std::array<Vertex, 3> roots;
  std::array<std::vector<Vertex>, 3> parents;
};

/// Peels the triangulation from its third root, taking each time a vertex of the rim that no chord ends at.
SchnyderWood find_wood(const Embedding& embedding) {
  const Vertex size = embedding.vertex_count;
  const Dart to_top = embedding.along_face(embedding.outer);
  SchnyderWood wood{{embedding.target(embedding.outer), embedding.origins[embedding.outer], embedding.target(to_top)},
                    {}};
  wood.parents.fill(std::vector<Vertex>(size, kNoVertex));
  const auto [left_root, right_root, top] = wood.roots;
  std::vector<Dart> to_left(size, kNoDart);  // For each vertex of the rim.
  std::vector<Vertex> rights(size, kNoVertex);
  std::vector<Vertex> chords(size);
  std::vector<bool> is_on_rim(size);
  is_on_rim[left_root] = is_on_rim[right_root] = true;
  to_left[top] = reversed(to_top);
  rights[top] = right_root;
  for (std::vector<Vertex> ready{top}; !ready.empty();) {
    const Vertex v = ready.back();
    ready.pop_back();
    if (v == left_root || v == right_root || chords[v] > 0 || wood.parents[0][v] != kNoVertex) continue;
    const Vertex left = wood.parents[0][v] = embedding.target(to_left[v]);
    const Vertex right = wood.parents[1][v] = rights[v];
    is_on_rim[v] = false;
    std::vector<Vertex> uncovered;
    for (Dart dart = to_left[v]; embedding.target(dart) != right; dart = embedding.next[dart]) {
      const Vertex next = rights[embedding.target(dart)] = embedding.target(embedding.next[dart]);
      to_left[next] = reversed(embedding.along_face(dart));
      if (next != right) uncovered.push_back(next);
    }
    if (uncovered.empty()) {
      for (const Vertex end : {left, right})
        if (--chords[end] == 0) ready.push_back(end);
    }
    for (const Vertex u : uncovered) {
      wood.parents[2][u] = v;
      is_on_rim[u] = true;
      ready.push_back(u);
      embedding.for_each_around(to_left[u], [&](Dart dart) {
        const Vertex other = embedding.target(dart);
        if (!is_on_rim[other] || dart == to_left[u] || other == rights[u]) return;
        ++chords[u];
        ++chords[other];
      });
    }
  }
  wood.parents[0][top] = wood.parents[1][top] = kNoVertex;
  return wood;
}

/// The vertices of one tree, each after its parent.
std::vector<Vertex> from_root_down(const std::vector<Vertex>& parents, Vertex root) {
  std::vector<std::vector<Vertex>> children(parents.size());
  for (Vertex v = 0; v < parents.size(); ++v)
    if (parents[v] != kNoVertex) children[parents[v]].push_back(v);
  std::vector<Vertex> order = children[root];
  for (std::size_t head = 0; head < order.size(); ++head)
    order.insert(order.end(), children[order[head]].begin(), children[order[head]].end());
  return order;
}

}  // namespace

Positions grid_drawing(Embedding embedding) {
  triangulate(embedding);
  const Vertex size = embedding.vertex_count;
  const SchnyderWood wood = find_wood(embedding);
  std::array<std::vector<Vertex>, 3> orders;
  for (int tree = 0; tree < 3; ++tree) orders[tree] = from_root_down(wood.parents[tree], wood.roots[tree]);
  const auto summed_to_root = [&](int tree, std::vector<double> values) {
    for (const Vertex v : orders[tree]) values[v] += values[wood.parents[tree][v]];
    return values;
  };
  // A vertex's paths to the roots cut the graph into three regions. A coordinate counts the vertices in one of them.
  Positions positions(size, {0, 0});
  for (const int tree : {0, 1}) {
    std::vector<double> below(size, 1);
    for (auto v = orders[tree].rbegin(); v != orders[tree].rend(); ++v) below[wood.parents[tree][*v]] += below[*v];
    const std::vector<double> one_side = summed_to_root((tree + 1) % 3, below);
    const std::vector<double> other_side = summed_to_root((tree + 2) % 3, below);
    const std::vector<double> border = summed_to_root((tree + 2) % 3, std::vector<double>(size, 1));
    double Vec2d::*const axis = tree == 0 ? &Vec2d::x : &Vec2d::y;
    for (const Vertex v : orders[tree]) positions[v].*axis = one_side[v] + other_side[v] - below[v] - border[v];
    positions[wood.roots[tree]].*axis = size - 2;
    positions[wood.roots[(tree + 2) % 3]].*axis = 1;
  }
  return positions;
}

}  // namespace isogon::host
