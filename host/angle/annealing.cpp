#include "host/angle/annealing.h"

#include <numeric>

#include "host/angle/candidates.h"
#include "host/geometry/segment_tree.h"
#include "host/graph/derived.h"
#include "host/graph/device_graph.h"
#include "host/graph/paths.h"
#include "kernels/angle/anneal.h"

namespace isogon::host {
namespace {

using kernels::AnnealedComponent;

/// The components that have crossings, as kernels::Anneal reads them.
struct AnnealInput {
  AnnealInput(const Graph& graph, std::span<const Vertex> starts, const Positions& start, bool keeps_distances) {
    for (std::size_t c = 0; c + 1 < starts.size(); ++c) {
      const Graph component = slice(graph, starts[c], starts[c + 1]);
      const Positions own(start.begin() + starts[c], start.begin() + starts[c + 1]);
      if (is_plane(component, own)) continue;
      add(component, starts[c], bounds_of(own).centre());
      keeps_distances ? add_distances(own) : add_shortest_paths(component);
    }
  }

  void add(const Graph& component, Vertex first, const Vec2d& centre) {
    const Index first_edge = std::ssize(edge_starts);
    component.for_each_edge([&](Vertex u, Vertex v, Index /*arc*/) {
      edge_starts.push_back(first + u);
      edge_ends.push_back(first + v);
    });
    const Index last_edge = chunk_count(std::ssize(edge_starts), kernels::kGroupLanes) * kernels::kGroupLanes;
    edge_starts.resize(last_edge, first);
    edge_ends.resize(last_edge, first);
    components.push_back({first, first + component.size(), first_edge, last_edge, std::ssize(inverse_paths), centre});
  }

  void add_distances(const Positions& own) {
    constexpr double kLeastDistance = 0.8;
    for (const Vec2d& from : own)
      for (const Vec2d& to : own)
        inverse_paths.push_back(&from == &to ? 0 : static_cast<float>(1 / std::max(norm(to - from), kLeastDistance)));
  }

  void add_shortest_paths(const Graph& component) {
    std::vector<double> paths;
    for (Vertex v = 0; v < component.size(); ++v) {
      shortest_paths(component, v, paths);
      for (const double path : paths) inverse_paths.push_back(path > 0 ? static_cast<float>(1 / path) : 0);
    }
  }

  std::vector<AnnealedComponent> components;
  std::vector<Vertex> edge_starts;
  std::vector<Vertex> edge_ends;
  std::vector<float> inverse_paths;
};

/// From `first` to `last` by equal factors, in the kernels' own arithmetic, which is the same on every machine.
float geometric_between(double first, double last, double done) {
  return static_cast<float>(first) * kernels::rough_power(static_cast<float>(last / first), static_cast<float>(done));
}

std::vector<kernels::AnnealSweep> cooling_schedule(const AnnealSettings& settings) {
  constexpr double kFirstBarriers = 0.02;
  constexpr double kShareToFullBarriers = 0.7;
  constexpr double kShareOfQuench = 0.05;  // The last sweeps only go downhill, and offer the MMA point.
  std::vector<kernels::AnnealSweep> sweeps(settings.sweeps);
  for (int sweep = 0; sweep < settings.sweeps; ++sweep) {
    const double done = (sweep + 1.0) / settings.sweeps;
    const bool is_quench = done > 1 - kShareOfQuench;
    sweeps[sweep] = {is_quench ? 0 : geometric_between(settings.first_temperature, settings.last_temperature, done),
                     geometric_between(settings.first_reach, settings.last_reach, done * done),
                     geometric_between(kFirstBarriers, 1, std::min(done / kShareToFullBarriers, 1.0)), is_quench};
  }
  return sweeps;
}

class Annealer {
 public:
  Annealer(kernels::Backend& backend, const Graph& graph, const AnnealInput& input, const AnnealSettings& settings,
           const Positions& start)
      : backend_(backend),
        input_(input),
        settings_(settings),
        size_(graph.size()),
        graph_(backend, graph),
        confines_(backend, graph, settings.cells),
        components_(backend, input.components),
        edge_starts_(backend, input.edge_starts),
        edge_ends_(backend, input.edge_ends),
        inverse_paths_(backend, input.inverse_paths),
        pattern_(backend, spiral_of_candidates(kernels::Anneal::kPlannedLanes, kSpiralShrink)),
        sweeps_(backend, cooling_schedule(settings)),
        positions_(backend, size_ * settings.chains),
        headings_(backend, graph.targets.size() * settings.chains),
        energies_(backend, input.components.size() * settings.chains) {
    std::vector<kernels::Vec2f> copies(positions_.size());
    for (const kernels::AnnealedComponent& component : input.components)
      for (Index chain = 0; chain < settings.chains; ++chain)
        for (Vertex v = component.first; v < component.last; ++v)
          copies[chain * size_ + v] = narrow(start[v] - component.centre);
    positions_.upload(copies);
    sweep(0, 0, true);
    first_energies_ = energies_.to_vector();
  }

  /// A chain is half a warp, which is slow. So that no launch comes near a display's watchdog, each makes few sweeps.
  void sweep(Index first, Index last, bool takes_energies) {
    constexpr Index kMostPairsALaunch = 100'000;  // Of a vertex and an edge.
    const AnnealedComponent& largest = input_.components[0];
    const Index each = std::max<Index>(
        kMostPairsALaunch / ((largest.last - largest.first) * (largest.last_edge - largest.first_edge)), 1);
    for (Index from = first; from == first || from < last; from += each)
      launch(first, from, std::min(from + each, last), takes_energies && from + each >= last);
  }

  /// The sweeps from `first` on have one seed, however they are cut into launches.
  void launch(Index first, Index from, Index last, bool takes_energies) {
    backend_.launch(energies_.size(), kernels::Anneal{.graph = graph_.view(),
                                                      .components = components_.data(),
                                                      .edge_starts = edge_starts_.data(),
                                                      .edge_ends = edge_ends_.data(),
                                                      .inverse_paths = inverse_paths_.data(),
                                                      .pattern_x = pattern_.data(),
                                                      .pattern_y = pattern_.data() + kernels::kGroupLanes,
                                                      .weights = settings_.weights,
                                                      .sweeps = sweeps_.data() + from,
                                                      .sweep_count = last - from,

                                                      .seed = kernels::mix(settings_.seed, first),
                                                      .chains = settings_.chains,
                                                      .vertex_count = static_cast<Vertex>(size_),
                                                      .positions = positions_.data(),
                                                      .headings = headings_.data(),
                                                      .energies = takes_energies ? energies_.data() : nullptr,
                                                      .confines = confines_.view(),
                                                      .first_sweep = from - first});
  }

  /// As in population annealing, the chains with the highest energies go on from copies of those with the lowest.
  void resample() {
    constexpr int kReplacedOneIn = 4;
    const std::vector<float> energies = energies_.to_vector();
    std::vector<kernels::Vec2f> copies = positions_.to_vector();
    for (std::size_t c = 0; c < input_.components.size(); ++c) {
      const AnnealedComponent& component = input_.components[c];
      const std::vector<Index> ranking = chains_by_energy(energies, c);
      for (int place = 0; place < settings_.chains / kReplacedOneIn; ++place)
        std::copy_n(copies.begin() + ranking[place] * size_ + component.first, component.last - component.first,
                    copies.begin() + ranking.rbegin()[place] * size_ + component.first);
    }
    positions_.upload(copies);
  }

  Positions best(Positions positions) {
    sweep(0, 0, true);
    const std::vector<float> energies = energies_.to_vector();
    const std::vector<kernels::Vec2f> copies = positions_.to_vector();
    for (std::size_t c = 0; c < input_.components.size(); ++c) {
      const Index chain = chains_by_energy(energies, c)[0];
      if (!(energies[c * settings_.chains + chain] < first_energies_[c * settings_.chains])) continue;
      for (Vertex v = input_.components[c].first; v < input_.components[c].last; ++v)
        positions[v] = input_.components[c].centre + widen(copies[chain * size_ + v]);
    }
    return positions;
  }

  void archive_state(StateArchive& archive) { archive(positions_); }

 private:
  static constexpr double kSpiralShrink = 0.75;

  std::vector<Index> chains_by_energy(const std::vector<float>& energies, std::size_t component) const {
    std::vector<Index> ranking(settings_.chains);
    std::iota(ranking.begin(), ranking.end(), 0);
    std::ranges::stable_sort(ranking, {}, [&](Index chain) { return energies[component * settings_.chains + chain]; });
    return ranking;
  }

  kernels::Backend& backend_;
  const AnnealInput& input_;
  const AnnealSettings& settings_;
  Index size_;
  DeviceGraph graph_;
  DeviceConfines confines_;
  Mirror<AnnealedComponent> components_;
  Mirror<Vertex> edge_starts_;
  Mirror<Vertex> edge_ends_;
  Mirror<float> inverse_paths_;
  Buffer<float> pattern_;
  Buffer<kernels::AnnealSweep> sweeps_;
  Buffer<kernels::Vec2f> positions_;
  Buffer<kernels::Heading> headings_;
  Buffer<float> energies_;
  std::vector<float> first_energies_;
};

}  // namespace

Positions anneal(Run& run, const Graph& graph, std::span<const Vertex> starts, const AnnealSettings& settings,
                 const Positions& start) {
  if (settings.sweeps == 0 || !run.keep_going()) return start;
  const AnnealInput input(graph, starts, start, settings.keeps_distances);
  if (input.components.empty()) return start;
  Annealer annealer(run.backend(), graph, input, settings, start);
  constexpr Index kSweepsARound = 20;
  run.short_steps(chunk_count(settings.sweeps, kSweepsARound), std::tie(annealer), [&](Index round) {
    const Index last = std::min<Index>((round + 1) * kSweepsARound, settings.sweeps);
    const bool resamples = settings.chains > 1 && last < settings.sweeps;
    annealer.sweep(round * kSweepsARound, last, resamples);
    if (resamples) annealer.resample();
  });
  return annealer.best(start);
}

}  // namespace isogon::host
