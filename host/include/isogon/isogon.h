// The library. Every function may be called from several threads at once, prints nothing, and reports bad input by
// throwing isogon::Error. docs/api.md is the guide.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "isogon/error.h"
#include "isogon/metrics.h"
#include "isogon/options.h"

#pragma GCC visibility push(default)

namespace isogon {

struct Point {
  double x = 0;
  double y = 0;
};

/// Joins two vertices, which are numbered from 0.
struct Edge {
  std::size_t source = 0;
  std::size_t target = 0;
  std::optional<double> length = std::nullopt;
  std::optional<double> weight =
      std::nullopt;  ///< A heavier edge pulls harder, and a negative one pushes. Lengths overrule it.
};

/// Each field is an input flag of the command, described in docs/cli.md. `format` is --from.
struct ReadOptions {
  std::string format = {};
  std::string length = {};
  bool invert_length = false;
  std::string weight = {};
  std::string source = {};
  std::string target = {};
  std::string nodes = {};
  std::optional<bool> header = std::nullopt;
  std::string encoding = {};
  bool lonlat = false;
  std::uint64_t max_memory = 0;  ///< In bytes. 0 for all that there is.
  bool directed = false;
  bool bipartite = false;
  std::string sheet = {};
  std::string keep = "all";  ///< Or "connected", or "largest".
  std::string around = {};
  int hops = 1;
};

/// A graph that does not change. Copies are cheap, and share it.
class Graph {
 public:
  Graph(std::size_t vertex_count, std::span<const Edge> edges);
  static Graph read(const std::string& path, const ReadOptions& options = {});

  /// A copy whose vertices have one more attribute, such as the one that Options::groups names. An empty value is none.
  Graph with_attribute(const std::string& name, std::span<const std::string> values) const;

  std::size_t vertex_count() const;
  /// The file's id, or else the vertex's number.
  std::string id(std::size_t vertex) const;
  /// As they were given, with loops and repeats.
  std::vector<Edge> edges() const;
  /// What the reader assumed or ignored.
  std::vector<std::string> notices() const;

 private:
  friend struct GraphAccess;
  struct Data;
  explicit Graph(std::shared_ptr<const Data> data);
  std::shared_ptr<const Data> data_;
};

/// Where a vertex starts, as with --init, or stays, as with --pin.
struct Placement {
  std::size_t vertex = 0;
  Point position = {};
  bool pinned = false;
};

/// The room that was made for a vertex: a disc or an upright box. The other's fields are 0.
struct Size {
  double radius = 0;
  double width = 0;
  double height = 0;
};

struct Drawing {
  std::vector<Point> positions;
  /// Empty without Options::bends. Otherwise, for each of Graph::edges, its bends from source to target.
  std::vector<std::vector<Point>> bends = {};
  /// False if the layout was cancelled or ran out of time. The drawing is then the one so far.
  bool complete = true;
  /// What the command would warn of, such as lengths that could not be met, or a GPU that could not be used.
  std::vector<std::string> warnings = {};
  /// Options::min_length, if it lengthened any edge. Pictures then say so, and `measure` allows for it.
  double min_length = 0;
  /// Empty without Options::size or Options::radii. Pictures paint the vertices at these sizes.
  std::vector<Size> sizes = {};
  /// If it is not 0, the sizes hold the names in type this large.
  double type_size = 0;
  /// Set by `layout` unless lengths, pins or sizes fix the positions. DOT output then makes room for its nodes.
  bool adjustable = false;
  /// As in Options. Pictures show them, and `measure` counts what breaks them.
  std::string groups = {};
  Flow flow = Flow::automatic;
};

/// Called often, on the calling thread, with the stage and how much of it is done. Returning false cancels.
using Progress = std::function<bool(const std::string& stage, double fraction)>;

Drawing layout(const Graph& graph, const Options& options = {}, const Progress& progress = {},
               std::span<const Placement> start = {});

/// For each vertex its community, as with --communities: numbered from 0 for the largest, or empty if it is in none.
std::vector<std::optional<std::size_t>> communities(const Graph& graph);

/// The point within `radius` of `vertex` that makes the smallest angle between the edges to `neighbours` largest.
Point solve_mma(Point vertex, std::span<const Point> neighbours, double radius, int grid = 3);

Metrics measure(const Graph& graph, const Drawing& drawing);

/// The extension picks the format. The file appears only when it is whole.
void write(const Graph& graph, const Drawing& drawing, const std::string& path);

std::string version();

}  // namespace isogon

#pragma GCC visibility pop
