#include "host/global/repulsion.h"

#include "host/graph/parallel.h"

namespace isogon::host {
namespace {

kernels::ChargeTree plan_charge_tree(Index bodies) {
  kernels::ChargeTree tree{};
  for (Index size = bodies;; size = chunk_count(size, 4)) {
    tree.starts[tree.levels + 1] = tree.starts[tree.levels] + size;
    if (++tree.levels > 1 && size == 1) return tree;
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

void Repulsion::compute(const kernels::Vec2f* positions) {
  const Index* starts = tree_.starts;
  for (int level = 1; level < tree_.levels; ++level) {
    backend_.launch(starts[level + 1] - starts[level],
                    kernels::BuildCharges{tree_.nodes + starts[level - 1], starts[level] - starts[level - 1],
                                          tree_.nodes + starts[level], level == 1 ? order_.data() : nullptr, positions,
                                          charges_.data(), components_.data()});
  }
  backend_.launch(chunk_count(size_, kernels::Repel::kLanes),
                  kernels::Repel{tree_, order_.data(), decay_, opening_, pushes_.data()});
}

}  // namespace isogon::host
