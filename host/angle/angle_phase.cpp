#include "host/angle/angle_phase.h"

#include "host/angle/candidates.h"
#include "host/angle/edge_index.h"
#include "host/angle/schedule.h"
#include "host/angle/spacing.h"
#include "host/geometry/segment_tree.h"
#include "kernels/angle/moves.h"
#include "kernels/cpu/cpu_backend.h"

namespace isogon::host {
namespace {

constexpr double kSpiralShrink = 0.77;
constexpr int kSweepsASort = 12;
constexpr double kHalfwayToNearest = 0.5;
constexpr double kHotShare = 0.75;  ///< The share of the sweeps after which the heat is gone.

/// Sweeps cost more among many crossings, so fewer are made there: 1 means every sweep, 2 every other, and so on.
int sweep_stride(const Graph& graph, const Positions& start, const AngleSettings& settings) {
  if (!settings.may_skip_sweeps || settings.sweeps < 2 * kSweepsASort || !settings.uneven.empty()) return 1;
  const std::int64_t crossings = count_crossings(graph, start, 0).crossings;
  return std::min(
      1 + static_cast<int>(crossings > graph.edge_count()) + static_cast<int>(2 * crossings > 3 * graph.edge_count()),
      settings.sweeps / kSweepsASort);
}

/// Empty where no part is uneven.
std::vector<float> own_scales(kernels::Backend& backend, const Graph& graph, const Positions& start,
                              const AngleSettings& settings) {
  // Vertices at one point must still be able to part.
  constexpr float kLeastScale = 1e-4F;
  std::vector<float> scales(settings.uneven.empty() ? 0 : graph.size());
  const std::unique_ptr<kernels::Backend> cpu = kernels::make_cpu_backend();
  for (const UnevenComponent& part : settings.uneven) {
    const std::span<const Vec2d> own = std::span(start).subspan(part.first, part.last - part.first);
    std::ranges::transform(local_spacing(std::ssize(own) < kLeastWorthCopying ? *cpu : backend, own),
                           scales.begin() + part.first, [&](float spacing) { return std::max(spacing, kLeastScale); });
  }
  return scales;
}

/// Empty where every edge must be looked for.
std::vector<std::uint8_t> vertices_of_networks(const Graph& graph, const AngleSettings& settings) {
  std::vector<std::uint8_t> marks;
  for (const UnevenComponent& part : settings.uneven) {
    if (!part.is_network || (!settings.guarded.empty() && settings.guarded[part.first] != 0)) continue;
    marks.resize(graph.size());
    std::fill(marks.begin() + part.first, marks.begin() + part.last, 1);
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
  Sweeper(Run& run, const Graph& graph, std::span<const std::uint8_t> fixed, const AngleSettings& settings,
          const Positions& start)
      : run_(run),
        backend_(run.backend()),
        settings_(settings),
        size_(graph.size()),
        stride_(sweep_stride(graph, start, settings)),
        scales_(own_scales(backend_, graph, start, settings)),
        in_networks_(vertices_of_networks(graph, settings)),
        schedule_(plan_schedule(graph, fixed, scales_)),
        graph_(backend_, graph),
        confines_(backend_, graph, settings.cells),
        index_(backend_, edges_outside(graph, in_networks_), start),
        solver_(backend_, settings.grid, schedule_.hub_batches.empty() ? 0 : std::ssize(graph.targets)),
        device_scales_(backend_, scales_),
        device_in_networks_(backend_, graph.shapes.empty() ? std::span(in_networks_) : std::span<std::uint8_t>()),
        device_guarded_(backend_, settings.guarded),
        shapes_(backend_, graph.shapes),
        hub_narrowests_(backend_, schedule_.hub_batches.empty() ? 0 : schedule_.largest_batch),
        vertices_(backend_, schedule_.vertices),
        hubs_(backend_, schedule_.hubs),
        anchors_(backend_, start),
        pattern_(backend_, spiral_of_candidates(kernels::Judge::kPlannedLanes, kSpiralShrink)),
        positions_(backend_, start),
        proposals_(backend_, start),
        displacements_(backend_, schedule_.largest_batch),
        refused_(backend_, settings.guarded.empty() ? 0 : schedule_.largest_batch),
        headings_(backend_, graph.targets.size()),
        rings_(backend_, schedule_.hubs.empty() ? 0 : graph.targets.size()),
        rest_(backend_, size_),
        moved_(backend_, size_),
        surroundings_(backend_, size_) {
    backend_.launch(size_, kernels::MeasureHeadings{graph_.view(), positions_.data(), headings_.data()});
  }

  Index step_count() const { return chunk_count(settings_.sweeps, stride_) * kStepsASweep; }

  /// A sweep of a large network is too long to lose, so it is made in steps.
  void make_step(Index step) {
    const int sweep = static_cast<int>(step / kStepsASweep) * stride_;
    const Index share = step % kStepsASweep;
    if (share == 0) begin_sweep(sweep);
    if (is_at_rest_) return;
    for (const DegreeClasses& batch : schedule_.batches)
      if (batch.front() * kStepsASweep / (std::ssize(schedule_.vertices) + 1) == share && run_.keep_going())
        move_batch(batch, sweep);
    if (share + 1 == kStepsASweep) end_sweep(sweep);
  }

  Positions take_positions() {
    proposals_ = Buffer<Vec2d>(backend_, 0);  // This keeps the peak of memory down.
    Positions positions = large_vector<Vec2d>(size_);
    positions_.download(positions);
    return positions;
  }

  void archive_state(StateArchive& archive) {
    archive(positions_, proposals_, headings_, rings_, rest_, moved_, surroundings_, index_, is_at_rest_);
  }

 private:
  static constexpr Index kStepsASweep = 4;

  /// Now and then the edges are regrouped, and all vertices wake and look around afresh.
  void begin_sweep(int sweep) {
    if (sweep % kSweepsASort == 0) {
      backend_.launch(size_, kernels::WakeAll{rest_.data(), device_in_networks_.data(), surroundings_.data()});
      index_.sort(positions_.data());
      is_at_rest_ = false;
    }
    if (is_at_rest_) return;
    index_.refit(positions_.data(), nullptr, shapes_.data());
    if (!schedule_.hubs.empty())
      backend_.launch(std::ssize(schedule_.hubs),
                      kernels::SortRings{graph_.view(), hubs_.data(), headings_.data(), rings_.data()});
  }

  void end_sweep(int sweep) {
    if (sweep + 1 == settings_.sweeps && !run_.was_cut_short())
      for (const DegreeClasses& batch : schedule_.hub_batches) move_hubs(batch);
    backend_.launch(size_, kernels::UpdateRest{graph_.view(), moved_.data(), rest_.data()});
    is_at_rest_ = sweep % kSweepsASort == kSweepsASort / 2 && backend_.count_set(moved_.data(), size_) == 0;
  }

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
    backend_.launch(count, kernels::Judge{.graph = graph_.view(),
                                          .tree = index_.tree(),
                                          .vertices = vertices,
                                          .positions = positions_.data(),
                                          .anchors = anchors_.data(),
                                          .scales = device_scales_.data(),
                                          .headings = headings_.data(),
                                          .rings = rings_.data(),
                                          .displacements = displacements_.data(),
                                          .rest = rest_.data(),
                                          .pattern_x = pattern_.data(),
                                          .pattern_y = pattern_.data() + kernels::Judge::kLanes,
                                          .weights = settings_.weights,
                                          .radius = static_cast<float>(radius),
                                          .heat = static_cast<float>(heat),
                                          .seed = kernels::mix(settings_.seed, sweep),
                                          .first_bend = settings_.first_bend,
                                          .surroundings = surroundings_.data(),
                                          .proposals = proposals_.data(),
                                          .guarded = device_guarded_.data(),
                                          .shapes = shapes_.data(),
                                          .confines = confines_.view()});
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
                                             proposals_.data(),
                                             confines_.view()});
    make_moves(vertices, count);
  }

  void make_moves(const Vertex* vertices, Index count) {
    if (!settings_.guarded.empty()) {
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
  bool is_at_rest_ = false;
  std::vector<float> scales_;
  std::vector<std::uint8_t> in_networks_;
  Schedule schedule_;
  DeviceGraph graph_;
  DeviceConfines confines_;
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

Positions angle_phase(Run& run, const Graph& graph, std::span<const std::uint8_t> fixed, const AngleSettings& settings,
                      const Positions& start) {
  if (graph.edge_count() == 0 || settings.sweeps == 0 || std::ranges::count(fixed, 0) == 0 || !run.keep_going())
    return start;
  Sweeper sweeper(run, graph, fixed, settings, start);
  run.short_steps(sweeper.step_count(), std::tie(sweeper), [&](Index step) { sweeper.make_step(step); });
  return sweeper.take_positions();
}

}  // namespace isogon::host
