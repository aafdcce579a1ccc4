#include "host/plane/contraction.h"

#include <algorithm>
#include <numeric>
#include <unordered_set>
#include <utility>

#include "kernels/core/random.h"

namespace isogon::host {
namespace {

class Contractor {
 public:
  Contractor(const Graph& graph, Embedding embedding)
      : embedding_(std::move(embedding)),
        has_cycles_(graph.edge_count() >= graph.size()),
        any_dart_(graph.size()),
        degrees_(graph.size()),
        rounds_(graph.size()),
        spans_(embedding_.dart_count(), 1),
        is_outer_(embedding_.dart_count()),
        is_bridge_(graph.edge_count(), true),
        result_{std::vector<std::vector<Merge>>(1), {}, std::vector<float>(graph.size(), 1)} {
    graph.for_each_edge([&](Vertex u, Vertex v, Index arc) {
      result_.ties.push_back({static_cast<float>(graph.length(arc)), 1});
      if (has_cycles_) pairs_.insert(key_of(u, v));
    });
    for (Dart dart = 0; dart < embedding_.dart_count(); ++dart) {
      any_dart_[embedding_.origins[dart]] = dart;
      ++degrees_[embedding_.origins[dart]];
    }
    if (!has_cycles_) return;
    embedding_.for_each_along_face(embedding_.outer, [&](Dart dart) { is_outer_[dart] = true; });
    const Faces faces(embedding_);
    for (Dart dart = 0; dart < embedding_.dart_count(); dart += 2)
      is_bridge_[dart / 2] = faces.left_of[dart] == faces.left_of[dart + 1];
  }

  std::optional<Contraction> run() && {
    constexpr Index kMostVisitsAVertex = 100;
    constexpr double kLevelShrinking = 0.68;
    constexpr float kChargeGrowth = 1.8F;
    std::vector<Vertex> left(degrees_.size());
    std::iota(left.begin(), left.end(), 0);
    auto level_size = static_cast<double>(left.size());
    Index budget = kMostVisitsAVertex * std::ssize(left);
    for (float heaviest = 1; left.size() > 1; heaviest *= kChargeGrowth) {
      budget -= std::ssize(left);
      if (budget < 0) return std::nullopt;
      ++round_;
      merge_light_vertices(left, heaviest);
      std::erase_if(left, [&](Vertex v) { return rounds_[v] == kGone; });
      if (static_cast<double>(left.size()) > kLevelShrinking * level_size || left.size() == 1) continue;
      level_size = static_cast<double>(left.size());
      result_.levels.emplace_back();
    }
    return std::move(result_);
  }

 private:
  static constexpr std::uint32_t kGone = std::numeric_limits<std::uint32_t>::max();

  static constexpr Vertex kHubDegree = 8;

  static std::uint64_t key_of(Vertex u, Vertex v) { return (std::uint64_t{std::min(u, v)} << 32U) | std::max(u, v); }

  /// In pairs, and then those that are left over into a pair beside them.
  void merge_light_vertices(const std::vector<Vertex>& vertices, float heaviest) {
    std::vector<Vertex> left_over;
    const auto is_free = [&](Vertex v) { return rounds_[v] < round_; };
    for (const Vertex v : vertices)
      if (is_free(v) && result_.charges[v] <= heaviest && !merge_into_best(v, is_free)) left_over.push_back(v);
    // Each leaf of a hub comes back in what room the others have left it. In their own order, each would get less than
    // the one before.
    const auto at_hubs = std::stable_partition(left_over.begin(), left_over.end(), [&](Vertex v) {
      return degrees_[embedding_.target(any_dart_[v])] < kHubDegree;
    });
    std::ranges::sort(at_hubs, left_over.end(), {}, [&](Vertex v) { return kernels::mix(round_, v); });
    for (const Vertex v : left_over)
      if (is_free(v)) merge_into_best(v, [](Vertex /*u*/) { return true; });
  }

  template <class Accepts>
  bool merge_into_best(Vertex v, const Accepts& accepts) {
    if (degrees_[v] == 0) return false;
    if (degrees_[v] == 2 && has_cycles_ &&
        (merge_twin(any_dart_[v], accepts) || merge_twin(embedding_.next[any_dart_[v]], accepts)))
      return true;
    choices_.clear();
    embedding_.for_each_around(any_dart_[v], [&](Dart dart) {
      const Vertex u = embedding_.target(dart);
      // The vertex with fewer edges goes, so that no hub hands over its own again and again.
      const bool may_go = degrees_[v] <= 2 || (!is_bridge_[dart / 2] && degrees_[v] <= 2 * degrees_[u]);
      const Tie& tie = result_.ties[dart / 2];
      if (may_go && accepts(u)) choices_.emplace_back(result_.charges[u] * tie.hops / tie.bundle, reversed(dart));
    });
    std::ranges::sort(choices_);
    return std::ranges::any_of(choices_, [&](const auto& choice) { return try_merge(choice.second); });
  }

  /// Many paths of two edges between two hubs could only be folded onto an edge one after another. So each is merged
  /// into the one beside it, which is across the face on the left of `dart`.
  template <class Accepts>
  bool merge_twin(Dart dart, const Accepts& accepts) {
    const Dart to_twin = embedding_.along_face(dart);
    const Dart from_twin = embedding_.along_face(to_twin);
    const Dart own = embedding_.next[dart];
    const Vertex twin = embedding_.origins[from_twin];
    if (is_outer_[dart] || embedding_.along_face(from_twin) != reversed(own) || twin == embedding_.origins[dart] ||
        std::min(degrees_[embedding_.target(dart)], degrees_[embedding_.target(own)]) < kHubDegree || !accepts(twin))
      return false;
    Merge merge{kNoDart, twin, embedding_.origins[dart], {own, from_twin}, {dart, reversed(to_twin)}};
    fold_shared_edges(merge, 0);
    record(merge);
    return true;
  }

  bool has_triangle_on_left(Dart dart) const {
    return has_cycles_ && !is_outer_[dart] &&
           embedding_.along_face(embedding_.along_face(embedding_.along_face(dart))) == dart;
  }

  /// Refused if the two ends have a common neighbour with which they enclose something.
  bool try_merge(Dart dart) {
    const Dart back = reversed(dart);
    Merge merge{dart, embedding_.origins[dart], embedding_.origins[back], {}, {}};
    if (degrees_[merge.gone] == 1) {
      remove_leaf(merge);
    } else {
      merge.right.own = embedding_.next[back];
      merge.left.own = embedding_.previous[back];
      if (has_triangle_on_left(back)) merge.right.shared = embedding_.previous[dart];
      if (has_triangle_on_left(dart)) merge.left.shared = embedding_.next[dart];
      for (Dart own = merge.right.own; own != back && has_cycles_; own = embedding_.next[own])
        if (!is_shared(merge, own) && pairs_.contains(key_of(merge.kept, embedding_.target(own)))) return false;
      hand_over(merge);
    }
    record(merge);
    return true;
  }

  void record(const Merge& merge) {
    result_.charges[merge.kept] += result_.charges[merge.gone];
    rounds_[merge.kept] = round_;
    rounds_[merge.gone] = kGone;
    result_.levels.back().push_back(merge);
  }

  static bool is_shared(const Merge& merge, Dart own) {
    return (own == merge.right.own && merge.right.shared != kNoDart) ||
           (own == merge.left.own && merge.left.shared != kNoDart);
  }

  void unlink(Dart dart) {
    const Dart before = embedding_.previous[dart];
    embedding_.link(before, embedding_.next[dart]);
    spans_[before] += spans_[dart];
    any_dart_[embedding_.origins[dart]] = before;
    --degrees_[embedding_.origins[dart]];
  }

  void remove_leaf(Merge& merge) {
    if (degrees_[merge.kept] > 1) {
      merge.before = embedding_.previous[merge.dart];
      merge.after = embedding_.next[merge.dart];
      merge.share = spans_[merge.before] / (spans_[merge.before] + spans_[merge.dart]);
    }
    unlink(merge.dart);
  }

  void hand_over(Merge& merge) {
    const Dart back = reversed(merge.dart);
    const float hops = result_.ties[merge.dart / 2].hops;
    for (Dart own = merge.right.own; own != back; own = embedding_.next[own]) {
      embedding_.origins[own] = merge.kept;
      if (is_shared(merge, own)) continue;
      result_.ties[own / 2].hops += hops;
      if (has_cycles_) pairs_.insert(key_of(merge.kept, embedding_.target(own)));
    }
    spans_[merge.left.own] = spans_[merge.dart];
    spans_[merge.dart] = 0;
    degrees_[merge.kept] += degrees_[merge.gone] - 1;
    embedding_.link(merge.left.own, merge.right.own);
    embedding_.splice(merge.dart, merge.left.own);
    unlink(merge.dart);
    fold_shared_edges(merge, hops);
  }

  void fold_shared_edges(Merge& merge, float hops) {
    for (Flank* flank : {&merge.right, &merge.left}) {
      if (flank->shared == kNoDart) continue;
      Tie& tie = result_.ties[flank->shared / 2];
      const Tie& lost = result_.ties[flank->own / 2];
      flank->shared_before = std::exchange(tie, {std::min(tie.hops, lost.hops + hops), tie.bundle + lost.bundle});
      const Dart outward = flank == &merge.left ? 1 : 0;
      is_outer_[flank->shared ^ outward] = is_outer_[flank->own ^ outward];
      unlink(flank->own);
      unlink(reversed(flank->own));
    }
  }

  Embedding embedding_;
  bool has_cycles_;
  std::vector<Dart> any_dart_;
  std::vector<Vertex> degrees_;
  std::vector<std::uint32_t> rounds_;  ///< When each vertex last took another in.
  std::uint32_t round_ = 0;
  std::vector<float> spans_;  ///< For the corner after each dart, how many of the graph's corners it stands for.
  std::vector<bool> is_outer_;
  std::vector<bool> is_bridge_;
  std::unordered_set<std::uint64_t> pairs_;  ///< Those that are adjacent, or were until one went.
  std::vector<std::pair<float, Dart>> choices_;
  Contraction result_;
};

}  // namespace

std::optional<Contraction> contract(const Graph& graph, Embedding embedding) {
  return Contractor(graph, std::move(embedding)).run();
}

}  // namespace isogon::host
