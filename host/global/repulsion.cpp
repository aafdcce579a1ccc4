#include "host/global/repulsion.h"

#include "host/graph/parallel.h"

namespace isogon::host {
namespace {

kernels::ChargeTree plan_charge_tree(Index bodies) {
  kernels::ChargeTree tree{};
  tree.body_count = bodies;
  for (Index size = chunk_count(bodies, 4);; size = chunk_count(size, 4)) {
    tree.starts[tree.levels + 1] = tree.starts[tree.levels] + size;
    ++tree.levels;
    if (size <= 4) return tree;
  }
}

}  // namespace

Repulsion::Repulsion(kernels::Backend& backend, const Bodies& bodies, const Bounds& bounds, float decay, float opening)
    : backend_(backend),
      bodies_(bodies),
      curve_(bounds.curve(bodies.count, 1.5)),
      decay_(decay),
      opening_(opening),
      tree_(plan_charge_tree(bodies.count)),
      groups_(backend, chunk_count(bodies.count, kernels::kGroupLanes)),
      nodes_(backend, tree_.starts[tree_.levels]),
      order_(backend, bodies.count),
      fields_(backend, groups_.size()) {
  tree_.groups = groups_.data();
  tree_.nodes = nodes_.data();
}

void Repulsion::sort(const kernels::Vec2f* positions) {
  // The bodies are gathered before they are next read, so their memory can hold the keys meanwhile.
  auto* keys = reinterpret_cast<std::uint64_t*>(groups_.data());
  backend_.launch(groups_.size(),
                  kernels::BodyKeys{bodies_.count, positions, bodies_.components, curve_, keys, order_.data()});
  const auto component_bits = static_cast<int>(std::bit_width(static_cast<Vertex>(bodies_.component_count - 1)));
  backend_.sort_by_key(keys, order_.data(), bodies_.count, 2 * curve_.bits + component_bits);
}

void Repulsion::gather(const kernels::Vec2f* positions, const kernels::Vec2f* previous) {
  backend_.launch(
      groups_.size() * kernels::kGroupLanes,
      kernels::GatherBodies{tree_, order_.data(), positions, previous, bodies_.charges, bodies_.components});
}

void Repulsion::build_tree() {
  // A tree that takes two launches anyway gets smaller blocks, and more of them.
  constexpr int kLevelsOfLargeTree = 5;
  constexpr int kMostLevels = kernels::BuildCharges::kMostLevels;
  for (int lowest = 0; lowest < tree_.levels;) {
    const int highest = tree_.levels - lowest <= kMostLevels ? tree_.levels - 1 : lowest + kLevelsOfLargeTree - 1;
    backend_.launch(tree_.size(highest), kernels::BuildCharges{tree_, lowest, highest, opening_});
    lowest = highest + 1;
  }
}

void Repulsion::repel(float decay, bool walks, kernels::Push* pushes, const kernels::Settling& settling) {
  constexpr float kNearby = 4;  // In squared radii, like the opening.
  if (walks) build_tree();
  backend_.launch(groups_.size(), kernels::Repel{tree_, order_.data(), decay, std::min(kNearby / opening_, 1.0F),
                                                 bodies_.component_count > 1, walks, fields_.data(), pushes, settling});
}

void Repulsion::compute(const kernels::Vec2f* positions, kernels::Push* pushes) {
  gather(positions, positions);
  repel(decay_, true, pushes, {});
}

void Repulsion::measure_work(const kernels::Vec2f* positions, kernels::Push* pushes) {
  gather(positions, positions);
  // A stiffness is force over distance.
  repel(decay_ - 2, true, pushes, {});
}

void Repulsion::settle(const kernels::Settling& settling, bool walks) {
  if (settling.hub_count > 0) backend_.launch(settling.hub_count, kernels::PullHubs{settling});
  repel(decay_, walks, nullptr, settling);
  tree_.now = 1 - tree_.now;
}

}  // namespace isogon::host
