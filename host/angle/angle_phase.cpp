#include "host/angle/angle_phase.h"

#include "host/angle/edge_index.h"
#include "host/angle/schedule.h"
#include "host/geometry/segment_tree.h"
#include "host/geometry/spacing.h"

namespace isogon::host {
namespace {

/// Twelve points on a spiral, a golden angle apart and shrinking steadily, so that one visit tries every scale.
std::vector<float> candidate_pattern() {
  constexpr int kLanes = kernels::Judge::kLanes;
  constexpr double kShrink = 0.77;
  const Vec2d turn_and_shrink = Vec2d{-0.7373688780783197, 0.6754902942615238} * kShrink;
  std::vector<float> pattern(std::size_t{2} * kLanes);
  Vec2d point{1, 0};
  for (int lane = 4; lane < kLanes; ++lane, point = times(point, turn_and_shrink)) {
    pattern[lane] = static_cast<float>(point.x);
    pattern[kLanes + lane] = static_cast<float>(point.y);
  }
  return pattern;
}

constexpr int kSweepsARound = 12;
constexpr double kHalfwayToNearest = 0.5;
constexpr double kHotShare = 0.75;  ///< The share of the sweeps after which the heat is gone.

/// Sweeps cost more among many crossings, so fewer are made there: 1 means every sweep, 2 every other, and so on.
int sweep_stride(const Graph& graph, const Positions& start, const AngleSettings& settings) {
  if (!settings.may_skip_sweeps || settings.sweeps < 2 * kSweepsARound || !settings.uneven_parts.empty()) return 1;
  const std::int64_t crossings = count_crossings(graph, start, 0).crossings;
  return std::min(
      1 + static_cast<int>(crossings > graph.edge_count()) + static_cast<int>(2 * crossings > 3 * graph.edge_count()),
      settings.sweeps / kSweepsARound);
}

/// Empty where no part is uneven.
std::vector<float> own_scales(const Graph& graph, const Positions& start, const AngleSettings& settings) {
  // Vertices at one point must still be able to part.
  constexpr float kLeastScale = 1e-4F;
  std::vector<float> scales(settings.uneven_parts.empty() ? 0 : graph.size());
  for (const UnevenPart& part : settings.uneven_parts)
    std::ranges::transform(local_spacing(std::span(start).subspan(part.first, part.last - part.first)),
                           scales.begin() + part.first, [&](float spacing) { return std::max(spacing, kLeastScale); });
  return scales;
}

/// Empty where every edge must be looked for.
std::vector<std::uint8_t> vertices_of_networks(const Graph& graph, const AngleSettings& settings) {
  std::vector<std::uint8_t> marks;
  for (const UnevenPart& part : settings.uneven_parts) {
    if (!part.is_network || settings.no_new_crossings) continue;
    marks.resize(graph.size());
    std::fill(marks.begin() + part.first, marks.begin() + part.last, 1);
  }
  return marks;
}

/// The vertices whose moves may add no crossing. Empty where there are none.
std::vector<std::uint8_t> guarded_vertices(const Graph& graph, const AngleSettings& settings) {
  std::vector<std::uint8_t> marks(settings.no_new_crossings ? graph.size() : 0, 1);
  for (const auto& [first, last] : settings.plane_parts) {
    marks.resize(graph.size());
    std::fill(marks.begin() + first, marks.begin() + last, 1);
  }
  return marks;
}

std::vector<Edge> edges_outside(const Graph& graph, const std::vector<std::uint8_t>& marks) {
  if (marks.empty()) return graph.edges();
  std::vector<Edge> edges;
  graph.for_each_edge([&](Vertex u, Vertex v, Index /*arc*/) {
    if (marks[u] == 0) edges.push_back({u, v});
  });
  // A loop stands for a vertex that others must keep clear of, though not of its edges.
  for (Vertex v = 0; v < graph.shapes.size(); ++v)
    if (marks[v] != 0) edges.push_back({v, v});
  return edges;
}

class Sweeper {
 public:
  Sweeper(Run& run, const Graph& graph, std::span<const std::uint8_t> fixed, const AngleSettings& settings)
      : run_(run),
        backend_(run.backend()),
        settings_(settings),
        size_(graph.size()),
        stride_(sweep_stride(graph, run.state().anchors, settings)),
        scales_(own_scales(graph, run.state().anchors, settings)),
        in_networks_(vertices_of_networks(graph, settings)),
        guarded_(guarded_vertices(graph, settings)),
        schedule_(plan_schedule(graph, fixed, scales_)),
        graph_(backend_, graph),
        index_(backend_, edges_outside(graph, in_networks_), run.state().anchors),
        solver_(backend_, settings.grid, schedule_.hub_batches.empty() ? 0 : std::ssize(graph.targets)),
        device_scales_(backend_, scales_),
        device_in_networks_(backend_, graph.shapes.empty() ? std::span(in_networks_) : std::span<std::uint8_t>()),
        device_guarded_(backend_, guarded_),
        shapes_(backend_, graph.shapes),
        hub_narrowests_(backend_, schedule_.hub_batches.empty() ? 0 : schedule_.largest_batch),
        vertices_(backend_, schedule_.vertices),
        hubs_(backend_, schedule_.hubs),
        anchors_(backend_, run.state().anchors),
        pattern_(backend_, candidate_pattern()),
        positions_(backend_, run.state().positions),
        proposals_(backend_, run.state().positions),
        displacements_(backend_, schedule_.largest_batch),
        refused_(backend_, guarded_.empty() ? 0 : schedule_.largest_batch),
        headings_(backend_, graph.targets.size()),
        rings_(backend_, schedule_.hubs.empty() ? 0 : graph.targets.size()),
        rest_(backend_, size_),
        moved_(backend_, size_),
        surroundings_(backend_, size_) {
    backend_.launch(size_, kernels::MeasureHeadings{graph_.view(), positions_.data(), headings_.data()});
    // Only a checkpoint reads the host's copy before the end.
    if (!run.is_checkpointed()) run.state().positions = Positions();
  }

  /// A round starts with everything awake and looking afresh, so the positions are all that it inherits.
  void round(int first_sweep, int last_sweep) {
    if (!run_.keep_going()) return;
    backend_.launch(size_, kernels::WakeAll{rest_.data(), device_in_networks_.data(), surroundings_.data()});
    index_.sort(positions_.data());
    for (int sweep = first_sweep; sweep < last_sweep; sweep += stride_) {
      index_.refit(positions_.data(), nullptr, shapes_.data());
      if (!schedule_.hubs.empty())
        backend_.launch(std::ssize(schedule_.hubs),
                        kernels::SortRings{graph_.view(), hubs_.data(), headings_.data(), rings_.data()});
      for (const DegreeClasses& batch : schedule_.batches) {
        if (!run_.keep_going(1.0 * sweep / settings_.sweeps)) return;
        move_batch(batch, sweep);
      }
      if (sweep + 1 == settings_.sweeps)
        for (const DegreeClasses& batch : schedule_.hub_batches) move_hubs(batch);
      backend_.launch(size_, kernels::UpdateRest{graph_.view(), moved_.data(), rest_.data()});
      if (sweep % kSweepsARound == kSweepsARound / 2 && backend_.count_set(moved_.data(), size_) == 0) return;
    }
  }

  /// After the last round, what is no longer needed makes room first.
  void download(bool is_last) {
    if (is_last) proposals_ = Buffer<Vec2d>(backend_, 0);
    if (run_.state().positions.empty()) run_.state().positions = large_vector<Vec2d>(size_);
    positions_.download(run_.state().positions);
  }

 private:
  /// Falls with the square of the sweeps that are left.
  double radius_at(int sweep) const {
    const double left = 1 - 1.0 * sweep / std::max(settings_.sweeps - 1, 1);
    return settings_.last_radius + (settings_.first_radius - settings_.last_radius) * left * left;
  }

  void move_batch(const DegreeClasses& batch, int sweep) {
    const Index count = batch.back() - batch.front();
    const Vertex* vertices = vertices_.data() + batch.front();
    const double radius = radius_at(sweep);
    const double heat = settings_.heat * std::max(1 - sweep / (kHotShare * settings_.sweeps), 0.0);
    const double nearest_share = std::min(radius, kHalfwayToNearest);
    solver_.solve({graph_.view(), positions_.data(), vertices_.data(), rest_.data(), HUGE_VAL, nearest_share,
                   settings_.grid, displacements_.data(), device_scales_.data(), radius},
                  batch);
    backend_.launch(count, kernels::Judge{graph_.view(),
                                          index_.tree(),
                                          vertices,
                                          positions_.data(),
                                          anchors_.data(),
                                          device_scales_.data(),
                                          headings_.data(),
                                          rings_.data(),
                                          displacements_.data(),
                                          rest_.data(),
                                          pattern_.data(),
                                          pattern_.data() + kernels::Judge::kLanes,
                                          settings_.weights,
                                          static_cast<float>(radius),
                                          static_cast<float>(heat),
                                          kernels::mix(settings_.seed, sweep),
                                          settings_.first_bend,
                                          surroundings_.data(),
                                          proposals_.data(),
                                          device_guarded_.data(),
                                          shapes_.data()});
    make_moves(vertices, count);
  }

  /// Once their neighbours have settled, by a step that is small for those and large for the hubs' own narrow angles.
  void move_hubs(const DegreeClasses& batch) {
    constexpr double kReach = 0.15;  // Of the hub's own scale.
    const Index count = batch.back() - batch.front();
    const Vertex* vertices = vertices_.data() + batch.front();
    solver_.solve({graph_.view(), positions_.data(), vertices_.data(), nullptr, 0, kHalfwayToNearest, settings_.grid,
                   displacements_.data(), device_scales_.data(), kReach},
                  batch, hub_narrowests_.data());
    backend_.launch(count, kernels::JudgeHub{{graph_.view(), headings_.data(), rings_.data(), settings_.weights.angles,
                                              settings_.first_bend},
                                             vertices,
                                             positions_.data(),
                                             displacements_.data(),
                                             hub_narrowests_.data(),
                                             proposals_.data()});
    make_moves(vertices, count);
  }

  void make_moves(const Vertex* vertices, Index count) {
    if (!guarded_.empty()) {
      index_.refit(positions_.data(), proposals_.data(), shapes_.data());
      backend_.launch(count, kernels::GuardCrossings{graph_.view(), index_.tree(), vertices, positions_.data(),
                                                     proposals_.data(), refused_.data(), device_guarded_.data()});
    }
    backend_.launch(count, kernels::Move{graph_.view(), vertices, refused_.data(), proposals_.data(), positions_.data(),
                                         headings_.data(), moved_.data()});
  }

  Run& run_;
  kernels::Backend& backend_;
  const AngleSettings& settings_;
  Index size_;
  int stride_;
  std::vector<float> scales_;
  std::vector<std::uint8_t> in_networks_;
  std::vector<std::uint8_t> guarded_;
  Schedule schedule_;
  DeviceGraph graph_;
  EdgeIndex index_;
  MmaSolver solver_;
  Mirror<float> device_scales_;
  Mirror<std::uint8_t> device_in_networks_;
  Mirror<std::uint8_t> device_guarded_;
  Mirror<Shape> shapes_;
  Buffer<kernels::Vec2f> hub_narrowests_;
  Mirror<Vertex> vertices_;
  Mirror<Vertex> hubs_;
  Mirror<Vec2d> anchors_;
  Buffer<float> pattern_;
  Buffer<Vec2d> positions_;
  Buffer<Vec2d> proposals_;
  Buffer<Vec2d> displacements_;
  Buffer<std::uint8_t> refused_;
  Buffer<kernels::Heading> headings_;
  Buffer<kernels::Heading> rings_;
  Buffer<std::uint8_t> rest_;
  Buffer<std::uint8_t> moved_;
  Buffer<kernels::Surroundings> surroundings_;
};

}  // namespace

void angle_phase(Run& run, const Graph& graph, std::span<const std::uint8_t> fixed, const AngleSettings& settings) {
  if (graph.edge_count() == 0) return;
  const bool is_all_fixed = std::ranges::count(fixed, 0) == 0;
  std::optional<Sweeper> sweeper;
  for (int first = 0; first < settings.sweeps && !run.was_cut_short(); first += kSweepsARound) {
    run.step([&] {
      if (!sweeper && (!run.keep_going() || is_all_fixed)) return;
      if (!sweeper) sweeper.emplace(run, graph, fixed, settings);
      const int last = std::min(first + kSweepsARound, settings.sweeps);
      sweeper->round(first, last);
      const bool is_last = last == settings.sweeps || run.was_cut_short();
      if (run.is_checkpointed() || is_last) sweeper->download(is_last);
    });
  }
}

}  // namespace isogon::host
