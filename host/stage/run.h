// One layout in progress: its state, and its line to whoever started it.
#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string_view>

#include "host/stage/snapshot.h"
#include "kernels/backend.h"

namespace isogon::host {

/// Made only when it is asked for, since that takes a pass over the vertices.
using GetDrawingSoFar = std::function<DrawingSoFar()>;

struct Observer {
  /// Called often. Returning false ends the layout early, with the drawing so far.
  std::function<bool(std::string_view stage, double fraction)> progress;
  /// Called as often, with the state at the end of the last step. It may throw to stop the layout.
  std::function<void(const Snapshot&, const GetDrawingSoFar&)> checkpoint;
};

/// The pipeline is a fixed sequence of steps, each of which reads the snapshot and changes it only as it ends. So a run
/// resumes by skipping the steps that are done.
class Run {
 public:
  Run(kernels::Backend& backend, const Observer& observer, std::optional<double> time_limit, Snapshot resumed)
      : backend_(backend), observer_(observer), time_limit_(time_limit), state_(std::move(resumed)) {}

  kernels::Backend& backend() const { return backend_; }
  void set_drawing_so_far(GetDrawingSoFar get) { drawing_so_far_ = std::move(get); }
  Snapshot& state() { return state_; }
  bool is_checkpointed() const { return static_cast<bool>(observer_.checkpoint); }

  template <class Work>
  void step(const Work& work) {
    if (++steps_seen_ <= state_.steps_done) return;
    work();
    state_.steps_done = steps_seen_;
  }

  void begin_stage(std::string_view stage) {
    stage_ = stage;
    fraction_ = 0;
  }

  /// Reports progress through the stage. Once it is false, all that is left is done as cheaply as it can be.
  bool keep_going(double fraction) {
    fraction_ = fraction;
    return keep_going();
  }
  bool keep_going() {
    if (cut_short_ || steps_seen_ < state_.steps_done) return !cut_short_;
    if (observer_.checkpoint) observer_.checkpoint(state_, drawing_so_far_);
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - began_;
    cut_short_ = (time_limit_ && spent.count() >= *time_limit_) ||
                 (observer_.progress && !observer_.progress(stage_, fraction_));
    return !cut_short_;
  }
  bool was_cut_short() const { return cut_short_; }

 private:
  kernels::Backend& backend_;
  const Observer& observer_;
  std::optional<double> time_limit_;
  Snapshot state_;
  GetDrawingSoFar drawing_so_far_;
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  std::uint64_t steps_seen_ = 0;
  std::string_view stage_;
  double fraction_ = 0;
  bool cut_short_ = false;
};

}  // namespace isogon::host
