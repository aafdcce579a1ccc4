#include "host/global/hierarchy.h"

#include "host/global/relax.h"
#include "kernels/levels/drawing.h"

namespace isogon::host {

Hierarchy::Hierarchy(Run& run, const Graph& finest, Level level, Index coarsest_size, std::uint64_t seed)
    : run_(run),
      finest_graph_(finest),
      finest_level_(std::move(level)),
      finest_(run.backend(), finest, finest_level_),
      seed_(seed),
      positions_(run.backend(), 0) {
  constexpr double kLeastShrinking = 0.95;  // A level that keeps more of the vertices is not worth drawing.
  while (this->level().size() > coarsest_size) {
    run.keep_going();
    CoarseLevel next = coarsen(run.backend(), this->level(), kernels::mix(seed, coarse_.size() + 1));
    if (next.level.size() > kLeastShrinking * this->level().size()) break;
    coarse_.push_back(std::move(next));
  }
}

std::pair<Graph, Level> Hierarchy::on_host() const {
  return at_finest() ? std::pair(finest_graph_, finest_level_) : coarse_.back().on_host();
}

void Hierarchy::place(const Vec2d* positions) { positions_ = narrowed(run_.backend(), {positions, level().size()}); }

void Hierarchy::download(Vec2d* positions) const { widen_into(positions_, {}, positions); }

void Hierarchy::settle(double iterations, float decay) {
  constexpr float kLongestStep = 0.8F;
  relax(run_, level(), {static_cast<int>(iterations), decay, kLongestStep}, nullptr, positions_);
  normalise(run_.backend(), level(), positions_);
}

void Hierarchy::archive_state(StateArchive& archive) {
  std::uint64_t coarse_levels = coarse_.size();
  archive(coarse_levels, positions_);
  while (coarse_.size() > coarse_levels) coarse_.pop_back();
}

void Hierarchy::descend() {
  const Buffer<Vertex> parents = std::move(coarse_.back().parents);
  coarse_.pop_back();
  Buffer<kernels::Vec2f> start(run_.backend(), level().size());
  run_.backend().launch(level().size(),
                        kernels::Interpolate{level().view, parents.data(), positions_.data(), seed(), start.data()});
  positions_ = std::move(start);
}

}  // namespace isogon::host
