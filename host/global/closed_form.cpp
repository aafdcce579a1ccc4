#include "host/global/closed_form.h"

#include <algorithm>
#include <deque>
#include <numbers>

#include "host/geometry/direction.h"
#include "kernels/core/heading.h"

namespace isogon::host {
namespace {

Index largest_degree(const Graph& graph, Vertex first, Vertex last) {
  Index largest = 0;
  for (Vertex v = first; v < last; ++v) largest = std::max(largest, graph.degree(v));
  return largest;
}

/// Walks a drawing, giving each edge the lattice direction that its neighbours imply.
class LatticeWalk {
 public:
  LatticeWalk(const Graph& graph, Vertex first, std::span<const Vec2d> rough, int valence)
      : graph_(graph), first_(first), rough_(rough), valence_(valence), exact_(rough.size(), kNowhere) {}

  bool from(Vertex root) {
    exact_[root - first_] = {0, 0};
    // A vertex with all its edges leaves no doubt, so those go first, and the border is only rounded where it must be.
    std::deque<Arrival> queue{{root, graph_.neighbours(root)[0], 0}};
    while (!queue.empty()) {
      const Arrival at = queue.front();
      queue.pop_front();
      for (const Vertex next : graph_.neighbours(at.vertex)) {
        Vec2d& place = exact_[next - first_];
        if (is_known(place)) {
          if (std::abs(norm(place - exact_[at.vertex - first_]) - 1) > 1e-6) return false;
          continue;
        }
        const double turns = at.back_turns + steps_between(at, next) / valence_;
        place = exact_[at.vertex - first_] + direction_at(turns);
        const Arrival arrival{next, at.vertex, std::fmod(turns + 0.5, 1.0)};
        graph_.degree(next) == valence_ ? queue.push_front(arrival) : queue.push_back(arrival);
      }
    }
    return is_one_to_one();
  }

  const Positions& exact() const { return exact_; }

 private:
  struct Arrival {
    Vertex vertex;
    Vertex back;
    double back_turns;
  };

  double steps_between(const Arrival& at, Vertex next) const {
    const auto heading = [&](Vertex to) {
      return heading_of(narrow(rough_[to - first_] - rough_[at.vertex - first_]));
    };
    const kernels::Heading turned = heading(next) - heading(at.back);
    if (graph_.degree(at.vertex) < valence_)
      return std::round(kernels::in_turns(turned) * static_cast<float>(valence_));
    return static_cast<double>(std::ranges::count_if(
        graph_.neighbours(at.vertex), [&](Vertex other) { return heading(other) - heading(at.back) < turned; }));
  }

  bool is_one_to_one() const {
    std::vector<std::pair<std::int64_t, std::int64_t>> sites;
    sites.reserve(exact_.size());
    const double row_height = valence_ == 4 ? 1 : std::numbers::sqrt3 / 2;
    for (const Vec2d& place : exact_) sites.emplace_back(std::llround(2 * place.x), std::llround(place.y / row_height));
    std::sort(sites.begin(), sites.end());
    return std::adjacent_find(sites.begin(), sites.end()) == sites.end();
  }

  const Graph& graph_;
  Vertex first_;
  std::span<const Vec2d> rough_;
  int valence_;
  Positions exact_;
};

}  // namespace

Positions polygon_layout(const Graph& graph) {
  Positions positions(graph.size(), kNowhere);
  const double radius = 0.5 / std::sin(std::numbers::pi / graph.size());
  for (Vertex v = 0, step = 0;;
       v = *std::ranges::find_if(graph.neighbours(v), [&](Vertex u) { return !is_known(positions[u]); })) {
    positions[v] = direction_at(0.25 + 1.0 * step / graph.size()) * radius;
    if (++step == graph.size()) return positions;
  }
}

bool snap_to_lattice(const Graph& graph, Vertex first, Vertex last, std::span<Vec2d> positions) {
  const Index valence = largest_degree(graph, first, last);
  const Index faces = (graph.begin(last) - graph.begin(first)) / 2 - std::ssize(positions) + 1;
  const bool is_mesh = 6 * faces >= std::ssize(positions);
  if (!is_mesh || (valence != 3 && valence != 4 && valence != 6)) return false;
  Vertex root = first;
  while (graph.degree(root) < valence) ++root;
  LatticeWalk walk(graph, first, positions, static_cast<int>(valence));
  if (!walk.from(root)) return false;
  std::ranges::copy(walk.exact(), positions.begin());
  return true;
}

bool is_optimal(const Graph& graph, Vertex first, Vertex last, const Positions& positions) {
  if (last - first < 2) return true;
  const double length = norm(positions[first] - positions[graph.neighbours(first)[0]]);
  const double best = (1 - 1e-6) / static_cast<double>(largest_degree(graph, first, last));
  std::vector<double> turns;
  for (Vertex v = first; v < last; ++v) {
    turns.clear();
    for (const Vertex u : graph.neighbours(v)) {
      const Vec2d edge = positions[u] - positions[v];
      if (std::abs(norm(edge) - length) >= 1e-6 * length) return false;
      turns.push_back(std::atan2(edge.y, edge.x) / (2 * std::numbers::pi));
    }
    std::sort(turns.begin(), turns.end());
    turns.push_back(turns.front() + 1);
    if (std::adjacent_find(turns.begin(), turns.end(), [&](double a, double b) { return b - a < best; }) != turns.end())
      return false;
  }
  return true;
}

}  // namespace isogon::host
