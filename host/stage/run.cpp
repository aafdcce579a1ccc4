#include "host/stage/run.h"

#include <utility>

namespace isogon::host {

Run::OpenLoop::OpenLoop(Run& run, std::function<void(StateArchive&)> archive_state) : run_(run) {
  const bool can_be_saved =
      run.loops_.empty() || (run.loops_.back().can_be_saved && !std::exchange(run.loops_.back().has_inner_loop, true));
  if (!run.resumed_.empty()) {
    StateArchive archive(StateArchive::Direction::restore, run.resumed_.front().state, run.backend_);
    archive_state(archive);
    first_round_ = run.resumed_.front().round;
    run.resumed_.erase(run.resumed_.begin());
  }
  run.loops_.push_back({std::move(archive_state), can_be_saved});
}

void Run::OpenLoop::begin(Index round) const {
  Loop& loop = run_.loops_.back();
  loop.round = round;
  loop.has_inner_loop = false;
  // What is done once a run is cut short is not what a whole run would do, and so is not worth resuming.
  if (round > first_round_ && loop.can_be_saved && !run_.cut_short_ && run_.observer_.checkpoint)
    run_.observer_.checkpoint(run_);
}

Snapshot Run::snapshot() const {
  Snapshot snapshot(loops_.size());
  for (std::size_t depth = loops_.size(); depth-- > 0;) {
    snapshot[depth].round = loops_[depth].round;
    StateArchive archive(StateArchive::Direction::save, snapshot[depth].state, backend_);
    loops_[depth].archive_state(archive);
  }
  return snapshot;
}

bool Run::keep_going() {
  // On the way back to a saved round, everything must go as it did before.
  if (cut_short_ || !resumed_.empty()) return !cut_short_;
  cut_short_ = (time_limit_ && clock_.seconds() >= *time_limit_) ||
               (observer_.progress && !observer_.progress(stage_, fraction_));
  return !cut_short_;
}

}  // namespace isogon::host
