#include "host/global/repulsion.h"

#include "host/graph/parallel.h"

namespace isogon::host {
namespace {

kernels::ChargeTree plan_charge_tree(Index bodies) {
  kernels::ChargeTree tree{};
  for (Index size = bodies;; size = chunk_count(size, 4)) {
    tree.starts[tree.levels + 1] = tree.starts[tree.levels] + size;
    if (++tree.levels > 1 && size <= 4) return tree;
  }
}

}  // namespace

Repulsion::Repulsion(kernels::Backend& backend, const Level& level, const Bounds& bounds, float decay, float opening)
    : backend_(backend),
      size_(std::ssize(level.charges)),
      curve_(bounds.curve(size_, 1.5)),
      key_bits_(2 * curve_.bits + static_cast<int>(std::bit_width(level.components.back()))),
      decay_(decay),
      opening_(opening),
      tree_(plan_charge_tree(size_)),
      charges_(backend, level.charges),
      components_(backend, level.components),
      nodes_(backend, tree_.starts[tree_.levels]),
      order_(backend, size_),
      pushes_(backend, size_) {
  tree_.nodes = nodes_.data();
}

void Repulsion::sort(const kernels::Vec2f* positions) {
  // The tree is rebuilt before it is next read, so its memory can hold the keys meanwhile.
  auto* keys = reinterpret_cast<std::uint64_t*>(nodes_.data());
  backend_.launch(size_, kernels::BodyKeys{positions, components_.data(), curve_, keys, order_.data()});
  backend_.sort_by_key(keys, order_.data(), size_, key_bits_);
}

void Repulsion::build_tree(const kernels::Vec2f* positions) {
  // A tree that takes two launches anyway gets smaller blocks, and more of them.
  constexpr int kLevelsOfLargeTree = 5;
  constexpr int kMostLevels = kernels::BuildCharges::kMostLevels;
  for (int lowest = 1; lowest < tree_.levels;) {
    const int highest = tree_.levels - lowest <= kMostLevels ? tree_.levels - 1 : lowest + kLevelsOfLargeTree - 1;
    backend_.launch(tree_.size(highest), kernels::BuildCharges{tree_, lowest, highest, order_.data(), positions,
                                                               charges_.data(), components_.data()});
    lowest = highest + 1;
  }
}

void Repulsion::compute(const kernels::Vec2f* positions) {
  build_tree(positions);
  backend_.launch(chunk_count(size_, kernels::Repel::kLanes),
                  kernels::Repel{tree_, order_.data(), decay_, opening_, pushes_.data()});
}

void Repulsion::settle(const kernels::Settling& settling) {
  if (settling.hub_count > 0) backend_.launch(settling.hub_count, kernels::PullHubs{settling});
  build_tree(settling.positions);
  backend_.launch(chunk_count(size_, kernels::Repel::kLanes),
                  kernels::Repel{tree_, order_.data(), decay_, opening_, nullptr, settling});
}

}  // namespace isogon::host
