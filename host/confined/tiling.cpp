#include "host/confined/tiling.h"

#include <algorithm>
#include <numeric>

#include "host/geometry/direction.h"
#include "host/geometry/orientation.h"

namespace isogon::host {
namespace {

constexpr double kAreaAVertex = 2.2;

/// A subgroup, or one of a group's own vertices.
struct Tile {
  Vec2d centre;
  double area;
  std::uint32_t id;
  bool is_group;
};

class Tiler {
 public:
  Tiler(const GroupTree& tree, double padding, std::span<Vec2d> positions)
      : tree_(tree), padding_(padding), positions_(positions), groups_(tree.size()), cells_(tree.size()) {
    std::vector<double> members(tree.size());
    for (Group g = tree.size(); g-- > 0;) {
      Tile& tile = groups_[g];
      for (const Vertex v : tree.own_vertices(g)) tile.centre += positions[v];
      const auto own = static_cast<double>(tree.own_vertices(g).size());
      const double side = std::sqrt(tile.area + own * kAreaAVertex);
      const Vec2d outer = Vec2d{side, side} + tree.margin(g, padding) * 2.0;
      members[g] += own;
      if (g > 0) {
        members[tree.parent(g)] += members[g];
        groups_[tree.parent(g)].centre += tile.centre;
        groups_[tree.parent(g)].area += outer.x * outer.y;
      }
      tile = {tile.centre * (1 / members[g]), outer.x * outer.y, g, true};
    }
  }

  void tile() {
    constexpr double kWidestPage = 1.4;
    const Vec2d drawn = bounds_of(positions_).size();
    const double aspect = drawn.y > 0 ? std::clamp(drawn.x / drawn.y, 1.0, kWidestPage) : kWidestPage;
    cells_[0] = {{0, 0}, {std::sqrt(groups_[0].area * aspect), std::sqrt(groups_[0].area / aspect)}};
    const auto tile_group = [&](Group g) {
      std::vector<Tile> tiles;
      for (const Group child : tree_.subgroups(g)) tiles.push_back(groups_[child]);
      for (const Vertex v : tree_.own_vertices(g)) tiles.push_back({positions_[v], kAreaAVertex, v, false});
      share_out(tiles, shrunk(cells_[g], tree_.margin(g, padding_)));
    };
    for (Group g = 0; g < tree_.size(); ++g)
      if (!tree_.subgroups(g).empty()) tile_group(g);
    parallel_for(
        tree_.size(),
        [&](Group g) {
          if (tree_.subgroups(g).empty()) tile_group(g);
        },
        16);
  }

 private:
  /// By the margin, but to no less than half its size.
  static Bounds shrunk(const Bounds& cell, const Vec2d& margin) {
    return cell.grown({-std::min(margin.x, cell.size().x / 4), -std::min(margin.y, cell.size().y / 4)});
  }

  void share_out(std::span<Tile> tiles, const Bounds& cell) {
    if (std::ranges::none_of(tiles, &Tile::is_group)) return fill(tiles, cell);
    if (tiles.size() == 1) return void(cells_[tiles[0].id] = cell);
    const auto axis = cell.size().x >= cell.size().y ? &Vec2d::x : &Vec2d::y;
    std::ranges::sort(tiles, {},
                      [&](const Tile& tile) { return std::tuple(tile.centre.*axis, tile.is_group, tile.id); });
    double total = 0;
    for (const Tile& tile : tiles) total += tile.area;
    std::size_t place = 1;
    double before = tiles[0].area;
    for (; place + 1 < tiles.size() && 2 * before + tiles[place].area < total; ++place) before += tiles[place].area;
    Bounds first = cell;
    Bounds second = cell;
    first.high.*axis = second.low.*axis = std::lerp(cell.low.*axis, cell.high.*axis, before / total);
    share_out(tiles.first(place), first);
    share_out(tiles.subspan(place), second);
  }

  /// Each coordinate becomes a blend of its share of the span and its rank, so that a few outliers do not crowd the
  /// rest into a corner.
  void fill(std::span<Tile> tiles, const Bounds& cell) {
    constexpr double kShareByRank = 0.85;
    const double inset = std::sqrt(kAreaAVertex) / 10;
    const Bounds inner = shrunk(cell, {inset, inset});
    for (const auto axis : {&Vec2d::x, &Vec2d::y}) {
      std::ranges::sort(tiles, {}, [&](const Tile& tile) { return std::pair(tile.centre.*axis, tile.id); });
      const double low = tiles.front().centre.*axis;
      const double span = tiles.back().centre.*axis - low;
      for (std::size_t rank = 0; rank < tiles.size(); ++rank) {
        const double by_rank = (static_cast<double>(rank) + 0.5) / static_cast<double>(tiles.size());
        const double by_span = span > 0 ? (tiles[rank].centre.*axis - low) / span : by_rank;
        positions_[tiles[rank].id].*axis =
            std::lerp(inner.low.*axis, inner.high.*axis, std::lerp(by_span, by_rank, kShareByRank));
      }
    }
  }

  const GroupTree& tree_;
  double padding_;
  std::span<Vec2d> positions_;
  std::vector<Tile> groups_;
  std::vector<Bounds> cells_;
};

}  // namespace

void tile_groups(const Graph& graph, Vertex first, const GroupTree& tree, double padding, std::span<Vec2d> positions) {
  constexpr Index kBudget = 1'000'000;  // Vertices and arcs, over all the tries.
  constexpr Index kMostTries = 24;
  const auto size = static_cast<Vertex>(positions.size());
  const Index tries =
      std::clamp<Index>(kBudget / (size + graph.begin(first + size) - graph.begin(first)), 1, kMostTries);
  lay_flat(positions);
  if (tries == 1) return Tiler(tree, padding, positions).tile();
  const Positions drawn(positions.begin(), positions.end());
  double least = HUGE_VAL;
  for (Index i = 0; i < tries; ++i) {
    Positions tiled = drawn;
    const Vec2d turn = direction_at(0.5 * static_cast<double>(i) / static_cast<double>(tries));
    for (Vec2d& position : tiled) position = times(position, turn);
    Tiler(tree, padding, tiled).tile();
    double length = 0;
    for (Vertex v = 0; v < size; ++v)
      for (const Vertex u : graph.neighbours(first + v)) length += norm(tiled[u - first] - tiled[v]);
    if (length >= least) continue;
    least = length;
    std::ranges::copy(tiled, positions.begin());
  }
}

}  // namespace isogon::host
