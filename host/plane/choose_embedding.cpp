#include "host/plane/choose_embedding.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "host/global/radial.h"
#include "host/graph/search_forest.h"
#include "host/plane/face_flips.h"
#include "host/plane/planarity.h"
#include "kernels/core/heading.h"

namespace isogon::host {
namespace {

using Block = std::vector<Dart>;  ///< Both darts of each of its edges.

/// The biconnected components. Each comes after all that hang from it, and its first dart leaves its top vertex.
std::vector<Block> find_blocks(const Graph& graph) {
  const std::vector<Dart> darts = darts_of_arcs(graph);
  const SearchForest forest = search_forest(graph, {0});
  const std::vector<Vertex> heads = forest.blocks();
  std::vector<Block> blocks;
  std::vector<Vertex> numbers(graph.size());
  for (const Vertex v : std::span(forest.order).subspan(1)) {
    if (heads[v] == v) {
      numbers[v] = static_cast<Vertex>(blocks.size());
      blocks.emplace_back();
    }
    for (Index arc = graph.begin(v); arc < graph.end(v); ++arc)
      if (Block& block = blocks[numbers[heads[v]]]; forest.places[graph.targets[arc]] < forest.places[v])
        block.insert(block.end(), {reversed(darts[arc]), darts[arc]});
  }
  std::ranges::reverse(blocks);
  return blocks;
}

/// The room that each edge needs along a face: 1, and more for what hangs from its ends outside its block.
std::vector<Index> widths_of_edges(const Embedding& embedding, const std::vector<Block>& blocks) {
  std::vector<Index> widths(embedding.dart_count() / 2);
  std::vector<Index> below(embedding.vertex_count);  // Edges. A block comes after all that hang from it.
  std::vector<Index> totals;
  std::vector<std::size_t> counted_in(embedding.vertex_count, blocks.size());
  for (std::size_t b = 0; b < blocks.size(); ++b) {
    const Vertex top = embedding.origins[blocks[b][0]];
    Index& total = totals.emplace_back(std::ssize(blocks[b]) / 2);
    for (const Dart dart : blocks[b])
      if (const Vertex v = embedding.origins[dart]; v != top && std::exchange(counted_in[v], b) != b) total += below[v];
    below[top] += total;
  }
  for (std::size_t b = 0; b < blocks.size(); ++b) {
    const auto hanging = [&](Vertex v) {
      return std::sqrt(v == embedding.origins[blocks[b][0]] ? std::ssize(widths) - totals[b] : below[v]);
    };
    for (const Dart dart : blocks[b])
      widths[dart / 2] = 1 + std::lround(hanging(embedding.origins[dart]) + hanging(embedding.target(dart)));
  }
  return widths;
}

/// Embeds each block by itself, and then hangs each from the largest outward, in the face with the most room.
class BlockAssembly {
 public:
  BlockAssembly(const Graph& graph, std::span<const Vec2d> guide)
      : guide_(guide),
        embedding_(any_embedding(graph)),
        blocks_(find_blocks(graph)),
        widths_(widths_of_edges(embedding_, blocks_)),
        block_of_(embedding_.dart_count()),
        rings_at_(graph.size()),
        faces_(embed_blocks_apart()),
        rooms_(faces_.lengths.begin(), faces_.lengths.end()) {}

  Embedding assemble() && {
    const Block& root = *std::ranges::max_element(blocks_, {}, &Block::size);
    std::vector<double> extents(faces_.lengths.size(), -1);
    embedding_.outer = turn_outward(*std::ranges::max_element(root, {}, [&](Dart dart) {
      double& extent = extents[faces_.left_of[dart]];
      return extent < 0 ? extent = outline_of(dart).extent() : extent;
    }));
    rooms_[faces_.left_of[embedding_.outer]] = HUGE_VAL;
    for (std::vector<const Block*> queue{&root}; !queue.empty();) {
      const Block& block = *queue.back();
      queue.pop_back();
      for (const Dart dart : block) hang_others_at(dart, queue);
    }
    return std::move(embedding_);
  }

 private:
  /// A face as the guide draws it.
  struct Outline {
    double perimeter = 0;  ///< With each edge counted by its width.
    double area = 0;       ///< Negative if it runs clockwise, as an outer face does.

    double extent() const { return perimeter * (perimeter + std::sqrt(std::abs(area)) * kAreaWeight); }
    static constexpr double kAreaWeight = 8;
  };

  Outline outline_of(Dart start) const {
    Outline outline;
    const Vec2d base = guide_[embedding_.origins[start]];
    embedding_.for_each_along_face(start, [&](Dart dart) {
      const Vec2d from = guide_[embedding_.origins[dart]] - base;
      const Vec2d to = guide_[embedding_.target(dart)] - base;
      outline.perimeter += norm(to - from) * static_cast<double>(widths_[dart / 2]);
      outline.area += cross(from, to) / 2;
    });
    return outline;
  }

  /// Cuts the ring of each vertex into one for each of its blocks.
  Faces embed_blocks_apart() {
    for (std::uint32_t b = 0; b < blocks_.size(); ++b)
      for (const Dart dart : blocks_[b]) block_of_[dart] = b;
    std::vector<Dart> latest(blocks_.size(), kNoDart);
    std::vector<Dart> ring;
    for (Dart start = 0; start < embedding_.dart_count(); ++start) {
      std::vector<Dart>& rings = rings_at_[embedding_.origins[start]];
      if (!rings.empty()) continue;
      ring.clear();
      embedding_.for_each_around(start, [&](Dart dart) { ring.push_back(dart); });
      for (const Dart dart : ring) {
        embedding_.link(dart, dart);
        const Dart before = std::exchange(latest[block_of_[dart]], dart);
        before == kNoDart ? rings.push_back(dart) : embedding_.splice(before, dart);
      }
      for (const Dart dart : rings) latest[block_of_[dart]] = kNoDart;
    }
    shorten_faces(embedding_, widths_);
    return Faces(embedding_, widths_);
  }

  /// Mirrors the block if the guide has this face of it running the wrong way for an outer one. Returns the dart at the
  /// same vertex that then has the face on its left.
  Dart turn_outward(Dart outer) {
    if (outline_of(outer).area <= 0) return outer;
    for (const Dart dart : blocks_[block_of_[outer]]) {
      std::swap(embedding_.next[dart], embedding_.previous[dart]);
      if (dart < reversed(dart)) std::swap(faces_.left_of[dart], faces_.left_of[reversed(dart)]);
    }
    return embedding_.previous[outer];
  }

  Dart roomiest_corner(Dart ring) const {
    Dart best = ring;
    embedding_.for_each_around(ring, [&](Dart dart) {
      if (rooms_[faces_.left_of[dart]] > rooms_[faces_.left_of[best]]) best = dart;
    });
    return best;
  }

  void hang_others_at(Dart own, std::vector<const Block*>& queue) {
    std::vector<Dart> others = std::exchange(rings_at_[embedding_.origins[own]], {});
    std::erase_if(others, [&](Dart ring) { return block_of_[ring] == block_of_[own]; });
    if (others.empty()) return;
    const Dart corner = roomiest_corner(own);
    const auto heading = [&](Dart dart) {
      return heading_of(narrow(guide_[embedding_.target(dart)] - guide_[embedding_.origins[dart]]));
    };
    for (Dart& ring : others) ring = turn_outward(roomiest_corner(ring));
    std::ranges::stable_sort(others, std::greater<>(), [&](Dart ring) { return heading(ring) - heading(corner); });
    for (const Dart ring : others) {
      rooms_[faces_.left_of[ring]] = rooms_[faces_.left_of[corner]];
      embedding_.splice(corner, ring);
      queue.push_back(&blocks_[block_of_[ring]]);
    }
  }

  std::span<const Vec2d> guide_;
  Embedding embedding_;
  std::vector<Block> blocks_;
  std::vector<Index> widths_;
  std::vector<std::uint32_t> block_of_;
  std::vector<std::vector<Dart>> rings_at_;  ///< For each vertex, a dart of each block that is not yet joined there.
  Faces faces_;                              ///< Of the blocks apart.
  std::vector<double> rooms_;                ///< For each of those, the length of the face that it has become part of.
};

}  // namespace

Embedding choose_embedding(const Graph& graph, std::span<const Vec2d> guide) {
  return BlockAssembly(graph, guide).assemble();
}

Embedding tree_embedding(const Graph& tree) {
  const Fan fan = equal_angle_fan(tree);
  const std::vector<Dart> darts = darts_of_arcs(tree);
  Embedding embedding(tree);
  std::vector<Dart> latest(tree.size(), kNoDart);
  for (const Vertex v : std::span(fan.order).subspan(1)) {
    latest[v] = darts[tree.arc(v, fan.parents[v])];
    const Dart down = reversed(latest[v]);
    if (const Dart before = std::exchange(latest[fan.parents[v]], down); before != kNoDart)
      embedding.splice(before, down);
  }
  return embedding;
}

}  // namespace isogon::host
